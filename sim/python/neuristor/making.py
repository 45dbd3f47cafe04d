"""The ways to a new run."""

import tempfile
from collections.abc import Mapping, Sequence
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
    weights: Sequence[ArrayLike] | Mapping[str, ArrayLike] | None = None,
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
    each outputs by inputs, are those to start from; with biases, give them by the names that a
    run's weights have. The data is saved beside the run.

    With the setting data.kind="sequences", x is samples by steps by channels, NaN may pad the end
    of a short sample, and y may be samples by steps.
    """
    are_sequences = (settings or {}).get("data.kind") == "sequences"
    folder = Path("runs") if out is None else Path(out).parent
    data = save_data(folder, (x, y), test, are_sequences)
    layout: dict[str, object] = {}
    if hidden is not None:
        found = np.union1d(
            *(labels(part, "y", are_sequences) for part in (y, test[1] if test else y))
        )
        outputs = found.max() + 1 if are_classes(found) or np.ndim(y) == 2 else len(found)
        inputs = int(np.prod(np.shape(x)[2 if are_sequences else 1 :]))
        layout["network.layers"] = [inputs, *hidden, outputs]
    options: dict[str, object] = {"data": data, "out": out, "force": force, "resume": resume}
    with tempfile.TemporaryDirectory(prefix="neuristor-") as scratch:
        named: dict[str, Any] = {}
        if isinstance(weights, Mapping):
            named = {name: numbers(values, name) for name, values in weights.items()}
        elif weights is not None:
            named = {
                f"layers.{layer}.weight": np.atleast_2d(numbers(matrix, f"weights[{layer}]"))
                for layer, matrix in enumerate(weights)
            }
            sizes = [matrix.shape for matrix in named.values()]
            layout["network.layers"] = [sizes[0][1], *(size[0] for size in sizes)]
        if weights is not None:
            np.savez(path := Path(scratch) / "weights.npz", **named)
            options["weights"] = path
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
