"""The front and the chosen design, against sweeps and evaluations of the same points."""

import csv
import json
from pathlib import Path

import pytest
from browser import cells, opened, plots
from conftest import invoke, neuristor, refusal, settings, warning

AXES = ["--over", "converters.adc_bits=2,6,10", "--over", "core.lanes=1,2"]
AXES += ["--over", "simulation.steps=10,40"]
COSTS = ("energy_uJ", "area_mm2", "latency_ms")


def beats(one, other):
    ours, theirs = ([-p["validation_accuracy"], *(p[key] for key in COSTS)] for p in (one, other))
    return ours != theirs and all(a <= b for a, b in zip(ours, theirs, strict=True))


def test_a_grid_has_the_sweeps_figures_and_its_front_is_what_nothing_beats(tiny):
    result = neuristor("explore", tiny, *AXES, "--budget", "Accuracy=60%, area_mm2=10")
    points, swept = result["points"], neuristor("sweep", tiny, *AXES)
    assert not any("not used" in text for text in result["warnings"] + swept["warnings"])
    for ours, its in zip(points, swept["points"], strict=True):
        assert all(ours[key] == its[key] for key in ("settings", "validation_accuracy", *COSTS))
    unbeaten = [point for point in points if not any(beats(other, point) for other in points)]
    assert result["front"] == sorted(unbeaten, key=lambda point: point["energy_uJ"])
    assert 1 < len(unbeaten) < len(points)

    chosen = result["chosen"]
    safe = [point for point in points if point["validation_accuracy"] > 0.7]
    assert chosen["energy_uJ"] == min(point["energy_uJ"] for point in safe)
    assert chosen["is_on_front"]
    with Path(result["path"]).open() as table:
        assert [row["is_chosen"] for row in csv.DictReader(table)].count("true") == 1
    again = neuristor("train", chosen["experiment"], "--out", "again")["run"]
    assert neuristor("eval", again, "--level", "fixed")["accuracy"] == chosen["test_accuracy"]

    with opened(neuristor("report", Path(result["path"]).parent)["path"]) as page:
        (plot,) = plots(page).values()
        assert len(plot["series"]["chosen"]) == 1
        assert len(cells(page, "The chosen design")) == 3


def test_the_choice_does_not_look_at_the_test_samples(tiny):
    options = ["explore", tiny, *AXES, "--budget", "energy_uJ=1", "--out"]
    before = neuristor(*options, "before")
    labels = Path("data/t10k-labels-idx1-ubyte")
    labels.write_bytes(labels.read_bytes()[:8] + labels.read_bytes()[:7:-1])
    after = neuristor(*options, "after")
    assert after["points"] == before["points"]
    assert after["chosen"]["test_accuracy"] < 0.5 < before["chosen"]["test_accuracy"]
    best = max(point["validation_accuracy"] for point in after["points"])
    assert after["chosen"]["validation_accuracy"] == best
    warning(neuristor(*options, "after", "--budget=accuracy=0.8"), "on the test samples")


def test_from_a_budget_alone_it_finds_a_cheaper_design_and_goes_on_where_it_stopped(tiny):
    start = neuristor("sweep", tiny, "--level", "fixed")["points"][0]
    options = ["explore", tiny, "--budget", "accuracy=0.8", *settings("core.lanes=1"), "--out=e"]
    result = neuristor(*options)
    assert result["chosen"]["validation_accuracy"] >= 0.8
    assert result["chosen"]["energy_uJ"] < start["energy_uJ"] / 5
    assert "core.lanes" not in result["chosen"]["settings"]

    journal = json.loads(Path("e/sweep.json").read_text())
    journal["figures"] = dict(list(journal["figures"].items())[::2])
    Path("e/sweep.json").write_text(json.dumps(journal))
    assert neuristor(*options) == result
    assert "chosen" in invoke(*options).stdout


def test_a_budget_that_nothing_meets_fails_and_leaves_no_old_choice(run):
    options = ["explore", run, "--over", "converters.adc_range=1,0.9", "--out=e", "--budget"]
    checked = neuristor(*options, "energy_uJ=1", *settings("cost.gate_cycles=5000"))["chosen"]
    assert checked["energy_uJ"] == pytest.approx(checked["full"]["energy_uJ"], rel=0.15)
    result = neuristor(*options, "energy_uJ=1e-9", status=1)
    assert (result["chosen"], len(result["points"])) == (None, 2)
    assert not Path("e/chosen.toml").exists()


def test_a_point_that_no_core_can_run_is_left_out_with_a_warning(run):
    result = neuristor("explore", run, "--over", "neuron.capacitance_pF=100,1")
    assert len(result["points"]) == 1
    warning(result, "1 point left out", "capacitance_pF=1")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ([], "give a budget"),
        (["--budget", "energy=1"], "KEY is one of: accuracy, energy_uJ"),
        (["--budget", "accuracy=88"], "a fraction"),
        (["--budget", "energy_uJ=nan"], "a number above 0"),
        (["--budget", "area_mm2=1", "--budget", "AREA_MM2=2"], "names area_mm2 twice"),
        (["--budget", "accuracy=0.5", *settings("train.validation_fraction=0")], "above 0"),
    ],
)
def test_a_bad_request_is_refused_before_any_work(tiny, options, message):
    assert message in refusal("explore", tiny, *options)
    assert not Path("runs").exists()
