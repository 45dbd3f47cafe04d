"""Parallel paths, nested graphs, delays in loops and batch axes, against their equations."""

import functools

import h5py
import nir
import numpy as np
import pytest
import torch
from conftest import neuristor, warning
from nir_graphs import (
    DT_S,
    LEVELS,
    ONES,
    chain,
    evaluated,
    exported,
    imported,
    importing,
    in_own_folder,  # noqa: F401
    lif,
    normal,
    respond,
    spike_steps,
    weights,
    wired,
)
from torch.nn import functional

IMPULSE = np.eye(24, 1)


def delay(*steps):
    return nir.Delay(DT_S * np.array(steps))


def gain(*factors):
    return nir.Scale(np.array(factors, dtype=float))


def with_skip(inner):
    return wired(["in inner out", "in out"], inner=inner)


def assert_gain_through_export(graph, factor):
    x = normal(4, 1)
    run = imported(graph)
    assert respond(run, x) == pytest.approx(factor * x)
    path = exported(run)
    assert isinstance(nir.read(path), nir.NIRGraph)
    assert respond(neuristor("import", path)["run"], x) == pytest.approx(factor * x)


@pytest.mark.parametrize("depth", [1, 2, 7])
def test_a_skip_around_each_nested_graph_counts(depth):
    block = weights(10)
    for _ in range(depth):
        block = with_skip(block)
    assert_gain_through_export(
        wired(["in block sum out", "in sum"], block=block, sum=weights(1)), 10 + depth + 1
    )


def test_nested_graphs_that_only_pass_their_input_on_are_paths_too():
    wires = {f"wire{index}": wired(["in out"]) for index in range(5)}
    assert_gain_through_export(wired([f"in {name} out" for name in wires], **wires), 5)


def test_paths_multiply_along_a_chain_of_blocks():
    assert_gain_through_export(
        chain([1], *(with_skip(wired(["in out"])) for _ in range(30))), 2**30
    )


def test_an_edge_that_is_listed_again_counts_again_and_says_so():
    graph = wired(["in w out", "in out", "in out", "in out"], w=weights(10))
    warning(importing(graph), "from in to out is listed 3 times")
    assert_gain_through_export(graph, 13)


@pytest.mark.parametrize("level", LEVELS)
def test_a_chain_of_nested_graphs_runs_on_the_core(level):
    result = importing(chain([1], chain([1], weights(0.3)), chain([1], chain([1], lif(1)))))
    assert [node["name"] for node in result["nodes"]] == ["in", "n0.n0", "n1.n0.n0", "out"]
    assert spike_steps(evaluated(result["run"], ONES, level=level)) == [3, 7, 11, 15, 19]


def test_a_bias_in_a_nested_graph_comes_round_its_loop_from_the_first_step():
    back = chain([1], nir.Affine(np.zeros((1, 1)), np.full(1, 3.0)))
    run = imported(wired(["in sum out", "sum back sum"], sum=gain(1), back=back))
    assert respond(run, np.zeros((2, 1))).ravel().tolist() == [3, 3]


def recurrence(terms):
    """The impulse response of y(t) = x(t) + the sum of factor * y(t - lag), for each lag."""
    y = IMPULSE.ravel().copy()
    for step in range(len(y)):
        y[step] += sum(factor * y[step - lag] for lag, factor in terms.items() if lag <= step)
    return y


@pytest.mark.parametrize("steps", [1, 2, 7])
@pytest.mark.parametrize("level", ["float", "crossbar"])
def test_a_loop_takes_just_its_delay(steps, level):
    run = imported(wired(["in sum out", "sum d sum"], sum=weights(1), d=delay(steps)))
    assert respond(run, IMPULSE, level=level).ravel() == pytest.approx(
        recurrence({steps: 1}), abs=1e-4
    )


@pytest.mark.parametrize(
    ("loops", "terms"),
    [
        (["sum d3 half sum"], {3: 0.5}),
        (["sum half d3 sum"], {3: 0.5}),
        (["sum d3 half d2 sum"], {5: 0.5}),
        (["sum d3 d0 sum"], {3: 1}),
        (["sum d0 half sum"], {1: 0.5}),
        (["sum nested half sum"], {4: 0.5}),
        (["sum d2 sum", "sum d3 half sum"], {2: 1, 3: 0.5}),
        (["sum half sum", "sum d3 sum"], {1: 0.5, 3: 1}),
        (["sum half sum", "sum d3 half"], {1: 0.5, 3: 0.5}),
        (["sum half sum", "half d3 sum"], {1: 0.5, 3: 0.5}),
        (["sum sum", "sum d2 half sum"], {1: 1, 2: 0.5}),
    ],
)
def test_each_loop_takes_its_delays_or_else_one_step(loops, terms):
    parts = {f"d{steps}": delay(steps) for steps in (0, 2, 3)}
    parts |= {"sum": gain(1), "half": weights(0.5), "nested": chain([1], delay(4))}
    used = {name: parts[name] for loop in loops for name in loop.split()}
    run = imported(wired(["in sum out", *loops], **used))
    assert respond(run, IMPULSE).ravel() == pytest.approx(recurrence(terms))


