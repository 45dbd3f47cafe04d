"""The ways to a new run."""

import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from neuristor.arrays import Labelled, are_classes, labels, numbers, save_data
from neuristor.program import Place, Settings, command
from neuristor.runs import Run


def _make(name: str, source: Place, threads: int | None, quiet: bool, **options: Any) -> Run:
    result = command(name, source, threads=threads, quiet=quiet, **options)
    return Run(result["run"], threads=threads, quiet=quiet)


def run(
    experiment: Place,
    *,
    data: Place | None = None,
    samples: int | None = None,
    settings: Settings | None = None,
    out: Place | None = None,
    force: bool = False,
    resume: bool = False,
    threads: int | None = None,
    quiet: bool = False,
) -> Run:
    """The whole flow of a bundled experiment or a TOML file."""
    options = {"data": data, "samples": samples, "out": out, "force": force, "resume": resume}
    return _make("run", experiment, threads, quiet, settings=settings, **options)


def train(
    x: ArrayLike,
    y: ArrayLike,
    *,
    test: Labelled | None = None,
    hidden: Sequence[int] | None = None,
    weights: Sequence[ArrayLike] | None = None,
    experiment: Place = "quickstart",
    settings: Settings | None = None,
    out: Place | None = None,
    force: bool = False,
    resume: bool = False,
    threads: int | None = None,
    quiet: bool = False,
) -> Run:
    """Trains on the samples x and their labels y, and programs the tiles.

    Without `test`, a fifth is held out. `hidden` gives the sizes of the hidden layers. `weights`,
    each outputs by inputs, are those to start from. The data is saved beside the run.
    """
    data = save_data(Path("runs") if out is None else Path(out).parent, (x, y), test)
    layout: dict[str, object] = {}
    if hidden is not None:
        found = np.union1d(labels(y, "y"), labels(test[1] if test else y, "y"))
        outputs = found.max() + 1 if are_classes(found) else len(found)
        layout["network.layers"] = [np.size(x) // np.size(y), *hidden, outputs]
    options: dict[str, object] = {"data": data, "out": out, "force": force, "resume": resume}
    with tempfile.TemporaryDirectory(prefix="neuristor-") as folder:
        if weights is not None:
            named: dict[str, Any] = {
                f"layers.{layer}.weight": np.atleast_2d(numbers(matrix, f"weights[{layer}]"))
                for layer, matrix in enumerate(weights)
            }
            np.savez(path := Path(folder) / "weights.npz", **named)
            options["weights"] = path
            sizes = [matrix.shape for matrix in named.values()]
            layout["network.layers"] = [sizes[0][1], *(size[0] for size in sizes)]
        made = _make(
            "train", experiment, threads, quiet, settings={**layout, **(settings or {})}, **options
        )
    made.map()
    return made


def import_nir(
    path: Place,
    *,
    dt_s: float | None = None,
    settings: Settings | None = None,
    out: Place | None = None,
    force: bool = False,
    threads: int | None = None,
    quiet: bool = False,
) -> Run:
    return _make("import", path, threads, quiet, settings=settings, dt=dt_s, out=out, force=force)
