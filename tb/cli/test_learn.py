"""Online learning as a user meets it: each level, the run that it leaves, and bad input."""

import json
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest
from conftest import PROGRAM, ROOT, contents, invoke, neuristor, refusal, settings
from event_files import (
    gesture_folder_from_clips,
    real_data,
)
from safetensors.numpy import load_file

RETUNING = settings(
    *("learn.epochs=4", "learn.level=fixed", "learn.event_rate_hz=150", "learn.margin_mV=5"),
    *("learn.box_low=-500", "learn.box_high=500", "learn.control_shift=4", "device.model=linear"),
    *("device.stuck_high=0.1", "converters.dac_range=2", "converters.adc_range=2"),
)


def untimed(result):
    return {key: value for key, value in result.items() if key != "run" and "_per_s" not in key}


@pytest.mark.parametrize("level", ["float", "crossbar", "fixed"])
def test_each_level_learns_at_the_rate_asked_for_and_eval_agrees(online, level):
    result = neuristor("learn", online, "--level", level)
    assert result["accuracy"] >= 0.9
    judged_s = result["lessons"] * 8e-3
    assert result["error_events"] == pytest.approx(50 * 48 * judged_s, rel=0.1)
    assert result["device_writes"] > result["error_events"]
    assert neuristor("eval", result["run"], "--level", level)["accuracy"] == result["accuracy"]
    again = neuristor("learn", online, "--level", level, "--threads", 1)
    assert untimed(again) == untimed(result)


@pytest.mark.parametrize(
    "setting", ["learn.event_rate_hz=0", "learn.form=plain", "tiles.mapping=unbalanced"]
)
def test_the_other_forms_and_the_other_mapping_learn(online, setting):
    assert neuristor("learn", online, "--level", "fixed", "--set", setting)["accuracy"] >= 0.7


def test_the_continuous_gain_multiplies_only_that_rules_rate(online):
    def writes(*assignments):
        return neuristor("learn", online, *settings(*assignments))["device_writes"]

    continuous = "learn.event_rate_hz=0"
    doubled = writes(continuous, "learn.learning_rate=0.03")
    assert writes(continuous, "learn.continuous_gain=2") == doubled != writes(continuous)
    assert writes("learn.continuous_gain=2") == writes()


def test_the_core_learns_the_same_conductances_as_the_fixed_level(online):
    rtl = neuristor("learn", online, "--level", "rtl", "--out", "rtl")
    fixed = neuristor("learn", online, "--level", "fixed", "--out", "fixed")
    assert (rtl["mismatches"], rtl["lockstep_samples"]) == (0, rtl["lessons"])
    assert rtl["compared_pulses"] == fixed["column_pulses"] > 0
    for key in ("accuracy", "error_events", "device_writes", "conductance_crc32"):
        assert rtl[key] == fixed[key]
    np.testing.assert_equal(*(load_file(f"{run}/tiles.safetensors") for run in ("rtl", "fixed")))


def test_a_wrong_pulse_exits_1_with_waves_and_saves_no_network(online):
    path = shutil.copytree(ROOT / "rtl", Path("rtl")) / "learn/neuristor_write_controller.sv"
    path.write_text(path.read_text().replace("<= event_up_i", "<= !event_up_i"))
    options = ["--level", "rtl", "--rtl", "rtl", "--waves", "fault.vcd", "--out", "run"]
    result = neuristor("learn", online, *options, status=1)
    assert result["first_mismatch"]["differences"][0]["signal"] == "pulse_up_o"
    last_ns = 10 * result["first_mismatch"]["cycle"] + 5
    assert f"#{last_ns}\n" in Path("fault.vcd").read_text()
    assert "has not finished" in refusal("eval", "run")


def test_run_learns_then_maps_and_verifies(online):
    result = neuristor("run", online, "--out", "run")
    assert result["learn"]["accuracy"] == result["accuracy"]["float"]
    assert min(result["accuracy"].values()) >= 0.85
    assert (result["verify"]["mismatches"], result["verify"]["samples"]) == (0, 20)
    classifier = load_file("run/weights.safetensors")["layers.1.classifier"]
    assert (classifier.shape, set(classifier.flat)) == ((4, 24), {-1, 1})
    other_seed = neuristor("eval", "run", "--seed", 9)
    assert other_seed["accuracy"] == result["accuracy"]["float"]
    assert "error events" in invoke("run", online).stdout


def test_a_sweep_learns_at_each_point(online):
    points = neuristor("sweep", online, "--level", "float", "--over", "learn.learning_rate=0,0.015")
    unlearnt, learnt = (point["accuracy"] for point in points["points"])
    assert unlearnt < 0.6
    assert learnt == neuristor("learn", online)["accuracy"]


def test_a_convolution_learns_outside_the_core_and_then_runs_in_it(online):
    options = settings("network.layers=162,6,24", "threshold.kernels=3,0", "threshold.strides=2")
    result = neuristor("run", online, *options, *settings("learn.level=fixed", "core.lanes=2"))
    assert result["learn"]["accuracy"] >= 0.8
    assert result["verify"]["mismatches"] == 0
    assert "only in dense layers" in refusal("learn", online, "--level", "rtl", *options)


def test_tiles_that_have_learnt_are_never_programmed_again(online):
    run = Path(neuristor("learn", online, "--level", "crossbar")["run"])
    before = contents(run)
    assert "would undo" in refusal("map", run)
    assert "wires.row_ohm cannot change" in refusal("eval", run, "--set", "wires.row_ohm=3")
    assert "one chip that has learnt" in refusal("sweep", run, "--chips", 2)
    assert "no netlist" in refusal("export", run, "--to", "spice")
    assert contents(run) == before
    (run / "weights.safetensors").unlink()
    assert "neuristor learn" in refusal("eval", run)
    neuristor("learn", run, "--resume")
    assert contents(run)["tiles.safetensors"] == before["tiles.safetensors"]


