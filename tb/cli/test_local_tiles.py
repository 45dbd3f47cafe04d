"""Local rules on real tiles, with wires and mitigations."""

from pathlib import Path

import numpy as np
import pytest
from conftest import neuristor, settings, warning
from safetensors.numpy import load_file

EXPERIMENT = """
data.path = "data"
network.layers = [16, 4]
neuron.kind = "lif"
lif = { threshold_mV = 5, capacitance_nF = 2 }
simulation = { steps = 12, step_us = 100 }
weights = { range_uA = [-0.1, 0.1], initial_uA = [0, 0.005], on_tiles = true }
learn = { rule = "backprop", epochs = 2, level = "crossbar" }
backprop.rate_uA = 0.003
"""
FROZEN = ("backprop.rate_uA=0", "weights.initial_uA=0.05,0.05", "learn.epochs=1")


def learnt(*changes):
    Path("local.toml").write_text(EXPERIMENT)
    result = neuristor("learn", "local.toml", *settings(*changes))
    weights = load_file(Path(result["run"], "weights.safetensors"))["synapses.weight_uA"]
    return result, weights.reshape(-1, 4)


@pytest.mark.parametrize("mapping", ["balanced", "unbalanced"])
def test_a_rule_learns_through_wires(tiny, mapping):
    wires = ("wires.row_ohm=20", "wires.column_ohm=20", "device.read_noise=0.01")
    result, weights = learnt(*wires, f"tiles.mapping={mapping}")
    assert result["accuracy"] >= 0.8 > 0.5 > result["without_plasticity"]["accuracy"]
    assert weights.min() < 0 < weights.max()
    assert not [text for text in result["warnings"] if "was not used" in text]


def test_perfect_tiles_learn_what_ideal_weights_do(tiny):
    exact = ("programming.tolerance=0", "data.samples=20", "learn.epochs=1")
    on_tiles, ideal = learnt(*exact)[1], learnt(*exact, "learn.level=float")[1]
    assert np.ptp(ideal) > 0.005
    np.testing.assert_allclose(on_tiles, ideal, atol=1e-6)


def test_the_neurons_get_the_currents_of_the_solved_wires(tiny):
    cells_S = np.tile([55e-6, 10e-6], (16, 4))  # Half of the range, and an erased partner.
    np.save("g.npy", cells_S)
    np.save("v.npy", np.eye(16))
    solved = neuristor("vmm", "--conductance=g.npy", "--voltage=v.npy", "--wire-ohm=100")
    columns_A = np.array(solved["current_A"])
    expected_uA = (columns_A[:, ::2] - columns_A[:, 1::2]) / 90e-6 * 0.1
    assert expected_uA.min() < 0.04
    wired = learnt(*FROZEN, "wires.row_ohm=100", "wires.column_ohm=100")[1]
    np.testing.assert_allclose(wired, expected_uA, rtol=1e-4)


@pytest.mark.parametrize(
    ("faults", "mitigation"),
    [
        (("wires.row_ohm=100", "wires.column_ohm=100"), "compensate_wires"),
        (("device.stuck_high=0.2", "weights.initial_uA=0.02,0.02"), "avoid_stuck_cells"),
        (("device.drift_exponent=0.05", "device.age_s=1e6"), "compensate_drift"),
    ],
)
def test_each_mitigation_brings_the_weights_nearer_to_their_targets(tiny, faults, mitigation):
    target_uA = 0.02 if mitigation == "avoid_stuck_cells" else 0.05
    without = learnt(*FROZEN, *faults)[1]
    result, mitigated = learnt(*FROZEN, *faults, f"programming.{mitigation}=true")
    assert result["remedies"] == {f"programming.{mitigation}": True}
    assert np.linalg.norm(mitigated - target_uA) < 0.9 * np.linalg.norm(without - target_uA)


def test_empty_crosspoints_on_faulty_tiles_give_a_warning(tiny):
    looped = ("wiring.pattern=associative", "network.layers=16,16", "device.stuck_high=0.1")
    warning(learnt(*looped, "learn.rule=stdp", "data.samples=4")[0], "16 crosspoints")
