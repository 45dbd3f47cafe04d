"""Runs every published system, and writes one table of their figures beside ours.

Runs that are already in the folder are not made again.
"""

import argparse
import json
import os
import statistics
import subprocess
import sys
import tomllib
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from manual.tables import publish

SYSTEMS = Path(__file__).with_name("systems.toml")
COLUMNS = (
    "Experiment",
    "Case",
    "Published",
    "Ours",
    "Data: learnt from, tested on",
    "Seeds",
)

Json = dict[str, Any]


@dataclass(frozen=True)
class Row:
    """systems.toml explains the fields."""

    experiment: str
    figure: str
    command: str = "run"
    case: str = ""
    published: str = ""
    settings: tuple[str, ...] = ()
    data: str = "fashion-mnist"
    seeds: int = 1

    def jobs(self) -> Iterator["Job"]:
        for seed in range(1, self.seeds + 1):
            yield Job(self.command, self.experiment, tuple(self.settings), self.data, seed)


@dataclass(frozen=True)
class Job:
    command: str
    experiment: str
    settings: tuple[str, ...]
    data: str
    seed: int

    @property
    def name(self) -> str:
        return "_".join([self.experiment, *self.settings, f"seed={self.seed}"])

    def run(self, program: str, folder: Path, data_path: Path | None) -> Json:
        record = folder / f"{self.name}.json"
        if not record.exists():
            options = [f"--set={setting}" for setting in self.settings]
            options += [f"--data={data_path}"] if data_path else []
            options += [f"--seed={self.seed}", f"--out={folder / self.name}", "--force", "--json"]
            command = [program, self.command, self.experiment, *options, "--threads=1"]
            done = subprocess.run(command, capture_output=True, text=True)
            if done.returncode != 0:
                raise RuntimeError(f"{self.name}: {done.stderr}")
            record.with_suffix(".part").write_text(done.stdout, encoding="utf-8")
            record.with_suffix(".part").replace(record)
            print(f"done: {self.name}", file=sys.stderr)
        return dict(json.loads(record.read_text(encoding="utf-8")))


def figure_in(result: Any, path: str) -> float:
    for key in path.split("."):
        result = result[key]
    return float(result)


def describe_data(row: Row, result: Json, full_test_sizes: dict[str, int]) -> str:
    making = result.get("learn") or result.get("train") or result
    learnt = making.get("training_samples", making.get("lessons"))
    is_whole = result["samples"] == full_test_sizes.get(row.data, result["samples"])
    caveat = "" if is_whole else "; **not the published set, so not comparable**"
    return f"{row.data}: {learnt:,}, {result['samples']:,}{caveat}"


def cells(row: Row, results: list[Json], full_test_sizes: dict[str, int]) -> list[str]:
    start = [f"`{row.experiment}`", row.case, row.published]
    if not results:
        return [*start, "not run", f"{row.data}: not given", ""]
    figures = [figure_in(result, row.figure) for result in results]
    ours = f"{statistics.mean(figures):.2%}"
    if min(figures) < max(figures):
        ours += f" ({min(figures):.2%} to {max(figures):.2%})"
    data = describe_data(row, results[0], full_test_sizes)
    return [*start, ours, data, str(len(results))]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program")
    parser.add_argument("folder", type=Path)
    systems = tomllib.loads(SYSTEMS.read_text(encoding="utf-8"))
    for name in systems["needs_a_path"]:
        parser.add_argument(f"--{name}", dest=name, type=Path, metavar="PATH")
    arguments = parser.parse_args()
    paths = {name: getattr(arguments, name) for name in systems["needs_a_path"]}
    arguments.folder.mkdir(parents=True, exist_ok=True)

    rows = [Row(**keys) for keys in systems["rows"]]
    jobs = dict.fromkeys(job for row in rows if paths.get(row.data, True) for job in row.jobs())
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        runs = {
            job: pool.submit(job.run, arguments.program, arguments.folder, paths.get(job.data))
            for job in jobs
        }
    lines = []
    for row in rows:
        results = [runs[job].result() for job in row.jobs() if job in runs]
        lines.append(cells(row, results, systems["full_test_sizes"]))
    publish("published", COLUMNS, lines, is_whole=bool(paths["mnist"] and paths["n-mnist"]))


if __name__ == "__main__":
    main()
