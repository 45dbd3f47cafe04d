"""Grids, Monte Carlo, and real tiles through every level."""

import csv
import json
import subprocess
import time
from pathlib import Path

import pytest
from conftest import PROGRAM, TYPICAL, neuristor, refusal, settings
from scipy import stats


def test_lockstep_holds_on_noisy_tiles_and_the_result_says_what_was_on(tiny):
    result = neuristor("run", tiny, *TYPICAL, "--seed", 7)
    assert result["verify"]["mismatches"] == 0
    assert (result["seed"], result["non_idealities"]["wires.column_ohm"]) == (7, 50)
    assert result["remedies"]["programming.avoid_stuck_cells"]
    assert neuristor("eval", result["run"], "--level", "float")["non_idealities"] == {}

    stored = neuristor("eval", result["run"], "--level", "fixed")
    Path(result["run"], "tiles.safetensors").unlink()
    assert neuristor("eval", result["run"], "--level", "fixed") == stored


def test_a_narrow_converter_range_is_counted_as_clipping(run):
    def clips(*options):
        signals = neuristor("eval", run, "--level", "fixed", *options)["signals"]
        return {(each["layer"], each["signal"]): each["saturations"] for each in signals}

    usual = clips()
    for key, signal in (("dac_range", "dac_mV"), ("adc_range", "adc_uA")):
        narrow = clips(*settings(f"converters.{key}=0.25"))
        for layer in (0, 1):
            assert narrow[layer, signal] > 10 + 2 * usual[layer, signal]
    assert neuristor("verify", run, *settings("converters.dac_range=0.5"))["mismatches"] == 0


def test_each_point_is_what_eval_gives_with_students_interval(run):
    axes = ["--over", "device.stuck_high=0,0.2", "--over", "tiles.mapping=balanced,unbalanced"]
    result = neuristor("sweep", run, *axes, "--chips", 5)
    points = result["points"]
    assert points[2]["settings"] == {"device.stuck_high": 0.2, "tiles.mapping": "balanced"}
    assert points[0]["accuracy_std"] == 0 < points[2]["accuracy_std"]

    chips = points[2]["accuracies"]
    third = settings("device.stuck_high=0.2", "tiles.chip=3")
    assert chips[3] == neuristor("eval", run, "--level", "crossbar", *third)["accuracy"]
    assert points[2]["ci95_low"] == pytest.approx(
        stats.ttest_1samp(chips, 0).confidence_interval().low
    )
    with Path(result["path"]).open() as file:
        assert [float(row["accuracy"]) for row in csv.DictReader(file)] == [
            p["accuracy"] for p in points
        ]


def test_an_interrupted_sweep_goes_on_where_it_stopped(run):
    sweep = ["sweep", run, "--chips", "300", "--set", "device.stuck_high=0.2", "--out"]
    journal = Path("killed/sweep.json")
    with subprocess.Popen([PROGRAM, *sweep, "killed"], stderr=subprocess.DEVNULL) as process:
        while process.poll() is None and not (
            journal.exists() and json.loads(journal.read_text())["accuracies"]
        ):
            time.sleep(0.002)
        process.kill()
    resumed = neuristor(*sweep, "killed")
    assert resumed["measured"] > 0 < resumed["resumed"]
    assert resumed["points"] == neuristor(*sweep, "unbroken")["points"]


def test_an_experiment_is_trained_once_for_each_setting_that_training_uses(tiny):
    axes = ["--over", "network.layers=[16,4],[16,9,4]", "--over", "wires.row_ohm=0,1"]
    points = neuristor("sweep", tiny, *axes, "--out", "grid")["points"]
    assert len(list(Path("grid").glob("run-*"))) == 2
    assert points[2]["accuracy"] == neuristor("train", tiny)["accuracy"]["float"]


def test_a_bad_point_stops_the_sweep_before_it_starts(run):
    assert "wires.row_ohm is -1" in refusal("sweep", run, "--over", "wires.row_ohm=1,-1")
    assert "train.epochs cannot change" in refusal("sweep", run, "--over", "train.epochs=1,2")
    assert "reaches only" in refusal("sweep", run, "--over", "device.model=ideal,messaris")
    assert "must be below" in refusal(
        "sweep", run, *settings("tiles.g_min_uS=100", "tiles.g_max_uS=10")
    )
    assert not list(run.glob("sweep-*"))
