"""Graphs that are no chain, on tiles and in the core, against worked cases and the float level."""

import nir
import numpy as np
import pytest
from conftest import refusal, settings, warning
from nir_graphs import (
    DT_S,
    LEVELS,
    ONES,
    chain,
    evaluated,
    imported,
    importing,
    in_own_folder,  # noqa: F401
    lif,
    respond,
    spike_steps,
    spikes,
    weights,
    wired,
)

# Every graph of a test then runs on one build of the core.
ROOMY = settings("core.fitted=false")


def halving():
    """Given 0.6 in every step, it goes 0.6, 0.9, 1.05."""
    return lif(1, decay=0.5)


@pytest.mark.parametrize("level", LEVELS)
def test_a_neuron_that_excites_itself_never_stops(level):
    graph = wired(["in w n out", "n back n"], w=weights(0.6), n=halving(), back=weights(0.5))
    assert spike_steps(evaluated(imported(graph, *ROOMY), ONES, level=level)) == [*range(2, 20)]


@pytest.mark.parametrize("level", LEVELS)
def test_a_loop_that_only_a_bias_drives_spikes(level):
    bias = nir.Affine(np.zeros((1, 1)), np.full(1, 0.6))
    graph = wired(["in out", "w n back w", "n out"], w=bias, n=halving(), back=weights(1))
    output = respond(imported(graph, *ROOMY), ONES, level=level).ravel()
    assert output == pytest.approx(1 + (np.arange(20) % 3 == 2), abs=0.02)


@pytest.mark.parametrize("level", LEVELS)
def test_each_output_has_its_own_values(level):
    probe = nir.Output(np.array([1]))
    graph = wired(["in w n out", "w probe"], w=weights(0.6), n=halving(), probe=probe)
    result = evaluated(imported(graph, *ROOMY), ONES, level=level)
    assert spike_steps(result) == [*range(2, 20, 3)]
    assert result["outputs"]["out"] == result["output"]
    assert np.ravel(result["outputs"]["probe"]) == pytest.approx([0.6] * 20, abs=0.01)


def test_a_guess_at_the_output_that_gives_the_class_says_so():
    graph = wired(["in w a", "w b"], w=weights(1), a=nir.Output([1]), b=nir.Output([1]))
    del graph.nodes["out"]
    warning(importing(graph), "class")


@pytest.mark.parametrize("level", LEVELS)
def test_a_padded_kernel_meets_only_its_middle_of_one_pixel(level):
    kernel = nir.Conv2d((1, 1), np.full((1, 1, 3, 3), 0.3), 1, 1, 1, 1, np.zeros(1))
    graph = chain([1, 1, 1], kernel, nir.IF(np.ones((1, 1, 1)), np.ones((1, 1, 1))))
    run = imported(graph, *ROOMY)
    assert spike_steps(evaluated(run, ONES, level=level)) == [3, 7, 11, 15, 19]


@pytest.mark.parametrize("level", LEVELS)
def test_a_skip_and_a_delay_add_up(level):
    """`a` spikes in 2, 5, 8, ..., and `b` only when such a spike arrives, 4 steps later."""
    graph = wired(
        ["in wa a d wb b out", "in skip b"],
        wa=weights(0.6),
        a=halving(),
        d=nir.Delay(np.full(1, 4 * DT_S)),
        wb=weights(0.7),
        skip=weights(0.3),
        b=halving(),
    )
    run = imported(graph, "--dt", DT_S, *ROOMY)
    assert spike_steps(evaluated(run, ONES, level=level)) == [6, 9, 12, 15, 18]


def random_graph(random):
    """Four populations with skips, loops, delays and biases. It has five inputs."""
    sizes = {"in": 5} | {f"p{index}": random.integers(2, 8) for index in range(4)}
    names = list(sizes)
    links = [(names[random.integers(at)], names[at], 0) for at in range(1, 5)]
    links += [("p2", "p3", 0), ("p1", "p1", 0)]
    links += [(*random.choice(names[1:], 2), random.integers(1, 4)) for _ in range(3)]
    nodes = {name: lif(sizes[name], random.uniform(0.5, 0.9, sizes[name])) for name in names[1:]}
    paths = ["p3 out"]
    for at, (source, target, lag) in enumerate(links):
        matrix = random.normal(0.15, 0.5, (sizes[target], sizes[source]))
        nodes[f"w{at}"] = nir.Affine(matrix, random.uniform(0, 0.1, sizes[target]))
        steps = [f"w{at}"]
        if lag:
            nodes[f"d{at}"] = nir.Delay(random.integers(lag + 1, size=sizes[source]) * DT_S)
            steps.insert(0, f"d{at}")
        paths.append(" ".join([source, *steps, target]))
    graph = wired(paths, 5, **nodes)
    graph.nodes["out"] = nir.Output(np.array([sizes["p3"]]))
    return graph


