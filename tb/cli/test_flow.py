"""The commands and their JSON, on good input."""

import json
import os
import shutil
from pathlib import Path

import numpy as np
import pytest
from conftest import ROOT, TYPICAL, contents, invoke, neuristor
from safetensors.numpy import load_file, save_file


def test_quickstart_learns_real_images_at_every_level(tmp_path):
    result = neuristor("run", "quickstart", "--samples", 4000, "--out", tmp_path)
    accuracy, verify = result["accuracy"], result["verify"]
    assert accuracy["float"] > 0.75
    assert accuracy["crossbar"] == pytest.approx(accuracy["float"], abs=0.001)
    assert accuracy["fixed"] == pytest.approx(accuracy["float"], abs=0.003)
    assert (verify["samples"], verify["mismatches"]) == (20, 0)
    assert verify["cycles"] > 20 * 1000 * 110
    assert json.loads((tmp_path / "results.json").read_text()) == result


@pytest.mark.skipif(
    "NEURISTOR_TEST_DATA" not in os.environ, reason="NEURISTOR_TEST_DATA is not set"
)
def test_mnist_trains_from_a_users_folder(tmp_path):
    data = Path(os.environ["NEURISTOR_TEST_DATA"]) / "mnist"
    options = ["--data", data, "--samples", 4000, "--set", "train.epochs=4", "--out", tmp_path]
    assert neuristor("train", "memprop-mnist", *options)["accuracy"]["float"] > 0.75


def test_run_ends_on_a_table_of_the_levels(tiny):
    lines = invoke("run", tiny).stdout.splitlines()
    assert [line.split()[0] for line in lines[-6:-2]] == ["float", "crossbar", "fixed", "rtl"]
    assert "PASS" in lines[-3]
    assert lines[-1] == "report: runs/tiny/report.html"


def test_the_steps_one_by_one_give_what_run_gives(tiny, run):
    whole = json.loads((run / "results.json").read_text())
    trained = neuristor("train", tiny, "--out", "steps")
    assert trained["accuracy"]["float"] == whole["accuracy"]["float"] > 0.9
    assert trained["samples_per_s"] > 0
    unmapped = neuristor("eval", "steps", "--level", "fixed")
    mapped = neuristor("map", "steps")
    assert (mapped["tiles"], mapped["pulses"]) == (2, 16 * 9 + 9 * 4)
    assert neuristor("eval", "steps", "--level", "fixed") == unmapped
    assert unmapped["signals"] == whole["signals"]
    assert neuristor("verify", "steps")["cycles"] == whole["verify"]["cycles"]


def test_the_rtl_gives_the_classes_of_the_fixed_level(run):
    saturating = ["--samples", "all", "--set", "network.input_uA=5000"]
    fixed = neuristor("eval", run, "--level", "fixed", *saturating)
    assert fixed["samples"] == 50
    assert fixed["agreement_with_float"] < 1, "otherwise the float level's classes would pass too"
    assert neuristor("verify", run, *saturating)["classes"] == fixed["classes"]
    assert neuristor("eval", run, "--level", "rtl", *saturating)["accuracy"] == fixed["accuracy"]


def test_threads_change_nothing_and_the_seed_changes_the_weights(tiny):
    def stored(name, *options):
        result = neuristor("run", tiny, "--out", name, *TYPICAL, *options)
        files = contents(Path(name))
        del files["results.json"], files["report.html"]  # They have its name and its speed.
        return files, result["signals"], result["verify"]["cycles"]

    alone = stored("one", "--threads", 1)
    assert stored("two", "--threads", 2) == alone
    weights = "weights.safetensors"
    assert stored("other", "--seed", 2)[0][weights] != alone[0][weights]


def test_weights_can_be_rebuilt_from_the_tiles_by_the_reference_reader(run):
    weights = load_file(run / "weights.safetensors")["layers.0.weight"]
    cells_uS = load_file(run / "tiles.safetensors")["layers.0.tiles.0.0.conductance_uS"]
    pairs_uS = (cells_uS[:, 0::2] - cells_uS[:, 1::2]).T
    np.testing.assert_allclose(pairs_uS, weights / np.abs(weights).max() * 90, atol=1e-4)


def test_tiles_follow_weights_that_were_replaced(run):
    weights = load_file(run / "weights.safetensors")
    weights["layers.1.weight"] = weights["layers.1.weight"][::-1].copy()
    save_file(weights, run / "weights.safetensors")
    result = neuristor("eval", run, "--level", "crossbar")
    assert result["accuracy"] < 0.1
    assert result["agreement_with_float"] == 1


def test_settings_given_to_map_stay_and_those_given_to_eval_do_not(run):
    def adc_bits(*options):
        signals = neuristor("eval", run, "--level", "fixed", *options)["signals"]
        return next(signal["bits"] for signal in signals if signal["signal"] == "adc_uA")

    neuristor("map", run, "--set", "converters.adc_bits=6")
    assert adc_bits("--set", "converters.adc_bits=4") == 4
    assert adc_bits() == 6


def test_a_run_of_format_version_1_still_opens(tiny):
    shutil.copytree(ROOT / "tb/cli/fixtures/run-v1", "old")
    stored = json.loads(Path("old/results.json").read_text())
    result = neuristor("eval", "old", "--level", "fixed", "--data", "data")
    assert result["accuracy"] == stored["accuracy"]["fixed"]
    for signal, then in zip(result["signals"], stored["signals"], strict=True):
        assert signal.items() >= then.items()
    resumed = neuristor("train", "old", "--resume", "--data", "data")
    assert resumed["epochs"] == stored["train"]["epochs"]
