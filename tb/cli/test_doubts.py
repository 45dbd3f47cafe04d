"""A result that cannot be trusted says so: in its JSON, on standard error and in the report."""

import json
from pathlib import Path

from browser import cells, opened
from conftest import invoke, neuristor, settings, warning

UNTRAINED = "--set=train.epochs=0"
AT_CHANCE = "no better than always answering the commonest class"


def warnings_on_page(path):
    with opened(path) as page:
        return " ".join(page.locator("p.warning").all_inner_texts())


def test_a_sound_run_has_no_warning(tiny):
    assert neuristor("run", tiny, "--strict")["warnings"] == []


def test_a_result_at_chance_says_so_everywhere(tiny):
    done = invoke("run", tiny, UNTRAINED, "--json")
    result = json.loads(done.stdout)
    text = warning(result, "float accuracy", AT_CHANCE)
    assert (done.returncode, f"warning: {text}\n" in done.stderr) == (0, True)
    assert text in warnings_on_page(result["report"])
    assert text in warnings_on_page(neuristor("report", result["run"])["path"])
    warning(neuristor("eval", result["run"], "--strict", status=2), AT_CHANCE)
    warning(neuristor("sweep", result["run"], "--over=wires.row_ohm=0,1"), "2 of 2", AT_CHANCE)


def test_outputs_that_never_spike_are_not_taken_for_answers(tiny):
    faint = settings("neuron.kind=lif", "network.input_uA=1e-6")
    warning(neuristor("train", tiny, UNTRAINED, *faint), "no output spiked in 50 of 50")


def test_a_chip_whose_cells_mostly_missed_says_so(run):
    coarse = settings("device.programming_spread=0.5", "programming.max_writes=1")
    warning(neuristor("map", run, *coarse), "most cells missed their target")


def test_a_sweep_that_is_resumed_warns_again(run):
    sweep = ["sweep", run, "--over=device.programming_spread=0,0.5"]
    text = warning(neuristor(*sweep), "most cells missed their target")
    again = neuristor(*sweep)
    assert (again["measured"], text in again["warnings"]) == (0, True)


def edit(run, old, new):
    path = Path(run, "experiment.toml")
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new))


def test_results_are_made_again_after_an_edit(run):
    before = neuristor("eval", run, "--level=crossbar")["accuracy"]
    edit(run, "stuck_high = 0\n", "stuck_high = 0.5\n")
    after = neuristor("eval", run, "--level=crossbar")["accuracy"]
    assert after < before
    report = neuristor("report", run)
    warning(report, "experiment.toml", "device.stuck_high")
    with opened(report["path"]) as page:
        assert ["crossbar", f"{after:.2%}"] in [
            row[:2] for row in cells(page, "What accuracy does each level keep?")
        ]


def test_an_edit_that_needs_new_training_says_so(run):
    edit(run, "epochs = 4", "epochs = 40")
    for command in ("eval", "report"):
        warning(neuristor(command, run), "was made with train.epochs=4")
