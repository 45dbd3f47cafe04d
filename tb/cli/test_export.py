"""Exports, read back by the tools that they are for."""

import re
import subprocess

import numpy as np
import pytest
from conftest import TYPICAL, neuristor, refusal, settings
from safetensors.numpy import load_file


def rebuilt_weights(path, layer):
    """As docs/reference/export.md describes."""
    with np.load(path) as arrays:
        weights = np.zeros(arrays["layers"][[layer + 1, layer]])
        for index in range(arrays["tiles"][layer]):
            prefix = f"layer{layer}_tile{index}_"
            tile = {
                key.removeprefix(prefix): arrays[key] for key in arrays if key.startswith(prefix)
            }
            cells_uS = tile["conductance_uS"]
            pairs_uS = cells_uS[:, tile["plus_columns"]] - cells_uS[:, tile["minus_columns"]]
            weights[np.ix_(tile["outputs"], tile["inputs"])] = pairs_uS.T
        return weights / arrays[f"layer{layer}_uS_per_weight"]


@pytest.mark.parametrize("mapping", ["balanced", "unbalanced"])
def test_the_signed_weights_can_be_rebuilt_from_the_npz_alone(tiny, mapping):
    neuristor("train", tiny, "--out", "run", *settings("network.layers=16,130,4"))
    weights = load_file("run/weights.safetensors")
    neuristor("map", "run", *settings(f"tiles.mapping={mapping}"))
    path = neuristor("export", "run", "--to", "npz")["path"]
    for layer in (0, 1):
        np.testing.assert_allclose(
            rebuilt_weights(path, layer), weights[f"layers.{layer}.weight"], atol=1e-6
        )

    neuristor(
        "map", "run", *settings("device.stuck_low=0.02", "programming.avoid_stuck_cells=true")
    )
    assert "already exists" in refusal("export", "run", "--to", "npz")
    neuristor("export", "run", "--to", "npz", "--force")
    assert np.any(np.diff(np.load(path)["layer0_tile0_inputs"]) < 0), "the rows should have moved"
    expected = weights["layers.0.weight"]
    # Some stuck cells remain wrong, but lines in a wrong order would give an error of about 1.4.
    assert np.linalg.norm(rebuilt_weights(path, 0) - expected) < 0.3 * np.linalg.norm(expected)


@pytest.mark.parametrize(
    "chip",
    [
        settings("wires.row_ohm=100", "wires.column_ohm=200", "wires.driver_ohm=300"),
        [*TYPICAL, *settings("tiles.mapping=unbalanced", "wires.row_ohm=0")],
        settings("device.iv_V=0.1", "wires.access_ohm=1000", "wires.row_ohm=10"),
        settings("neuron.variation=0.2"),
    ],
)
def test_ngspice_runs_the_netlist_to_within_2_mV_rms_of_the_crossbar_level(tiny, chip):
    published = settings(
        *("simulation.steps=1000", "simulation.step_us=10", "simulation.inject_every_steps=100"),
        *("network.input_uA=1.5", "network.coupling_mS=0.02", "train.epochs=10"),
    )
    assert neuristor("train", tiny, "--out", "run", *published)["accuracy"]["float"] > 0.9
    ours = neuristor("export", "run", "--to", "spice", "--image", 3, *chip)
    printed = subprocess.check_output(["ngspice", "-b", ours["path"]], text=True)
    rows = np.array([line.split()[1:] for line in re.findall(r"^\d+\t.*", printed, re.M)], float)
    solved_mV = [np.interp(ours["t_ms"], 1e3 * rows[:, 0], 1e3 * column) for column in rows.T[1:]]

    def rms_mV(result):
        return np.sqrt(np.mean((np.array(result["v_mV"]) - solved_mV) ** 2))

    ideal = neuristor("export", "run", "--to", "spice", "--image", 3, "--force")
    print(f"{rms_mV(ours):.2f} mV rms; the ideal chip is {rms_mV(ideal):.1f} mV away")
    assert rms_mV(ours) < 2 < rms_mV(ideal)
