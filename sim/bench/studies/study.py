"""What the tables share: trained runs, and the data that not every user has."""

import shlex
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from contests.harness import Json, Program

CHIPS = 20
SOURCES = ("mnist", "n-mnist", "spoken-digits", "ecg", "nir", "pdk")


class LackingSourceError(Exception):
    """Names one of SOURCES."""


def interval(point: Json) -> str:
    return f"{100 * point['ci95_low']:.2f} to {100 * point['ci95_high']:.2f}"


def flags(*settings: str) -> str:
    return " ".join(f"--set {setting}" for setting in settings)


@dataclass(frozen=True)
class Study:
    program: Program
    sources: Mapping[str, Path | None]

    def path(self, source: str, inside: str = "") -> str:
        """As a word of a command."""
        if (path := self.sources[source]) is None:
            raise LackingSourceError(source)
        return shlex.quote(str(path / inside))

    def trained(self, experiment: str, *settings: str) -> str:
        """A run with its chip. It is not trained again if the folder has it."""
        run = "-".join((experiment, *settings))
        data = (f"--data {self.path(source)}" for source in SOURCES if source in experiment)
        self.program(f"train {experiment} {' '.join(data)} {flags(*settings)} --out {run} --resume")
        self.program(f"map {run}")
        return run

    def on_chips(self, run: str, level: str, *settings: str, chips: int = CHIPS) -> Json:
        sweep = self.program(f"sweep {run} --chips {chips} --level {level} {flags(*settings)}")
        point: Json = sweep["points"][0]
        return point
