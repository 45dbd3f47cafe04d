"""Programming, relaxation and learning on fitted cells, and the device's report."""

from pathlib import Path

import neuristor as library
import numpy as np
import pytest
from browser import cells, opened, plots
from conftest import neuristor, refusal, settings, warning
from measured_files import PULSES, relaxation_uS, retention, save, triangle, with_pulses
from safetensors.numpy import load_file

pytestmark = pytest.mark.usefixtures("own_folder")
WEIGHTS = np.linspace(0, 1, 2000, dtype="f4").reshape(20, 100)


def fitted(rows, *flags, header=PULSES):
    return neuristor("device", "fit", save("cell.csv", header, rows), *flags, "--force")["path"]


def errors_of(keys):
    return library.Crossbar(WEIGHTS, keys).weights - WEIGHTS


@pytest.mark.parametrize("model", ["linear", "table"])
def test_a_fine_cell_is_written_to_half_a_step(model):
    device = fitted(with_pulses(triangle(150), 150), "--model", model)
    assert np.abs(errors_of({"device.file": device})).max() <= 1.02 / 150 / 2


def test_an_abrupt_set_is_followed_by_a_gradual_reset():
    device = fitted(with_pulses([20, *[120] * 4, *range(115, 15, -5)], 4))
    # The budget may give up 15% against rounding to 20 steps.
    assert errors_of({"device.file": device}).std() <= 1.15 / 20 / np.sqrt(12)


def test_amplitudes_are_ramped_until_cells_that_differ_arrive():
    volts = np.arange(1, 31) / 10
    ends_uS = 10 + 190 / (1 + np.exp((1.8 - volts) / 0.2))
    rows = [(-v, 2e-7, 10.0, g) for v, g in zip(volts, ends_uS, strict=True)]
    rows += [(v, 2e-7, 200.0, 210 - g) for v, g in zip(volts, ends_uS, strict=True)]
    keys = {"device.file": fitted(rows, header="V,width (s),G before (uS),G after (uS)")}
    assert np.abs(errors_of(keys)).max() < 0.02
    weak = keys | {"device.device_variation": 0.3, "programming.tolerance": 0.01}
    errors = [errors_of(weak | {"programming.max_writes": writes}).std() for writes in (1, 30)]
    assert errors[1] < 0.01 < 0.1 < errors[0]


@pytest.mark.parametrize(("up_V", "down_V"), [(1.0, -1.0), (-3.5, 1.5)])
def test_learning_uses_the_cells_own_voltages(online, up_V, down_V):
    device = fitted(with_pulses(triangle(100, 10, 100), 100, up_V, down_V), "--model=table")
    options = ["--level=crossbar", *settings(f"device.file={device}")]
    assert neuristor("learn", online, *options)["accuracy"] >= 0.8
    assert neuristor("learn", online, *options, "--set=learn.learning_rate=1e-9")["accuracy"] < 0.6


@pytest.mark.parametrize("age_s", [1, 10, 100])
def test_cells_relax_both_ways_as_the_table_says(age_s):
    keys = {
        "device.relaxation_file": retention(),
        "device.age_s": age_s,
        "tiles.mapping": "unbalanced",
    }
    weights = np.zeros((127, 128), "f4")
    weights[:, 0], weights[:, 1:] = 1, 0.5
    moved_uS = 45 * (library.Crossbar(weights, keys).weights - weights)[:, 1:]
    (own, spread), (reference, _) = relaxation_uS(77.5, age_s), relaxation_uS(55, age_s)
    # A row's cells share their reference, so their scatter about its mean is their own.
    assert (moved_uS - moved_uS.mean(0)).std() == pytest.approx(spread, rel=0.1)
    assert moved_uS.mean() == pytest.approx(own - reference, abs=0.6 * np.log10(10 * age_s))


def test_aware_mapping_undoes_the_mean_and_picks_steady_states():
    keys = {"device.relaxation_file": retention(), "device.age_s": 100}
    plain, aware = errors_of(keys), errors_of(keys | {"programming.compensate_drift": True})
    assert plain.mean() < -0.03
    assert abs(aware.mean()) < 0.01


def test_relaxation_stays_with_the_run_and_its_limits_are_said(tiny):
    neuristor("train", tiny, "--out=run", f"--set=device.relaxation_file={retention()}")
    (tiny.parent / "retention.tsv").unlink()
    result = neuristor(
        "eval", "run", "--level=crossbar", *settings("device.age_s=1e4", "tiles.g_max_uS=300")
    )
    assert result["non_idealities"]["device.relaxation"] == "by state"
    warning(result, "from 1 to 100 s")
    warning(result, "tiles.g_max_uS")
    pulses = save("cell.csv", PULSES, with_pulses(triangle(9), 9))
    assert "no table of retention" in refusal(
        "eval", "run", f"--set=device.relaxation_file={pulses}"
    )


def test_each_preset_programs_a_network_and_an_unknown_one_lists_them(tiny):
    neuristor("train", tiny, "--out=run")
    names = refusal("eval", "run", "--set=device.preset=none").split("there are: ")[1].strip()
    sweep = neuristor(
        "sweep", "run", "--level=crossbar", "--over", f"device.preset={names.replace(' ', '')}"
    )
    assert len(sweep["points"]) == 7
    assert min(point["accuracy"] for point in sweep["points"]) > 0.5


def test_the_report_finds_the_property_that_costs_most(tiny):
    neuristor("train", tiny, "--out=run")
    device = fitted(with_pulses(triangle(40), 40))
    faults = settings("device.stuck_high=0.3", "device.read_noise=0.001")
    result = neuristor("device", "report", device, "--run=run", *faults)
    assert result["gains"][0]["property"] == "stuck cells"
    assert result["gains"][0]["accuracy"] > 0.9 > result["inference_accuracy"]
    alone = neuristor("eval", "run", "--level=crossbar", f"--set=device.file={device}", *faults)
    assert result["inference_accuracy_by_chip"][0] == alone["accuracy"]
    assert 0 < result["learning_accuracy"] <= 1
    with opened(result["path"]) as page:
        assert cells(page, "Beside the presets")[0][:4] == ["cell-linear", "20 to 80", "40", "40"]
        assert "Pulses up and down" in plots(page)
    assert "neuristor device fit" in refusal("device", "report", "cell.csv")


@pytest.mark.parametrize("fault", ["neuron.variation=0.2", "device.preset=relaxation"])
def test_a_sweep_trains_as_aware_as_train_does(tiny, fault):
    options = settings("train.device_aware=true", "train.epochs=1", fault)
    neuristor("train", tiny, "--out=run", *options)
    neuristor("sweep", tiny, "--out=sweep", *options)
    (swept,) = Path("sweep").rglob("weights.safetensors")
    for name, weights in load_file("run/weights.safetensors").items():
        assert (load_file(swept)[name] == weights).all()
