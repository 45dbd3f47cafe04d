"""A run folder, and what can be asked of it."""

import json
import tomllib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from neuristor._native import Error
from neuristor.arrays import classes_of, input_file, labels
from neuristor.program import Place, Result, Settings, command, value_text

Level = Literal["float", "crossbar", "fixed", "rtl"]
Samples = int | Literal["all"] | None


@dataclass(frozen=True)
class Evaluation:
    accuracy: float | None
    """None without labels, or after a mismatch in the first sample."""
    classes: NDArray[np.int64]
    """When it streams, those of each sample's steps in turn; details["steps"] counts them."""
    output: NDArray[np.float32] | None
    """Of an imported graph that was given x: steps by outputs, or samples by those."""
    details: Result
    labels: list[str] = field(default_factory=list)
    """Each of `classes`, as the run's data names it."""


def _targets(given: NDArray[Any], result: Result) -> NDArray[np.int64]:
    """The right answers, in the order of the result's classes. A step with no label has -1."""
    steps = result.get("steps")
    if given.ndim == 1:
        classes = classes_of(given, result.get("class_names", []))
        return classes if steps is None else np.repeat(classes[: len(steps)], steps)
    if steps is None or given.shape[1] < max(steps):
        raise Error("y has labels by step, which needs simulation.streaming and one for each step")
    return np.concatenate([row[:count] for row, count in zip(given, steps, strict=False)])


class Run:
    """Each method takes `settings`, which last for that call; those of map() are kept."""

    def __init__(self, path: Place, *, threads: int | None = None, quiet: bool = False) -> None:
        self.path = Path(path).absolute()
        self.threads = threads
        self.quiet = quiet
        if not (self.path / "run.json").exists():
            raise Error(f"{path}: not a run folder: it has no run.json")

    def __repr__(self) -> str:
        return f"Run({str(self.path)!r})"

    @property
    def experiment(self) -> dict[str, Any]:
        """Every setting, by section."""
        return tomllib.loads((self.path / "experiment.toml").read_text(encoding="utf-8"))

    @property
    def results(self) -> Result:
        """Of the command that made the run."""
        results: Result = json.loads((self.path / "results.json").read_text(encoding="utf-8"))
        return results

    def evaluate(
        self,
        level: Level = "float",
        x: ArrayLike | None = None,
        y: ArrayLike | None = None,
        *,
        samples: Samples = None,
        dt_s: float | None = None,
        settings: Settings | None = None,
    ) -> Evaluation:
        """On x, with the labels y if they are known, or else on the run's own test samples."""
        given = None if y is None else labels(y, "y", self._takes_sequences())
        if given is not None and (x is None or np.shape(x)[:1] != given.shape[:1]):
            raise Error(f"y has {len(given)} labels, and x must have as many samples")
        result = self._ask("eval", settings, x, level=level, samples=samples, dt=dt_s)
        found = np.array(result.pop("classes", []), dtype=np.int64)
        accuracy = result.get("accuracy")
        if given is not None and len(found) > 0:
            expected = _targets(given, result)[: len(found)]
            accuracy = float(np.mean((found == expected)[expected >= 0]))
        output = np.array(result.pop("output"), dtype=np.float32) if "output" in result else None
        return Evaluation(accuracy, found, output, result, result.pop("labels", []))

    def map(self, settings: Settings | None = None) -> Result:
        """Programs the tiles anew."""
        return self._ask("map", settings)

    def verify(
        self,
        x: ArrayLike | None = None,
        *,
        samples: Samples = None,
        waves: Place | None = None,
        settings: Settings | None = None,
    ) -> Result:
        """The RTL against the golden model. It passed if result["mismatches"] is 0."""
        return self._ask("verify", settings, x, samples=samples, waves=waves)

    def cost(
        self,
        x: ArrayLike | None = None,
        *,
        samples: Samples = None,
        quick: bool = False,
        settings: Settings | None = None,
    ) -> Result:
        return self._ask("cost", settings, x, samples=samples, quick=quick)

    def sweep(
        self,
        over: Mapping[str, Iterable[object]],
        *,
        chips: int = 1,
        level: Level | None = None,
        samples: Samples = None,
        settings: Settings | None = None,
    ) -> list[Result]:
        """The points of the grid. The usual level is crossbar, or fixed if a setting needs it."""
        axes = (
            f"--over={key}={','.join(value_text(v) for v in values)}"
            for key, values in over.items()
        )
        result = self._ask(
            "sweep", settings, None, *axes, chips=chips, level=level, samples=samples
        )
        return list(result["points"])

    def report(self, *, settings: Settings | None = None) -> Path:
        return Path(self._ask("report", settings)["path"])

    def export(
        self,
        to: Literal["nir", "npz", "spice", "rtl", "vectors"],
        out: Place | None = None,
        *,
        force: bool = False,
        settings: Settings | None = None,
    ) -> Path:
        return Path(self._ask("export", settings, to=to, out=out, force=force)["path"])

    def _takes_sequences(self) -> bool:
        return bool(self.experiment.get("data", {}).get("kind") == "sequences")

    def _ask(
        self,
        name: str,
        settings: Settings | None,
        x: ArrayLike | None = None,
        *words: str,
        **options: object,
    ) -> Result:
        with input_file(x, x is not None and self._takes_sequences()) as path:
            options |= {"input": path, "threads": self.threads}
            return command(name, self.path, *words, settings=settings, quiet=self.quiet, **options)
