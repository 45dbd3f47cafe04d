"""Graphs from the `nir` package, and the program's answer to them."""

import nir
import numpy as np
from conftest import neuristor

DT_S = 1e-4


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


def imported(graph, *options, name="graph"):
    nir.write(f"{name}.nir", graph)
    return neuristor("import", f"{name}.nir", *options)["run"]


def respond(run, x, *options, level="float"):
    np.save("x.npy", x)
    result = neuristor("eval", run, "--level", level, "--input", "x.npy", "--dt", DT_S, *options)
    return np.array(result["output"])
