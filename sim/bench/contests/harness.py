"""What the contests share: calling the program, taking turns, and a row of the table."""

import json
import os
import shlex
import statistics
import subprocess
import sys
import time
import tomllib
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

THREADS = len(os.sched_getaffinity(0))
ROUNDS = 5

Json = dict[str, Any]


@dataclass(frozen=True)
class Program:
    path: Path
    folder: Path
    """Where it runs."""
    environment: Mapping[str, str] = field(default_factory=dict)

    def words(self, line: str) -> list[str]:
        return [str(self.path), *shlex.split(line), "--json"]

    def __call__(self, line: str, may_fail: bool = False) -> Json:
        """With `may_fail`, a failed check is a result too."""
        result: Json = json.loads(self.launch(self.words(line), may_fail).stdout)
        return result

    def native(self, *arguments: str) -> Json:
        """The measurements that only C++ can make."""
        words = [str(self.path.with_name("neuristor_bench")), *arguments]
        result: Json = json.loads(self.launch(words).stdout)
        return result

    def launch(self, words: list[str], may_fail: bool = False) -> subprocess.CompletedProcess[str]:
        environment = {**os.environ, **self.environment}
        done = subprocess.run(
            words, cwd=self.folder, env=environment, capture_output=True, text=True
        )
        if done.returncode not in (0, int(may_fail)):
            sys.exit(f"{shlex.join(words)} failed:\n{done.stderr}")
        return done

    def experiment(self, run: str) -> Json:
        return tomllib.loads((self.folder / run / "experiment.toml").read_text())


@dataclass(frozen=True)
class Row:
    work: str
    ours: str
    beside: str
    ratio: float
    agreement: str = ""

    def cells(self) -> tuple[str, ...]:
        return self.work, self.ours, self.beside, f"{self.ratio:.3g}", self.agreement


def seconds(work: Callable[[], object]) -> float:
    start_s = time.perf_counter()
    work()
    return time.perf_counter() - start_s


def take_turns(
    contestants: Mapping[str, Callable[[], float]], rounds: int = ROUNDS
) -> dict[str, float]:
    """Each one's median figure. They take turns, so that a busy machine slows them all."""
    figures = [{name: measure() for name, measure in contestants.items()} for _ in range(rounds)]
    return {name: statistics.median(turn[name] for turn in figures) for name in contestants}


def agreement(what: str, error: float, limit: float) -> str:
    """Ends the benchmark if the two do not compute the same thing."""
    if not error <= limit:
        sys.exit(f"{what} differ by {error:.2g}, and the limit is {limit:g}")
    return f"{what} to {error:.0e}"
