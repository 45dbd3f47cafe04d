"""The step of a graph, and what survives an export and another import."""

from pathlib import Path

import nir
import numpy as np
import pytest
from conftest import invoke, neuristor, refusal, settings, warning
from event_files import make_class_folders, striped_samples, write
from nir_graphs import (
    LEVELS,
    ONES,
    chain,
    evaluated,
    exported,
    imported,
    importing,
    in_own_folder,  # noqa: F401
    lif,
    spike_steps,
    weights,
)


def charging(tau_s=0.01, **metadata):
    """With ones, v = 2 (1 - (1 - dt / tau)^n) passes 1 at n = 7 for tau / 10, and 4 for tau / 5."""
    one = np.ones(1)
    graph = chain([1], weights(2), nir.LIF(tau_s * one, one, 0 * one, one, 0 * one))
    graph.metadata = metadata
    return graph


@pytest.mark.parametrize("level", LEVELS)
def test_the_step_comes_from_the_metadata_with_no_warning(level):
    result = evaluated(imported(charging(dt=1e-3), "--strict"), ONES, "--strict", level=level)
    assert spike_steps(result) == [6, 13]


@pytest.mark.parametrize("dt", [np.float32(1e-3), np.array([1e-3]), "1e-3"])
def test_a_step_of_any_type_means_the_same(dt):
    assert importing(charging(dt=dt), "--strict")["dt_s"] == 1e-3


def test_a_node_may_state_the_step_and_says_when_it_differs():
    graph = charging()
    graph.nodes["n1"].metadata = {"dt": 1e-3}
    assert importing(graph, "--strict")["dt_s"] == 1e-3
    graph.metadata = {"dt": 2e-3}
    result = importing(graph)
    assert result["dt_s"] == 2e-3
    warning(result, "/node/metadata/dt is 0.002 s", "/n1/metadata/dt is 0.001 s")


@pytest.mark.parametrize("dt", [0, -1.0, np.nan, "1 ms", np.array([1e-3, 2e-3])])
def test_a_dt_that_is_no_step_is_ignored_and_says_so(dt):
    result = importing(charging(dt=dt))
    warning(result, "dt is ignored")
    assert result["dt_s"] == 1e-4


def test_the_users_step_wins_and_says_that_the_file_has_another():
    run = imported(charging(dt=1e-3), "--dt", 1e-3, "--strict")
    once = evaluated(run, ONES, "--dt", 2e-3)
    kept = importing(charging(dt=1e-3), "--dt", 2e-3)
    for result in (once, kept):
        warning(result, "0.002 s", "metadata has a dt of 0.001 s")
    again = neuristor("import", exported(kept["run"]), "--strict")["run"]
    for result in (once, *(evaluated(run, ONES, "--strict") for run in (kept["run"], again))):
        assert spike_steps(result) == [3, 7, 11, 15, 19]


def test_an_assumed_step_is_a_warning_only_where_the_graph_has_times():
    result = importing(charging())
    assert warning(result, "step is taken as 0.0001 s", "--dt") in result["notes"]
    printed = invoke("import", "graph.nir")
    assert (printed.stderr.count("taken as"), printed.stdout.count("taken as")) == (1, 0)
    assert importing(charging(), "--dt", 1e-3)["warnings"] == []
    assert importing(chain([1], weights(1), nir.IF(np.ones(1), np.ones(1))))["warnings"] == []


def test_import_says_that_a_time_constant_is_shorter_than_the_step():
    result = importing(charging(1e-5))
    warning(result, "node n1 (LIF) has a time constant of 1e-05 s", "taken as 1e-05 s")
    assert spike_steps(evaluated(result["run"], ONES)) == list(range(20))

    nir.write("stated.nir", charging(1e-5, dt=1e-3))
    message = refusal("import", "stated.nir", "--out", "run")
    assert "stated.nir: the step, 0.001 s, is longer than a time constant of node n1" in message
    assert not Path("run").exists()
    assert spike_steps(evaluated(imported(charging(1e-5, dt=1e-3), "--dt", 1e-6), ONES)) == [6, 13]


def metadata_of(node):
    """Of it and of all within it, as plain values with their kinds."""

    def plain(value):
        if isinstance(value, dict):
            return {key: plain(item) for key, item in value.items()}
        return np.asarray(value).dtype.kind, np.asarray(value).tolist()

    inner = {name: metadata_of(part) for name, part in getattr(node, "nodes", {}).items()}
    return plain(node.metadata), inner


