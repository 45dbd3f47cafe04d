"""Skipped rows and the early answer."""

import numpy as np
from browser import opened, plots
from conftest import neuristor, settings, warning

BOTH = settings("core.skip_rows=true", "core.early_margin=1e9")


def cycles(run, *changes):
    result = neuristor(
        "verify", run, "--samples=8", *BOTH, *settings("verify.stall_fraction=0", *changes)
    )
    assert result["mismatches"] == 0
    return result["cycles"], result["classes"]


def test_an_early_answer_is_that_of_the_steps_so_far(run):
    def classes(*changes):
        return neuristor("eval", run, "--level=fixed", *settings(*changes))["classes"]

    whole = neuristor("eval", run, "--level=fixed", "--samples=8")["classes"]
    assert classes("core.early_margin=1e9") == classes() != classes("core.early_margin=0.01")
    never, at_once, when_clear = (
        cycles(run, f"core.early_margin={lead}") for lead in (1e9, 0.01, 100)
    )
    assert never[1] == when_clear[1] == whole
    assert at_once[0] < when_clear[0] < 0.8 * never[0]


def test_the_report_traces_every_step_beside_an_early_answer(tiny):
    result = neuristor("run", tiny, *BOTH, *settings("core.early_margin=0.01"))
    with opened(result["report"]) as page:
        traces = plots(page)["Membrane, layer 0"]["series"]
    assert len(traces["RTL"]) == 40
    assert traces["RTL"] == traces["fixed"]


def test_dark_rows_take_no_cycles(own_folder):
    sparse = np.zeros((8, 784))
    sparse[np.arange(8), np.arange(8) * 90] = 1
    np.save("sparse.npy", sparse)
    few = settings(
        "network.layers=784,4,10", "simulation.steps=2", "train.epochs=0", "data.samples=50"
    )
    neuristor("train", "quickstart", "--out=run", *few)
    options = ["verify", "run", "--input=sparse.npy", "--set=core.fitted=false"]
    dense, skipped = (
        neuristor(*options, f"--set=core.skip_rows={choice}") for choice in ("false", "true")
    )
    assert skipped["classes"] == dense["classes"]
    # Of 784 rows it sends two and the last, and reads 25 pages of marks.
    saved = dense["fewest_cycles_per_sample"] - skipped["fewest_cycles_per_sample"]
    assert 784 - 3 - 2 * 25 - 5 <= saved <= 784


def test_a_core_that_learns_says_that_it_has_neither(online):
    result = neuristor("describe", online, *BOTH)
    for key in ("core.skip_rows", "core.early_margin"):
        warning(result, key, "a core that does not learn")
