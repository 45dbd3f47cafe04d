"""Runs each contest against its peer, and prints the ratios as a table.

usage: speed.py BIN_FOLDER [CONTEST ...]
"""

import importlib
import sys
import tempfile
from pathlib import Path

from contests.harness import THREADS, Program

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


def main(programs: Path, names: list[str]) -> None:
    if unknown := set(names) - set(CONTESTS):
        sys.exit(f"no contest {', '.join(unknown)}; there are: {', '.join(CONTESTS)}")
    print(f"On {THREADS} cores. Each figure is the median of rounds in which all take turns.\n")
    print("| Work | Neuristor | Beside | Ratio | Agreement |\n|---|---|---|---|---|")
    for name in names or CONTESTS:
        with tempfile.TemporaryDirectory() as folder:
            program = Program(programs / "neuristor", Path(folder))
            for row in importlib.import_module(f"contests.{name}").rows(program):
                print(row, flush=True)


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve(), sys.argv[2:])