def test_all_metadata_survives_two_round_trips():
    block = chain([1], lif(1))
    graph = chain([1], weights(0.3), block)
    graph.metadata = {
        "dt": np.float32(1e-3),
        "author": "Zoë",
        "classes": ["cat", "dog"],
        "training": {"epochs": 20, "shuffled": True, "loss": np.array([[0.5, 0.1]])},
        "mask": np.array([True, False]),
        "nodes": {"type": "no node"},
    }
    for index, node in enumerate([*graph.nodes.values(), *block.nodes.values()]):
        node.metadata = {"index": index, "empty": {}, "none": np.zeros(0)}
    nir.write(path := "graph.nir", graph)
    expected = metadata_of(nir.read(path))
    for _ in range(2):
        path = exported(neuristor("import", path, "--strict")["run"])
        assert metadata_of(nir.read(path)) == expected


def test_metadata_that_cannot_be_kept_is_named_and_never_altered():
    result = importing(charging(dt=1e-3, pole=1j, seed=2**60 + 1, rate=0.5))
    warning(result, "/node/metadata/pole, /node/metadata/seed")
    assert nir.read(exported(result["run"])).metadata == {"dt": 1e-3, "rate": 0.5}


def test_a_file_may_set_how_samples_are_shown_but_may_name_no_other_file():
    result = importing(charging(dt=1e-3, neuristor={"data.input": '"other.npy"'}))
    warning(result, "data.input", "ignored")
    nir.write("bad.nir", charging(dt=1e-3, neuristor={"simulation.steps": "0"}))
    assert "bad.nir: in its metadata" in refusal("import", "bad.nir")


def assert_round_trips_keep_the_classes(run, data):
    trained = neuristor("eval", run, "--data", data)
    assert len(set(trained["classes"])) > 1
    for _ in range(2):
        path = exported(run)
        assert isinstance(nir.read(path), nir.NIRGraph)
        run = neuristor("import", path, "--strict")["run"]
        again = neuristor("eval", run, "--data", data)
        assert (again["accuracy"], again["classes"]) == (trained["accuracy"], trained["classes"])
    return run


LIF = ("neuron.kind=lif", "lif.capacitance_nF=2", "train.logit_per_mV=0.05")


def test_memprop_lif_keeps_its_accuracy():
    run = neuristor("train", "memprop-lif", *settings("data.samples=500", "train.epochs=2"))["run"]
    trained = neuristor("eval", run)
    graph = neuristor("import", exported(run), "--strict")["run"]
    again = neuristor("eval", graph, "--data", trained["data"], "--samples", 500)
    assert trained["accuracy"] > 0.4
    assert (again["accuracy"], again["classes"]) == (trained["accuracy"], trained["classes"])


@pytest.mark.parametrize(("steps", "step_us", "every"), [(40, 50, 10), (23, 130, 7), (9, 700, 100)])
def test_a_network_keeps_its_steps_and_its_injections(tiny, steps, step_us, every):
    timing = (f"steps={steps}", f"step_us={step_us}", f"inject_every_steps={every}")
    run = neuristor("train", tiny, *settings(*LIF, *(f"simulation.{key}" for key in timing)))["run"]
    assert_round_trips_keep_the_classes(run, "data")


def test_a_network_keeps_the_scaling_and_the_labels_of_its_table(tiny):
    random = np.random.default_rng(1)
    labels = random.integers(3, size=300)
    rows = 1000 + 50 * (np.eye(3)[labels] + 0.3 * random.normal(size=(300, 3)))
    lines = (
        f"{a},{b},{c},{('ant', 'bee', 'cat')[y]}\n"
        for (a, b, c), y in zip(rows, labels, strict=True)
    )
    Path("table.csv").write_text("a,b,c,label\n" + "".join(lines))
    recipe = settings(*LIF, "network.layers=3,9,3", "data.test_fraction=0.3")
    run = neuristor("train", tiny, "--data", "table.csv", *recipe)["run"]
    graph = assert_round_trips_keep_the_classes(run, "table.csv")

    header, *cells = (line.split(",")[::-1] for line in Path("table.csv").read_text().split())
    Path("turned.csv").write_text("\n".join(map(",".join, [header, *cells[::-1]])))
    turned = neuristor("eval", graph, "--data", "turned.csv")
    assert (turned["samples"], turned["accuracy"]) == (90, neuristor("eval", run)["accuracy"])
    warning(turned, "left 210 of 300 samples out")


def test_a_network_keeps_the_frames_that_it_makes_of_events(tiny):
    make_class_folders("events", striped_samples(60), striped_samples(40, seed=2))
    write(
        "events.toml", Path(tiny).read_text().replace('data.path = "data"', 'data.kind = "events"')
    )
    frames = ("events.bin_ms=2.5", "events.pool=9", "events.full_count=8", "network.layers=32,9,4")
    run = neuristor("train", "events.toml", "--data", "events", *settings(*LIF, *frames))["run"]
    graph = assert_round_trips_keep_the_classes(run, "events")
    unclipped = neuristor("eval", graph, "--data", "events", "--set", "graph.clips_counts=false")
    assert unclipped["classes"] != neuristor("eval", run)["classes"]
