"""Walks the whole schema. A change of any key changes a result, or gives a warning or an error."""

import hashlib
import json
import shutil
import tomllib
from pathlib import Path

import nir
import numpy as np
import pytest
from conftest import ONLINE_EXPERIMENT, TINY_EXPERIMENT, invoke, neuristor, settings
from event_files import make_class_folders, striped_samples
from nir_graphs import chain, lif
from safetensors.numpy import load_file

# One with every imperfection on shows the keys that need one, and an ideal one the others.
CELLS = """
wires = { row_ohm = 5, column_ohm = 5 }
[device]
model = "linear"
programming_spread = 0.05
stuck_high = 0.02
drift_exponent = 0.01
age_s = 1e4
endurance_pulses = 60
"""
SPIKING = """
data = { path = "data", samples = 40 }
network.layers = [16, 4]
neuron.kind = "lif"
lif = { threshold_mV = 5, capacitance_nF = 2 }
simulation = { steps = 12, step_us = 100 }
coding = { kind = "poisson", rate_hz = 5000 }
weights = { range_uA = [-0.1, 0.1], initial_uA = [0, 0.03], array_rows = 8, array_columns = 8 }
learn = { rule = "backprop", epochs = 1, level = "crossbar" }
backprop.rate_uA = 0.01
device.model = "linear"
"""
BRIEF = TINY_EXPERIMENT.replace("epochs = 4", "epochs = 1") + "data.samples = 100\n"
EXPERIMENTS = {
    "mif": BRIEF + CELLS,
    "lif": BRIEF + 'neuron.kind = "lif"\nlif.capacitance_nF = 2\n',
    "retuned": BRIEF + 'learn = { epochs = 1, epoch_samples = 12, level = "fixed" }\n' + CELLS,
    "threshold": ONLINE_EXPERIMENT.replace('"data"', '"events"').replace(
        "epochs = 3", 'epochs = 1, level = "fixed"'
    ),
    "local rule": SPIKING,
    "graph": None,
}
OTHER_VALUES = {
    "data.kind": ["events", "images"],
    "data.path": ["nowhere"],
    "data.input": ["nowhere.npy"],
    "data.test_stimuli": ["nowhere"],
    "data.test_range": ["[20, 60]"],
    "data.offset": ["[3]"],
    "data.scale": ["[3]"],
    "data.label_column": ["y"],
    "data.input_columns": ["x"],
    "data.ignored_columns": ["x"],
    "data.picture_shape": ["[1, 2, 8]"],
    "graph.reset": ["subtract"],
    "events.sensor": ["8x8"],
    "network.kernels": ["[3]"],
    "network.pooling": ["max"],
    "neuron.kind": ["izhikevich"],
    "neuron.hidden_kind": ["relu"],
    "neuron.integrator": ["forward_euler"],
    "threshold.kernels": ["[3]"],
    "learn.rule": ["drtp"],
    "learn.level": ["float", "crossbar"],
    "learn.form": ["plain"],
    "tiles.mapping": ["unbalanced"],
    "device.model": ["levels", "soft_bounds"],
    "device.table": ["[1, 1e-6, 50, 40]"],
    "device.pulses": ["[1, 1e-6]"],
    "cost.assumptions": ["paper"],
    "cost.input": ["full"],
    "cost.technology": ["nowhere.toml"],
    "wiring.file": ["nowhere"],
    "wiring.pattern": ["associative"],
    "spikes.synapse": ["alpha"],
    "coding.kind": ["latency"],
    "probes.neurons": ["[0]"],
    "probes.synapses": ["[0, 16]"],
}

# Each of these may be read and yet leave the results of these small runs as they are.
UNSEEN = {
    "it only says where to look for data that has no path": ["data.name"],
}
UNSEEN_AT_A_LEVEL = {}


