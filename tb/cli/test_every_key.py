"""Walks the whole schema. A change of any key changes a result, or gives a warning or an error."""

import hashlib
import json
import re
import shutil
import tomllib
from contextlib import suppress
from pathlib import Path

import nir
import numpy as np
import pytest
from conftest import ONLINE_EXPERIMENT, TINY_EXPERIMENT, invoke, neuristor, settings
from event_files import make_class_folders, striped_samples
from nir_graphs import chain, lif
from safetensors.numpy import load_file
from sequence_files import SEQUENCE_EXPERIMENT, write_chirps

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
RETUNING = """
[learn]
epochs = 1
epoch_samples = 40
level = "fixed"
event_rate_hz = 150
margin_mV = 5
box_low = [-500]
box_high = [500]
control_shift = 4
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
    "retuned": BRIEF + CELLS + RETUNING,
    "threshold": ONLINE_EXPERIMENT.replace('"data"', '"events"').replace(
        "epochs = 3", 'epochs = 1, level = "fixed"'
    ),
    "local rule": SPIKING,
    "sequences": SEQUENCE_EXPERIMENT.replace("epochs = 25", "epochs = 1")
    .replace("sequences.npz", "sounds")
    .replace("step_us = 400", "step_us = 400\nsimulation.streaming = true")
    + "layers = [32, 9, 2]\n"
    + CELLS.replace("wires = { row_ohm = 5, column_ohm = 5 }", ""),
    "graph": None,
}
OTHER_VALUES = {
    "data.kind": ["events", "images"],
    "data.path": ["nowhere"],
    "data.classes": ["3|2|1|0"],
    "converters.calibration_samples": [1],
    "train.clip_sigmas": [1.01],
    "core.early_margin": [0.001],
    "data.input": ["nowhere.npy"],
    "data.test_stimuli": ["nowhere"],
    "data.test_range": ["[20, 60]"],
    "data.offset": ["[3]"],
    "data.scale": ["[3]"],
    "data.label_column": ["y"],
    "data.input_columns": ["x"],
    "data.ignored_columns": ["x"],
    "data.picture_shape": ["[1, 2, 8]"],
    "data.unlabelled_steps": ["class_0"],
    "network.recurrent": ["[1, 1]"],
    "train.loss": ["sample"],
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
    "learn.update": ["carry"],
    "learn.box_low": ["[400]"],
    "learn.box_high": ["[-400]"],
    "tiles.mapping": ["unbalanced"],
    "device.model": ["levels", "soft_bounds"],
    "device.table": ["[1, 1e-6, 50, 40]"],
    "device.pulses": ["[1, 1e-6]"],
    "device.table_noise_uS": ["[5]"],
    "device.read_noise_uS": ["[50, 30]"],
    "device.relaxation": [json.dumps([1, 50, *range(-60, 61, 10)])],
    "device.iv_V": [0.02],
    "neuron.variation": [0.4],
    "converters.adc_offset_lsb": [200],
    "converters.adc_gain_error": [0.3],
    "converters.adc_inl_lsb": [-500],
    "wires.access_ohm": [1e6],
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
    "it only says where to look for data that has no path": "data.name",
    "a run must not depend on them": "train.checkpoint_batches learn.checkpoint_samples",
    "the walk builds no RTL": "core.lanes core.clock_MHz core.fitted core.skip_rows cost.liberty "
    "cost.gate_cycles core.programmer verify.samples verify.stall_fraction verify.wave_cycles",
    "it marks the spikes of MIF neurons in plots": "spikes.level_mV",
    "only some file formats have them": "events.stream events.davis_x events.time_unit",
    "each layer fits one tile; test_tile_physics.py has larger ones": "tiles.rows tiles.columns",
    "no membrane falls so low": "train.floor_penalty lif.floor_mV",
}
PERFECT_CELLS = {
    "perfect cells need one write, and are the same on every chip": "seed tiles.chip "
    "programming.max_writes programming.tolerance device.reset_V device.reset_us",
    "only a leaky neuron that never spikes has these words": "fixed.v_int_bits fixed.v_frac_bits",
}
UNSEEN_IN = {
    "lif": PERFECT_CELLS,
    "graph": PERFECT_CELLS
    | {
        "--data decides them": "data.path data.kind",
        "a graph keeps them for tables and events that it is given later": "data.offset data.scale "
        "data.label_column data.input_columns data.ignored_columns data.picture_shape "
        "data.test_fraction graph.clips_counts events.bin_ms events.pool events.full_count "
        "events.sensor data.unlabelled_steps audio.bands audio.hop_ms audio.window_ms "
        "audio.range_dB audio.highest_Hz",
    },
    "sequences": {"sounds have neither": "data.unlabelled_steps data.ignored_columns"},
    "threshold": {"the data has test samples of its own": "data.test_fraction"},
    "local rule": {
        "cells with selectors and no variation are alike in any array": "tiles.chip "
        "programming.max_writes weights.array_rows weights.array_columns",
        "they serve other rules, or hidden layers": "learn.label_samples learn.label_selectivity "
        "weights.bounds_ideal weights.write_every_steps lif.surrogate_mV backprop.feedback_per_uA",
    },
}
UNSEEN_AT_A_LEVEL = {
    "eval's classes do not show the energy of writes": "device.write_V device.pulse_us "
    "device.set_V device.set_us device.reset_V device.reset_us",
    "it shapes only gradients": "lif.surrogate_mV",
    "the same output still spikes most": "wiring.inhibition_uA wiring.winner_takes_all "
    "spikes.refractory_us",
    "with no converters or noise, scales cancel": "tiles.read_mV tiles.g_min_uS tiles.g_max_uS "
    "tiles.mapping device.age_s graph.input_range",
    "a few writes neither wear nor disturb perfect cells": "device.endurance_pulses "
    "programming.selectors",
}


def other_values(key, value):
    """Far from the old one first, since small changes may change no class."""
    if key in OTHER_VALUES:
        return [other for other in OTHER_VALUES[key] if other != value]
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
        write_chirps("sounds", 20)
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


def shows(changes, before, results_with):
    """Commands run only until one of them differs."""
    return any(old != new for old, (new, _) in zip(before, results_with(*changes), strict=True))


def is_silent(key, value, before, results_with):
    was_accepted = isinstance(value, str) and key not in OTHER_VALUES
    for other in other_values(key, value):
        with suppress(RefusedError):
            if shows([f"--set={key}={other}"], before, results_with):
                return False
            was_accepted = True
    return was_accepted


def accepted(changes, attempt):
    """Those that are left when each refusal has taken away the keys that it names."""
    while True:
        try:
            attempt(*changes.values())
            return changes
        except RefusedError as refusal:
            words = set(re.findall(r"\[\w+\]|[\w.]*\w", str(refusal).splitlines()[-1]))
            named = {key for key in changes if {key, f"[{key.split('.')[0]}]"} & words}
            named |= {key for key, change in changes.items() if change.endswith("=nowhere")}
            if not named:
                raise
            changes = {key: change for key, change in changes.items() if key not in named}


def changes_of(keys):
    others = {key: other_values(key, value) for key, value in keys.items()}
    return {key: f"--set={key}={values[0]}" for key, values in others.items() if values}


def those_that_act(changes, before, results_with):
    """Some switch others on, so a group that changes the results is split."""
    try:
        if not shows(changes, before, results_with):
            return []
    except RefusedError:
        if len(changes) == 1:
            return []
    if len(changes) == 1:
        return changes
    halves = changes[: len(changes) // 2], changes[len(changes) // 2 :]
    return [change for half in halves for change in those_that_act(half, before, results_with)]


def faulty_keys(keys, results_with):
    """Those that neither act nor warn, and those that do both.

    A key that nothing reads warns whatever its value, so one command finds them all.
    """
    before = [result for result, _ in results_with()]
    same = {key: f"--set={key}={json.dumps(value)}" for key, value in keys.items()}
    same = accepted(same, lambda *options: next(results_with(*options)))
    warned = {text.split()[0] for text in next(results_with(*same.values()))[1]}
    unread = changes_of({key: keys[key] for key in keys if key in warned})
    read = (key for key in keys if key not in warned)
    silent = [key for key in read if is_silent(key, keys[key], before, results_with)]
    return " ".join(silent + those_that_act(list(unread.values()), before, results_with))


def listed(*reasons):
    return {key for by_reason in reasons for keys in by_reason.values() for key in keys.split()}


@pytest.mark.parametrize("kind", EXPERIMENTS)
def test_no_setting_of_a_run_is_dead(tiny, kind):
    network = Network(kind)
    assert next(network.results(out="usual"))[1] == []
    excused = listed(UNSEEN, UNSEEN_IN.get(kind, {}))
    keys = {key: value for key, value in keys_of("usual").items() if key not in excused}
    faulty = faulty_keys(keys, network.results)
    assert not faulty, faulty


@pytest.mark.parametrize("kind", EXPERIMENTS)
def test_no_setting_of_a_level_is_dead(tiny, kind):
    network = Network(kind)
    neuristor(*network.making, "--out=run", *settings("data.samples=50"))
    excused = listed(UNSEEN, UNSEEN_IN.get(kind, {}), UNSEEN_AT_A_LEVEL)
    keys = {key: value for key, value in keys_of("run").items() if key not in excused}
    del keys["data.input"]  # It takes the place of the test set.
    changeable = accepted(changes_of(keys), lambda *options: ask("describe", "run", *options))
    keys = {key: keys[key] for key in changeable}
    faulty = {}
    for level in network.levels:

        def results_with(*options, level=level):
            yield ask("eval", "run", "--level", level, *options)

        faulty[level] = faulty_keys(keys, results_with)
    assert faulty == dict.fromkeys(network.levels, ""), str(faulty)
