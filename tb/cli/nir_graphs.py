"""Graphs from the `nir` package, and the program's answer to them."""

import itertools

import nir
import numpy as np
import pytest
from conftest import neuristor

DT_S = 1e-4
LEVELS = ["float", "crossbar", "fixed", "rtl"]
ONES = np.ones((20, 1))


@pytest.fixture(autouse=True)
def in_own_folder(tmp_path, monkeypatch):
    """For every test of a module that imports it."""
    monkeypatch.chdir(tmp_path)


def normal(*shape, seed=0):
    return np.random.default_rng([seed, *shape]).normal(size=shape).astype(np.float32)


def spikes(*shape):
    return (normal(*shape) > 0.5).astype(np.float32)


def weights(*rows):
    return nir.Linear(np.array(rows, dtype=float, ndmin=2))


def wired(paths, size=1, **nodes):
    """Each path, such as "in a out", is a run of edges."""
    nodes |= {"in": nir.Input(np.array([size])), "out": nir.Output(np.array([size]))}
    edges = [edge for path in paths for edge in itertools.pairwise(path.split())]
    return nir.NIRGraph(nodes, edges, type_check=False)


def chain(shape, *nodes):
    named = {"in": nir.Input(np.array(shape))} | {f"n{i}": node for i, node in enumerate(nodes)}
    named["out"] = nir.Output(np.array([1]))  # Real files have wrong shapes here too.
    return nir.NIRGraph(named, list(zip(named, list(named)[1:], strict=False)), type_check=False)


def lif(size, decay=0.9, threshold=1.0, reset=0.0, rest=0.0):
    """With a gain of 1 from its input."""
    decay, threshold, reset, rest = (
        np.broadcast_to(v, size) * 1.0 for v in (decay, threshold, reset, rest)
    )
    return nir.LIF(DT_S / (1 - decay), 1 / (1 - decay), rest, threshold, reset)


def importing(graph, *options, name="graph"):
    nir.write(f"{name}.nir", graph)
    return neuristor("import", f"{name}.nir", *options)


def imported(graph, *options, name="graph"):
    return importing(graph, *options, name=name)["run"]


def exported(run, *options):
    return neuristor("export", run, "--to", "nir", "--force", *options)["path"]


def evaluated(run, x, *options, level="float"):
    np.save("x.npy", x)
    return neuristor("eval", run, "--level", level, "--input", "x.npy", *options)


def spike_steps(result):
    return np.flatnonzero(result["output"]).tolist()


def respond(run, x, *options, level="float"):
    return np.array(evaluated(run, x, "--dt", DT_S, *options, level=level)["output"])
