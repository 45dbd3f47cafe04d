"""Runs the real program on small data sets that the tests make."""

import json
import os
import struct
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from event_files import make_class_folders, striped_samples, write

pytest.register_assert_rewrite("browser")

ROOT = Path(__file__).parents[2]
SANITIZED = os.getenv("NEURISTOR_SANITIZE", "")  # The name of that build.
PROGRAM = ROOT / "build" / SANITIZED / "bin/neuristor"
sys.path.insert(0, str(ROOT / "build/python"))
os.environ["PYTHONPATH"] = os.pathsep.join(filter(None, [sys.path[0], os.getenv("PYTHONPATH")]))
os.environ["NEURISTOR_CACHE"] = str(ROOT / "build/cache/verilated")

TINY_EXPERIMENT = """
data.path = "data"
network = { layers = [16, 9, 4], input_uA = 10, coupling_mS = 0.05 }
simulation = { steps = 40, step_us = 50, inject_every_steps = 10 }
train = { epochs = 4, batch_size = 20, learning_rate = 0.02 }
cost.gate_cycles = 0
"""

ONLINE_EXPERIMENT = """
data = { kind = "events", path = "data" }
events = { bin_ms = 1, pool = 4 }
network.layers = [162, 24, 24]
neuron.kind = "threshold"
threshold = { classes = 4, tau_p_ms = 2, tau_q_ms = 1, full_rate_hz = 1000, burn_in_ms = 2 }
simulation.steps = 10
learn = { epochs = 3, event_rate_hz = 50, control_shift = 5, solve_wires_every = 25 }
device = { model = "linear", read_noise = 0.01, cycle_variation = 0.3, stuck_low = 0.01 }
wires.row_ohm = 0.5
cost.gate_cycles = 0
"""


def settings(*assignments):
    return [f"--set={assignment}" for assignment in assignments]


# Every kind of randomness, and every mitigation.
TYPICAL = settings(
    *(
        f"device.{key}=0.05"
        for key in ("programming_spread", "read_noise", "stuck_low", "stuck_high")
    ),
    *(f"device.{key}=0.3" for key in ("device_variation", "cycle_variation", "drift_spread")),
    *("device.drift_exponent=0.005", "device.age_s=1e6", "wires.row_ohm=30", "wires.column_ohm=50"),
    *("converters.dac_noise_lsb=0.5", "converters.adc_noise_lsb=0.5"),
    *(
        f"programming.{key}=true"
        for key in ("compensate_wires", "avoid_stuck_cells", "compensate_drift")
    ),
)


def invoke(*arguments, program=PROGRAM, **options):
    command = [program, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, timeout=900, **options)


def neuristor(*arguments, status=0, **options):
    """The command's JSON."""
    result = invoke(*arguments, "--json", **options)
    assert result.returncode == status, result.stderr
    return json.loads(result.stdout)


def refusal(*arguments, **options):
    """The message of a command that must fail as bad input."""
    result = invoke(*arguments, **options)
    assert (result.returncode, result.stdout) == (2, ""), result.stderr
    return result.stderr


def warning(result, *words):
    """The one warning of a result that has all these words."""
    found = [text for text in result["warnings"] if all(word in text for word in words)]
    assert len(found) == 1, result["warnings"]
    return found[0]


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def idx_bytes(array):
    header = struct.pack(f">HBB{array.ndim}I", 0, 8, array.ndim, *array.shape)
    return header + array.astype(np.uint8).tobytes()


def make_experiment(folder):
    """4 x 4 images of noise, in which the row that the label names is bright."""
    generator = np.random.default_rng(1)
    (folder / "data").mkdir()
    for split, count in (("train", 400), ("t10k", 50)):
        labels = generator.integers(4, size=count)
        images = generator.integers(128, size=(count, 4, 4))
        images[np.arange(count), labels] += 127
        (folder / f"data/{split}-images-idx3-ubyte").write_bytes(idx_bytes(images))
        (folder / f"data/{split}-labels-idx1-ubyte").write_bytes(idx_bytes(labels))
    (folder / "tiny.toml").write_text(TINY_EXPERIMENT)
    return folder / "tiny.toml"


@pytest.fixture
def own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def tiny(tmp_path, monkeypatch):
    """An experiment file and its data, in the working directory."""
    monkeypatch.chdir(tmp_path)
    return make_experiment(tmp_path)


@pytest.fixture
def run(tiny):
    """A finished run, with a name that a shell would trip over."""
    folder = tiny.parent / "it's a $run"
    neuristor("run", tiny, "--out", folder)
    return folder


@pytest.fixture
def online(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    make_class_folders("data", striped_samples(100), striped_samples(40, seed=2))
    write("online.toml", ONLINE_EXPERIMENT)
    return "online.toml"