def test_each_line_of_a_loop_has_its_own_delay_and_one_of_0_says_so():
    graph = wired(
        ["in sum out", "sum d w sum"], 3, sum=gain(1, 1, 1), d=delay(0, 1, 4), w=gain(2, 2, 2)
    )
    result = importing(graph, "--dt", DT_S)
    warning(result, "node d (Delay) closes a loop")
    expected = np.transpose([recurrence({lag: 2}) for lag in (1, 1, 4)])
    assert (respond(result["run"], IMPULSE.repeat(3, 1)) == expected).all()
    on_tiles = respond(result["run"], IMPULSE.repeat(3, 1), level="crossbar")
    assert on_tiles == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize("seed", range(12))
def test_any_wiring_whose_loops_have_delays_follows_its_equations(seed):
    random = np.random.default_rng(seed)
    names = [f"g{index}" for index in random.permutation(6)]
    factors = dict(zip(names, random.uniform(0.3, 0.8, 6), strict=True))
    links = [(names[random.integers(at)], names[at], 0) for at in range(1, 6)]
    links += [("in", names[0], 0), (random.choice(names), "out", 0)]
    links += [(*random.choice(names, 2), random.integers(1, 5)) for _ in range(4)]
    pairs = np.sort(random.integers(6, size=(4, 2)))
    links += [(names[first], names[later], 0) for first, later in pairs if first < later]
    x = normal(16, 1, seed=seed)

    @functools.cache
    def value(name, step):
        if step < 0 or name == "in":
            return 0 if step < 0 else float(x[step, 0])
        inputs = (value(source, step - lag) for source, target, lag in links if target == name)
        return factors.get(name, 1) * sum(inputs)

    nodes = {name: gain(factor) for name, factor in factors.items()}
    nodes |= {f"d{at}": delay(lag) for at, (_, _, lag) in enumerate(links) if lag}
    paths = [f"{a} d{at} {b}" if lag else f"{a} {b}" for at, (a, b, lag) in enumerate(links)]
    expected = [value("out", step) for step in range(16)]
    assert respond(imported(wired(paths, **nodes)), x).ravel() == pytest.approx(expected, abs=1e-4)


def test_a_delay_follows_the_step_and_says_when_it_is_rounded():
    result = importing(wired(["in sum out", "sum d sum"], sum=gain(1), d=delay(2.4)), "--dt", DT_S)
    warning(result, "node d (Delay)", "0.00024 s", "rounded to 0.0002 s")
    finer = evaluated(result["run"], IMPULSE, "--dt", 0.4 * DT_S)
    assert (spike_steps(finer), finer["warnings"]) == ([0, 6, 12, 18], [])


@pytest.mark.parametrize("level", LEVELS)
@pytest.mark.parametrize("batch", [[4], [20, 4]])
def test_a_batch_axis_is_dropped_and_says_so(batch, level):
    result = importing(chain([*batch, 1], weights(0.3), lif(1)))
    warning(result, "node in (Input)", "batch", "of the shape [1]")
    assert spike_steps(evaluated(result["run"], ONES, level=level)) == [3, 7, 11, 15, 19]


@pytest.mark.parametrize("batch", [1, 2, 5])
@pytest.mark.parametrize("stored_shape", [True, False])
def test_a_batch_of_images_is_flattened_as_pytorch_does_and_exports_without_it(batch, stored_shape):
    x, kernel, dense = normal(3, 2, 6, 6), normal(4, 2, 3, 3), normal(5, 64)
    nodes = [
        nir.Conv2d((6, 6), kernel, 1, 0, 1, 1, np.zeros(4)),
        nir.Flatten(np.array([batch, 4, 4, 4]), start_dim=1, end_dim=3),
        nir.Linear(dense),
    ]
    nir.write("graph.nir", chain([batch, 2, 6, 6], *nodes))
    if not stored_shape:
        with h5py.File("graph.nir", "a") as file:
            del file["node/nodes/n1/input_type"]
    run = neuristor("import", "graph.nir")["run"]
    expected = functional.conv2d(torch.tensor(x), torch.tensor(kernel)).flatten(1).numpy() @ dense.T
    assert respond(run, x) == pytest.approx(expected, abs=1e-3)
    assert nir.read(exported(run)).input_type["in"].tolist() == [2, 6, 6]
