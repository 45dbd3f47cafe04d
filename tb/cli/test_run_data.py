"""A run knows its data: its columns, its labels, and which samples it was trained on."""

import json
import shutil
from pathlib import Path

import numpy as np
import pytest
from conftest import ROOT, invoke, neuristor, refusal, warning
from tables import CLASSES, INPUTS, IRISES, IS_TEST, SPECIES, labelled, table, trained

pytestmark = pytest.mark.usefixtures("own_folder")
SIX = [0, 1, 60, 79, 120, 140]
REORDERED = {name: INPUTS[name] for name in ("pl", "pw", "sl", "sw")}


def noise(path, rows=slice(200)):
    """Its labels are random, so only memory can do better than chance."""
    generator = np.random.default_rng(1)
    inputs = {f"f{index}": generator.normal(size=260).round(3) for index in range(40)}
    return table(path, inputs | {"label": generator.integers(2, size=260)}, rows)


@pytest.mark.parametrize("rows", [slice(201), slice(199, None, -1)], ids=["longer", "sorted"])
def test_after_an_edit_the_same_samples_are_held_out(rows):
    first = trained(noise("noise.csv"))
    before = neuristor("eval", first["run"])
    noise("noise.csv", rows)
    after = neuristor("eval", first["run"])
    assert (after["classes"], after["accuracy"]) == (before["classes"], first["accuracy"]["float"])
    warning(after, "noise.csv", "has changed")


def test_a_trained_sample_is_never_reported_as_a_test():
    run = trained(noise("noise.csv"))["run"]
    before = neuristor("eval", run)
    wider = neuristor("eval", run, "--set=data.test_fraction=0.9")
    assert wider["classes"] == before["classes"]
    warning(wider, "data.test_fraction was not used")

    more = neuristor("eval", run, "--data", noise("more.csv", slice(260)))
    assert more["samples"] == 40 + 60
    warning(more, "left 160 of 260 samples out")


def test_a_score_on_the_training_file_is_called_that():
    noise("set/train.csv")
    noise("set/test.csv", slice(200, 260))
    run = trained("set")["run"]
    recalled = neuristor("eval", run, "--data=set/train.csv")
    assert (recalled["tested_on"], recalled["samples"]) == ("training", 200)
    assert recalled["accuracy"] > 0.8
    warning(recalled, "not a test")
    assert "200 training samples" in invoke("eval", run, "--data=set/train.csv").stdout


def test_copies_of_a_sample_stay_on_one_side_of_the_split():
    result = trained(noise("twice.csv", [*range(200)] * 3))
    warning(result, "only 200 of its 600 samples differ")
    assert result["accuracy"]["float"] < 0.7


def test_a_file_that_the_run_never_saw_is_tested_whole():
    labelled("set/train.csv", rows=~IS_TEST)
    labelled("set/test.csv", rows=IS_TEST)
    first = trained("set")
    again = neuristor("eval", first["run"], "--data=set/test.csv", "--strict")
    assert (again["samples"], again["accuracy"]) == (38, first["accuracy"]["float"])


@pytest.mark.parametrize(
    "names",
    [
        ("latest_train", "latest_test"),
        ("strain_train", "strain_test"),
        ("TrainingSet", "TestSet"),
        ("iristrain", "iristest"),
        ("contest-train", "contest-test"),
    ],
)
def test_splits_are_named_by_whole_words(names):
    labelled(f"set/{names[0]}.csv", rows=~IS_TEST)
    labelled(f"set/{names[1]}.csv", rows=IS_TEST)
    splits = neuristor("data", "set")["splits"]
    assert (splits["train"]["samples"], splits["test"]["samples"]) == (112, 38)


@pytest.mark.parametrize(
    ("name", "cause"), [("strain_test", "only test samples"), ("train_test", "both splits")]
)
def test_one_file_is_never_both_splits(name, cause):
    labelled(f"set/{name}.csv")
    assert cause in refusal("train", "quickstart", "--data=set")


def test_a_test_file_is_matched_to_the_training_file_by_name():
    for folder, inputs in (("plain", INPUTS), ("reordered", REORDERED)):
        labelled(f"{folder}/train.csv", rows=~IS_TEST)
        table(f"{folder}/test.csv", {"label": SPECIES} | inputs, IS_TEST)
    assert trained("reordered")["accuracy"] == trained("plain")["accuracy"]


def test_inputs_are_read_as_training_read_them_and_answered_in_the_users_labels():
    index = {"": np.arange(150)}
    run = trained(table("t.csv", index | INPUTS | {"label": CLASSES - 1}))["run"]
    np.save("x.npy", IRISES[SIX])
    for samples in (
        "x.npy",
        table("plain.csv", INPUTS, SIX),
        table("reordered.csv", REORDERED, SIX),
        table("shouted.csv", {name.upper(): cells for name, cells in REORDERED.items()}, SIX),
        table("indexed.csv", index | INPUTS, SIX),
        table("labelled.csv", {"label": CLASSES - 1} | REORDERED, SIX),
    ):
        result = neuristor("eval", run, "--input", samples, "--strict")
        assert result["labels"] == ["-1", "-1", "0", "0", "1", "1"], samples
        assert result["classes"] == [0, 0, 1, 1, 2, 2]
    assert "classes: -1 -1 0 0 1 1\n" in invoke("eval", run, "--input=plain.csv").stdout

    for samples in (
        table("pandas.csv", dict(enumerate(IRISES.T)), SIX),
        table("bare.csv", INPUTS, SIX, header=False),
    ):
        result = neuristor("eval", run, "--input", samples)
        assert result["classes"] == [0, 0, 1, 1, 2, 2]
        warning(result, samples, "taken in their order")

    table("short.csv", {name: INPUTS[name] for name in ("sl", "sw", "pw")}, SIX)
    assert "lacks the column pl" in refusal("eval", run, "--input=short.csv")
    table("mm.csv", {name: 10 * cells for name, cells in INPUTS.items()}, SIX)
    warning(neuristor("eval", run, "--input=mm.csv"), "mm.csv", "check their units")


def test_a_label_that_the_run_does_not_know_is_named():
    run = trained(labelled("t.csv"))["run"]
    table(
        "new.csv",
        {name: cells + 0.01 for name, cells in INPUTS.items()} | {"label": ["rose"] * 150},
    )
    assert "has the label rose" in refusal("eval", run, "--data=new.csv")


def test_a_run_of_the_first_release_reads_its_table_as_it_did():
    """That release took the header of this table for a sample, which moved the split."""
    shutil.copytree(ROOT / "tb/cli/fixtures/table-run-v1", "run")
    stored = json.loads(Path("run/results.json").read_text())
    result = neuristor("eval", "run", "--data=run/irises.csv")
    assert (result["samples"], result["accuracy"]) == (
        stored["samples"],
        stored["accuracy"]["float"],
    )
    assert result["classes"] == [2, 0, 0, 2, 2, 0, 1, 0, 1, 0]
    with Path("run/irises.csv").open("a") as file:
        print("5.0,3.0,1.0,0.1,0", file=file)
    warning(neuristor("eval", "run", "--data=run/irises.csv"), "too old to know its samples")