def other_values(key, value):
    """Far from the old one first, since small changes may change no class."""
    if key in OTHER_VALUES:
        return OTHER_VALUES[key]
    if isinstance(value, bool):
        return [json.dumps(not value)]
    if isinstance(value, str):
        return []
    if isinstance(value, list):
        return [json.dumps([3 * each + 1 for each in value]), json.dumps([v / 2 for v in value])]
    whole = [value // 4, value * 4, value // 2, value + 1, value - 1, 1000]
    near = [value * 10, value / 10, value * 1.5] if value else [0.5, 0.05, 10, 1000]
    return [each for each in dict.fromkeys([*near, *whole]) if each != value]


def keys_of(run):
    stored = tomllib.loads(Path(run, "experiment.toml").read_text())
    keys = {"seed": stored.pop("seed")}
    return keys | {f"{name}.{key}": v for name, part in stored.items() for key, v in part.items()}


def lasting(result):
    """Without times, and without what only repeats the settings."""
    if isinstance(result, list):
        return [lasting(each) for each in result]
    if not isinstance(result, dict):
        return result
    echoes = {"run", "path", "seed", "chip", "non_idealities", "remedies", "warnings", "notes"}
    timed = ("_per_s", "learning_s", "elapsed_s", "seconds")
    return {k: lasting(v) for k, v in result.items() if k not in echoes and not k.endswith(timed)}


class RefusedError(Exception):
    pass


def ask(*arguments):
    done = invoke(*arguments, "--json", "--threads=1")
    if done.returncode == 2:
        raise RefusedError(done.stderr)
    assert done.returncode == 0, done.stderr
    result = json.loads(done.stdout)
    return lasting(result), [text for text in result["warnings"] if " was not used" in text]


def tensors(path):
    return {name: hashlib.sha256(data).digest() for name, data in load_file(path).items()}


class Network:
    def __init__(self, kind):
        self.is_local = kind == "local rule"
        self.learns = kind in ("retuned", "threshold", "local rule")
        self.levels = ["float", "crossbar"] + ([] if self.is_local else ["fixed"])
        make_class_folders("events", striped_samples(12), striped_samples(24, seed=2))
        if kind == "graph":
            weights = np.random.default_rng(1).normal(0, 0.5, (2, 16, 16))
            layers = (nir.Linear(weights[0]), lif(16), nir.Linear(weights[1, :4]), lif(4))
            nir.write("graph.nir", chain([16], *layers))
            self.making = ["import", "graph.nir", "--data=data", "--set=data.scale=255"]
            self.making += settings("cost.gate_cycles=0", "simulation.steps=20")
        else:
            Path("kind.toml").write_text(EXPERIMENTS[kind])
            self.making = ["learn" if self.learns else "train", "kind.toml"]

    def results(self, *options, out="changed"):
        """Of one command after another, each with its warnings of unread settings."""
        shutil.rmtree(out, ignore_errors=True)
        made, unread = ask(*self.making, "--out", out, *options)
        weights = Path(out, "weights.safetensors")
        yield (made, weights.exists() and tensors(weights)), unread
        if self.is_local:
            return
        if not self.learns:
            yield ask("map", out)[0], unread
        yield tensors(Path(out, "tiles.safetensors")), unread
        for level in reversed(self.levels):
            yield ask("eval", out, "--level", level)[0], unread
        yield ask("cost", out)[0], unread


def walk(keys, before, results_with):
    """The keys whose change nothing showed. Those that warned must truly change nothing."""
    silent, unread = [], []
    for key, value in keys.items():
        is_silent = isinstance(value, str) and key not in OTHER_VALUES
        for other in other_values(key, value):
            change = f"--set={key}={other}"
            try:
                for old, (new, warnings) in zip(before, results_with(change), strict=True):
                    if any(text.startswith(key) for text in warnings):
                        unread.append(change)
                        break
                    if new != old:
                        break
                else:
                    is_silent = True
                    continue
            except RefusedError:
                continue
            is_silent = False
            break
        if is_silent:
            silent.append(key)
    return silent, unread


def assert_unread(changes, before, results_with):
    """Some switch others on, so a group that changes the results is split."""
    try:
        if [result for result, _ in results_with(*changes)] == before:
            return
    except RefusedError:
        if len(changes) == 1:
            return
    assert len(changes) > 1, f"{changes} warned, but changed a result"
    assert_unread(changes[::2], before, results_with)
    assert_unread(changes[1::2], before, results_with)


def listed(*reasons):
    return {key for by_reason in reasons for keys in by_reason.values() for key in keys}


@pytest.mark.parametrize("kind", EXPERIMENTS)
def test_no_setting_of_a_run_is_dead(tiny, kind):
    network = Network(kind)
    results = list(network.results(out="usual"))
    assert results[0][1] == []
    before = [result for result, _ in results]
    keys = {key: value for key, value in keys_of("usual").items() if key not in listed(UNSEEN)}
    silent, unread = walk(keys, before, network.results)
    assert_unread(unread, before, network.results)
    assert silent == [], " ".join(silent)


@pytest.mark.parametrize("kind", EXPERIMENTS)
def test_no_setting_of_a_level_is_dead(tiny, kind):
    network = Network(kind)
    neuristor(*network.making, "--out=run", *settings("data.samples=50"))
    excused = listed(UNSEEN, UNSEEN_AT_A_LEVEL)
    keys = {key: value for key, value in keys_of("run").items() if key not in excused}
    silent_keys = {}
    for level in network.levels:

        def results_with(*options, level=level):
            yield ask("eval", "run", "--level", level, *options)

        before = [result for result, _ in results_with()]
        silent, unread = walk(keys, before, results_with)
        assert_unread(unread, before, results_with)
        silent_keys |= {level: " ".join(silent)} if silent else {}
    assert silent_keys == {}
