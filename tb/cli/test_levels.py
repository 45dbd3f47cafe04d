"""Each network goes through every level that `describe` says it has."""

import nir
import numpy as np
import pytest
from browser import opened, plots
from conftest import invoke, neuristor, settings
from nir_graphs import (
    DT_S,
    LEVELS,
    ONES,
    chain,
    evaluated,
    exported,
    imported,
    lif,
    normal,
    spike_steps,
    weights,
)

LIF = settings("neuron.kind=lif", "lif.capacitance_nF=2")


def test_describe_gives_each_population_and_projection():
    result = neuristor("describe", "quickstart", *settings("network.layers=784,50,10"))
    assert [(each["model"], each["size"]) for each in result["populations"]] == [
        ("input", 784),
        ("mif", 50),
        ("mif", 10),
    ]
    assert [each["weights"] for each in result["projections"]] == [784 * 50, 500]


def test_describe_follows_a_graph_through_its_loop(own_folder):
    nodes = {"w": weights(1), "n": lif(1), "back": weights(0.5)}
    nodes |= {"in": nir.Input(np.array([1])), "out": nir.Output(np.array([1]))}
    edges = [("in", "w"), ("w", "n"), ("n", "back"), ("back", "n"), ("n", "out")]
    result = neuristor("describe", imported(nir.NIRGraph(nodes, edges, type_check=False)))
    assert {(each["source"], each["target"], each["kind"]) for each in result["projections"]} == {
        ("in", "n", "dense"),
        ("n", "n", "dense"),
        ("n", "out", "direct"),
    }
    assert result["levels"]["rtl"]["supported"]


@pytest.mark.parametrize(
    "changes",
    [["neuron.hidden_kind=relu"], ["neuron.kind=lif", "lif.leak_uA=0.01"], ["neuron.kind=linear"]],
)
def test_a_level_refuses_a_network_just_where_describe_says(tiny, changes):
    result = neuristor("run", tiny, *settings(*changes))
    assert result["cost"]["analog"]["energy_uJ"] > 0
    for level, answer in neuristor("describe", result["run"])["levels"].items():
        done = invoke("eval", result["run"], "--level", level)
        assert (done.returncode == 0) == answer["supported"] == (level in ("float", "crossbar"))
        assert answer["reason"] in done.stderr


def test_a_lif_network_and_its_export_keep_their_answers_in_the_core(tiny):
    result = neuristor("run", tiny, *LIF, "--set=cost.gate_cycles=2000")
    assert result["accuracy"]["float"] > 0.9
    assert result["agreement_with_float"]["fixed"] >= 0.98
    assert result["verify"]["mismatches"] == 0
    assert result["cost"]["digital"]["parts"]["neurons"]["energy_uJ"] > 0

    again = neuristor("import", exported(result["run"]), "--data=data")["run"]
    in_core = neuristor("eval", again, "--level=rtl", "--samples=all")
    assert in_core["verify"]["mismatches"] == 0
    assert in_core["accuracy"] == pytest.approx(result["accuracy"]["float"], abs=0.02)


@pytest.mark.parametrize("filters", [1, 2])
def test_filters_before_the_neurons_follow_their_equations_at_each_level(own_folder, filters):
    leak, weight = 0.25, 0.47
    states, v, expected = np.zeros(filters), 0, []
    for step in range(len(ONES)):
        x = weight
        for index in range(filters):
            x = states[index] = states[index] + leak * (x - states[index])
        v = 0.9 * v + x
        if v > 1:
            expected, v = [*expected, step], 0
    smooth = [nir.LI(np.array([DT_S / leak]), np.ones(1), np.zeros(1)) for _ in range(filters)]
    run = imported(chain([1], weights(weight), *smooth, lif(1)))
    for level in LEVELS:
        assert spike_steps(evaluated(run, ONES, "--dt", DT_S, level=level)) == expected, level


def test_a_graph_that_the_core_cannot_run_has_a_cost_without_it(own_folder):
    run = imported(chain([3], nir.Linear(normal(4, 3)), nir.LI(np.ones(4), np.ones(4), normal(4))))
    assert {"analog", "digital"} & neuristor("cost", run).keys() == {"analog"}


def test_the_report_traces_the_same_neurons_of_a_convolution_in_the_rtl(tiny):
    convolved = settings("network.layers=16,3,4", "network.kernels=3,0", "train.epochs=1")
    with opened(neuristor("run", tiny, *convolved)["report"]) as page:
        traces = plots(page)["Membrane, layer 0"]["series"]
    assert np.ptp([point["y"] for point in traces["fixed"]]) > 10
    assert traces["RTL"] == traces["fixed"]


def test_a_synapse_of_its_own_node_spikes_in_every_third_step(own_folder):
    """The current is 0.6 (1 - 2^-n), and the membrane keeps half of itself and adds that."""
    synapse = nir.LI(np.array([2 * DT_S]), np.ones(1), np.zeros(1))
    run = imported(chain([1], weights(0.6), synapse, lif(1, decay=0.5)))
    for level in LEVELS:
        assert spike_steps(evaluated(run, ONES, "--dt", DT_S, level=level)) == [*range(4, 20, 3)]