@pytest.mark.parametrize("level", ["float", "fixed"])
def test_a_killed_run_resumes_to_the_same_bits(online, level):
    options = settings(
        "learn.epochs=12", "learn.checkpoint_samples=130", "learn.lockstep_samples=3"
    )
    options += ["--level", level]
    whole = neuristor("learn", online, *options, "--out", "whole")
    with subprocess.Popen([PROGRAM, "learn", online, *options, "--out", "cut"]) as process:
        while not Path("cut/learning.safetensors").exists():
            assert process.poll() is None
        process.kill()
    assert not Path("cut/results.json").exists()

    resumed = invoke("learn", "cut", "--resume", "--json")
    assert "resuming after sample" in resumed.stderr
    assert untimed(json.loads(resumed.stdout)) == untimed(whole)
    assert Path("cut/weights.safetensors").read_bytes() == (
        Path("whole/weights.safetensors").read_bytes()
    )
    shutil.copytree("data/Train/1", "data/Train/0", dirs_exist_ok=True)
    assert "other training data" in refusal("learn", "cut", "--resume")


def test_a_learnt_run_of_format_version_1_opens_whole(online):
    run = shutil.copytree(ROOT / "tb/cli/fixtures/learnt-v1", Path("old"))
    stored = json.loads((run / "results.json").read_text())
    evaluated = neuristor("eval", run, "--data", "data", "--level", "fixed")
    assert evaluated["accuracy"] == stored["accuracy"]
    resumed = neuristor("learn", run, "--resume", "--data", "data")
    for key in ("lessons", "error_events", "worst_cell_pulses", "conductance_crc32", "accuracy"):
        assert resumed[key] == stored[key]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (settings("learn.epochs=0"), "learn.epochs must be at least 1"),
        (settings("learn.event_rate_hz=1000"), "one event every 1 ms"),
        (settings("learn.learning_rate=[]"), "expected a list of numbers"),
        (settings("learn.box_low=0,1"), "is not for layer 1"),
        (settings("network.layers=162"), "1 to 32 layer sizes"),
        (settings("network.layers=100,8"), "2 x 9 x 9 = 162"),
        (settings("threshold.classes=3"), "the data has the label 3"),
        (settings("threshold.kernels=4"), "an odd size"),
        (settings("data.kind=images"), 'must be "events"'),
        (settings("learn.level=fixed", "device.model=levels"), "cannot learn by small pulses"),
        (settings("learn.level=fixed", "threshold.tau_p_ms=1e6"), "fixed.coefficient_bits"),
        (["--waves", "waves.vcd"], "need lockstep"),
    ],
)
def test_bad_input_is_refused_and_leaves_no_run(online, arguments, message):
    assert message in refusal("learn", online, *arguments)
    assert not Path("runs").exists()


def test_each_command_points_to_the_one_that_fits(online):
    assert "neuristor learn" in refusal("train", online)
    assert "does not learn online" in refusal("learn", "quickstart")
    assert "retuned on tiles" in refusal("learn", "memprop-retune", "--level", "float")


@pytest.mark.parametrize("level", ["crossbar", "fixed"])
def test_retuning_wins_back_what_stuck_cells_cost(tiny, level):
    options = [*RETUNING, "--set", "learn.lockstep_samples=30", "--level", level]
    result = neuristor("learn", tiny, *options, "--out", "both")
    assert result["accuracy_undamaged"] - result["accuracy_before"] >= 0.1
    assert result["recovered_fraction"] >= 0.8
    assert result.get("lockstep_samples") == (30 if level == "fixed" else None)
    assert neuristor("eval", "both", "--level", level)["accuracy"] == result["accuracy"]

    neuristor("train", tiny, "--out", "trained")
    retuned = neuristor("learn", "memprop-retune", "--weights", "trained", "--set=learn.epochs=1")
    assert (
        contents(Path(retuned["run"]))["weights.safetensors"]
        == contents(Path("both"))["weights.safetensors"]
    )
    neuristor("train", tiny, "--out", "other", "--seed", 2)
    assert "other weights" in refusal("learn", retuned["run"], "--resume", "--weights", "other")


def test_the_gesture_experiment_runs_on_a_folder_in_the_real_layout(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    options = ["--data", gesture_folder_from_clips("DvsGesture"), "--set", "learn.epochs=1"]
    result = neuristor("learn", "error-triggered-gesture", *options)
    assert (result["lessons"] + result["validation_samples"], result["samples"]) == (20, 10)
    assert all(layer["error_events"] > 0 for layer in result["layers"])


def test_real_digits_are_learnt_well_above_chance(tmp_path):
    data = real_data("n-mnist") / "n-mnist-sample.tar.xz"
    options = ["--data", data, "--samples", 200, "--out", tmp_path / "run"]
    assert neuristor("learn", "error-triggered-nmnist", *options)["accuracy"] >= 0.5


def test_a_retuned_run_exports_a_core_with_its_learner(tiny):
    run = neuristor("learn", tiny, *RETUNING, "--samples", 40)["run"]
    folder = Path(neuristor("export", run, "--to", "rtl")["path"])
    assert "Learning = 1" in (folder / "rtl/pkg/neuristor_config.svh").read_text()
    assert (folder / "registers.mem").read_text().count("0e0_") == (9 + 4) * 16
