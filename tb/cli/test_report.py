"""Reports, as a browser shows them."""

import json
import shutil
from pathlib import Path

import nir
import numpy as np
import pytest
from browser import card, cells, opened, plots
from conftest import ROOT, invoke, neuristor, refusal, settings
from nir_graphs import chain, imported, lif
from safetensors.numpy import load_file
from test_learn import RETUNING

VERDICT, ACCURACY, COST = (
    "Does the RTL match the model?",
    "What accuracy does each level keep?",
    "What does it cost?",
)


def heights(points):
    return np.array([point["y"] for point in points])


def test_the_page_shows_the_runs_own_figures(run):
    results = json.loads((run / "results.json").read_text())
    points = neuristor("sweep", run, "--chips", 3, "--over", "device.stuck_high=0.3,0,0.1")[
        "points"
    ]
    with opened(neuristor("report", run)["path"]) as page:
        assert page.locator("h3").all_inner_texts()[:3] == [VERDICT, ACCURACY, COST]
        assert (
            f"PASS\n\nNo mismatch in {results['verify']['cycles']:,} cycles"
            in card(page, VERDICT).inner_text()
        )
        assert {row[0]: row[1] for row in cells(page, ACCURACY)} == {
            level: f"{value:.2%}" for level, value in results["accuracy"].items()
        }
        assert float(cells(page, COST)[0][1]) == pytest.approx(
            results["cost"]["analog"]["area_mm2"], rel=1e-3
        )

        labels = np.fromfile("data/t10k-labels-idx1-ubyte", np.uint8, offset=8)
        confusion = np.zeros((4, 4), int)
        np.add.at(confusion, (labels, neuristor("eval", run, "--level", "fixed")["classes"]), 1)
        assert np.array(cells(page, "Confusion matrix"), int)[:, 1:].tolist() == confusion.tolist()

        drawn = plots(page)
        assert all(
            "(" in axis or axis in ("", "epoch", "device.stuck_high")
            for plot in drawn.values()
            for axis in plot["axes"]
        )
        assert heights(drawn["Training loss"]["series"][""]).tolist() == [
            epoch["loss"] for epoch in results["train"]["epochs"]
        ]
        traces = {
            level: heights(line) for level, line in drawn["Membrane, layer 1"]["series"].items()
        }
        assert (traces["RTL"] == traces["fixed"]).all()
        assert 0 < np.abs(traces["fixed"] - traces["float"]).max() < 0.1 * np.ptp(traces["float"])
        sweep = next(plot for title, plot in drawn.items() if title.startswith("sweep-"))["series"]
        points.sort(key=lambda point: point["settings"]["device.stuck_high"])
        assert heights(sweep["accuracy"]) == pytest.approx(
            [100 * point["accuracy"] for point in points]
        )
        assert heights(sweep[""][::3]) == pytest.approx(
            [100 * point["ci95_low"] for point in points]
        )

        cells_uS = load_file(run / "tiles.safetensors")["layers.0.tiles.0.0.conductance_uS"]
        green = page.evaluate("""() => { const map = document.querySelector("figure canvas");
            return [...map.getContext("2d").getImageData(0, 0, map.width, map.height).data] }""")[
            1::4
        ]
        assert np.corrcoef(green, cells_uS.ravel())[0, 1] > 0.98


def test_names_stay_text(tiny):
    name = "<script>alert(1)<!-- & {data} \"'"
    experiment = shutil.copy(tiny, "<img src=x onerror=alert(2)>.toml")
    printed = invoke(
        "run", experiment, "--out", name, "--set", "data.name=</script><b>bold</b>"
    ).stdout
    assert printed.endswith(f"report: {name}/report.html\n")
    with opened(f"{name}/report.html") as page:
        assert page.locator("h1").inner_text() == name
        assert "<img src=x onerror=alert(2)>" in page.locator("header").inner_text()
        assert "</script><b>bold</b>" in page.locator("#configuration").inner_text()


def test_what_a_run_lacks_or_has_changed_is_measured(tiny):
    run = neuristor("train", tiny)["run"]
    neuristor("map", run, "--set", "device.stuck_high=0.3")
    expected = neuristor("eval", run, "--level", "crossbar")["accuracy"]
    with opened(neuristor("report", run)["path"]) as page:
        assert "PASS" in card(page, VERDICT).inner_text()
        assert cells(page, ACCURACY)[1][:2] == ["crossbar", f"{expected:.2%}"]
        assert "device.stuck_high = 0.3" in page.locator("header").inner_text()
        assert "Training loss" in plots(page)
    Path("mine.html").write_text("mine")
    assert "--force" in refusal("report", run, "--out", "mine.html")