def random_convolutions(random):
    """Two, with any stride and padding, a pool after the first, and a dense layer."""
    side, taps, padding = 4 * random.integers(2, 4), random.integers(1, 4), random.integers(2)
    stride, channels = random.integers(1, 3), random.integers(2, 6)
    pool = random.choice([nir.SumPool2d, nir.AvgPool2d])(*np.array([[2, 2], [2, 2], [0, 0]]))
    first = random.normal(0.1, 0.3, (channels, 2, 3, 3))
    second = random.normal(0.2, 0.3, (3, channels, taps, taps))
    last_side = (side // 2 + 2 * padding - taps) // stride + 1
    gains = np.geomspace(0.1, 1, 4)[:, None] / last_side**2  # Neither all silent nor all firing.
    return chain(
        [2, side, side],
        nir.Conv2d((side, side), first, 1, 1, 1, 1, random.uniform(0, 0.1, channels)),
        lif((channels, side, side)),
        pool,
        nir.Conv2d((side // 2,) * 2, second, int(stride), int(padding), 1, 1, np.full(3, 0.14)),
        lif((3, last_side, last_side)),
        nir.Flatten(np.array([3, last_side, last_side]), start_dim=0),
        nir.Linear(gains * random.normal(1, 1, (4, 3 * last_side**2))),
        lif(4),
    )


@pytest.mark.parametrize("make", [random_graph, random_convolutions])
@pytest.mark.parametrize("seed", range(8))
def test_the_cores_layers_spike_as_the_nodes_do(make, seed):
    graph = make(np.random.default_rng(seed))
    fine = settings("converters.adc_bits=16", f"core.lanes={[1, 4][seed % 2]}")
    run = imported(graph, "--dt", DT_S, *fine, *ROOMY)
    x = spikes(6, 16, *graph.nodes["in"].input_type["input"])
    expected = respond(run, x)
    assert 0.005 < expected.mean() < 0.995
    assert (respond(run, x, level="crossbar") == expected).all()
    fixed = respond(run, x, level="fixed")
    assert np.mean(fixed == expected) > 0.97  # A rounding that moves one spike moves later ones.
    if seed < 2:
        assert (respond(run, x, level="rtl") == fixed).all()


def test_a_loop_gets_the_adc_bits_that_it_needs_and_says_so():
    random = np.random.default_rng(0)
    graph = wired(
        ["in w n last classes out", "n back n"],
        40,
        w=nir.Linear(random.normal(0.2, 0.8, (40, 40))),
        n=lif(40),
        back=nir.Linear(random.normal(0, 0.4, (40, 40))),
        last=nir.Linear(random.normal(0, 0.3, (5, 40))),
        classes=lif(5),
    )
    graph.nodes["out"] = nir.Output(np.array([5]))
    short = settings("simulation.steps=8")
    chosen = importing(graph, *short)
    usual = importing(graph, *short, "--set=converters.adc_bits=10", name="usual")
    assert "converters.adc_bits is" in str(chosen["notes"])
    assert "adc_bits" not in str(usual["notes"])

    x = np.random.default_rng(1).random((400, 8, 40)) < 0.05
    misses = [
        1 - evaluated(result["run"], x * 1.0, level="fixed")["agreement_with_float"]
        for result in (chosen, usual)
    ]
    assert misses[0] <= 0.03
    assert misses[1] > 2 * misses[0]


def test_what_the_core_cannot_do_is_refused_by_its_node():
    inverting = nir.LIF(np.full(1, 2 * DT_S), -np.ones(1), np.zeros(1), np.ones(1))
    run = imported(chain([1], weights(-2), inverting))
    assert spike_steps(evaluated(run, ONES, level="crossbar"))
    message = refusal("eval", run, "--level=fixed", "--input=x.npy")
    assert "n1 (LIF) has a negative gain" in message
