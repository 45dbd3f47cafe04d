"""Runs each contest against its peer, and prints the ratios as tables.

usage: speed.py BIN_FOLDER [CONTEST ...]

A run of all the contests also writes the tables into the manual.
"""

import importlib
import re
import sys
import tempfile
from pathlib import Path

from contests.harness import THREADS, Program
from manual.tables import publish

CONTESTS = (
    "training",
    "recurrent",
    "error_triggered",
    "stdp",
    "tiles",
    "lockstep",
    "wires",
    "instruction_sets",
    "growth",
    "busy_machine",
)

HEADER = ("Work", "Neuristor", "Beside", "Ratio", "Agreement")


def processor() -> tuple[object, ...]:
    facts = dict(re.findall(r"^(.+?)\s*: (.*)", Path("/proc/cpuinfo").read_text(), re.MULTILINE))
    vectors = next((name for name in ("avx512f", "avx2") if name in facts.get("flags", "")), "")
    return facts.get("model name", ""), facts.get("cpu family", ""), vectors, THREADS


def main(programs: Path, names: list[str]) -> None:
    if unknown := set(names) - set(CONTESTS):
        sys.exit(f"no contest {', '.join(unknown)}; there are: {', '.join(CONTESTS)}")
    publish("speed-machine", ("Processor", "Family", "Vectors", "Cores"), [processor()], not names)
    for name in names or CONTESTS:
        with tempfile.TemporaryDirectory() as folder:
            program = Program(programs / "neuristor", Path(folder))
            rows = [
                row.cells() for row in importlib.import_module(f"contests.{name}").rows(program)
            ]
        columns = len(HEADER) if any(row[-1] for row in rows) else len(HEADER) - 1
        publish(f"speed-{name}", HEADER[:columns], [row[:columns] for row in rows], not names)


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve(), sys.argv[2:])