@pytest.mark.parametrize("fixture", ["run-v1", "learnt-v1", "spiking-run-v1"])
def test_an_old_run_without_its_data_shows_what_it_stored(fixture, tmp_path):
    run = shutil.copytree(ROOT / "tb/cli/fixtures" / fixture, tmp_path / "run")
    with opened(neuristor("report", run)["path"]) as page:
        assert cells(page, ACCURACY)[0][1].endswith("%")


def test_a_mismatch_leads_the_page(run):
    results = json.loads((run / "results.json").read_text())
    place = {
        "cycle": 1234,
        "sample": 1,
        "step": 2,
        "layer": 0,
        "neuron": 3,
        "reference": "golden model",
    }
    results["verify"]["first_mismatch"] = place | {
        "differences": [{"signal": "trace_v_o", "expected": 5, "rtl": 0}]
    }
    (run / "results.json").write_text(json.dumps(results))
    with opened(neuristor("report", run)["path"]) as page:
        assert "FAIL" in card(page, VERDICT).inner_text()
        assert cells(page, VERDICT) == [["trace_v_o", "5", "0"]]


def test_learning_on_tiles_shows_its_writes_and_its_wear(online):
    result = neuristor("run", online, "--set", "learn.level=fixed")
    with opened(result["report"]) as page:
        drawn = plots(page)
        assert (
            drawn["Accuracy against writes"]["series"]["test"][-1]["x"]
            == result["learn"]["device_writes"]
        )
        traces = drawn["Membrane, layer 1"]["series"]
        assert traces["RTL"] == traces["fixed"]
        worst = result["learn"]["layers"][0]["worst_cell_pulses"]
        assert float(
            card(page, "Wear from learning").locator("p").first.inner_text().split("pulses")[1]
        ) == pytest.approx(worst, rel=1e-3)


@pytest.mark.parametrize(
    ("options", "verdict"),
    [
        (RETUNING, "PASS"),
        (settings("network.layers=[16,3,4]", "network.kernels=3,0", "network.pools=2"), "PASS"),
        (settings("neuron.kind=lif", "neuron.hidden_kind=relu"), "Not checked"),
    ],
)
def test_other_networks_have_their_pages(tiny, options, verdict):
    with opened(neuristor("run", tiny, *options)["report"]) as page:
        assert verdict in card(page, VERDICT).inner_text()
        assert len(plots(page)["Membrane, layer 0"]["series"]) == (4 if verdict == "PASS" else 2)


def test_probes_are_browsed_by_neuron_synapse_and_time(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    probes = settings("probes.neurons=1030,1040", "probes.synapses=0,1024,500,1030")
    result = neuristor("run", "stdp-classify", "--samples", 4, *probes)
    recorded = np.load(result["learn"]["probes"])
    steps = recorded["steps_per_sample"][0]
    with opened(result["report"]) as page:
        assert (
            card(page, "What was learnt").locator("img").evaluate("image => image.naturalWidth") > 0
        )
        card(page, "Membrane").locator("select").select_option("1040")
        card(page, "Synapse").locator("select").select_option("500 → 1030")
        for label in ("first sample", "last sample"):
            page.get_by_label(label).fill("2")
            page.get_by_label(label).blur()
        drawn = plots(page)
        for title, name in (("Membrane", "v_mV"), ("Synapse", "weight_uA")):
            values = recorded[name][:, 1]
            assert heights(drawn[title]["series"][""]) == pytest.approx(
                values[2 * steps : 3 * steps], abs=1e-4 * float(np.ptp(values)) + 1e-9
            )


def test_a_graph_and_a_sweep_have_their_pages(tiny):
    graph = chain([30], nir.Linear(np.linspace(0, 1, 90).reshape(3, 30)), lif(3))
    with opened(
        neuristor("report", imported(graph, "--set", "cost.gate_cycles=0"))["path"]
    ) as page:
        assert "random spikes" in page.locator("header").inner_text()
        assert cells(page, ACCURACY)[0][:2] == ["float", "no labels"]
        assert plots(page)["Spikes, node n1 (LIF)"]["series"]["fixed"] != []

    axes = ["--over", "tiles.mapping=balanced,unbalanced", "--over", "device.stuck_low=0,0.1"]
    neuristor("sweep", tiny, *axes, "--out", "grid")
    with opened(neuristor("report", "grid")["path"]) as page:
        page.get_by_label("along").select_option("device.stuck_low")
        assert "front" in plots(page)["grid: the front"]["series"]
        assert "tiles.mapping = unbalanced" in plots(page)["grid"]["series"]
