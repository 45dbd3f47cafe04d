"""Measures the manual's main tables of accuracy and cost.

Trainings and sweeps that are already in the folder are not made again.
"""

import argparse
import sys
from pathlib import Path

from contests.harness import Program
from manual.tables import publish
from studies import accuracy, chips, cores
from studies.study import SOURCES, LackingSourceError, Study

TABLES = {
    "ideal-tiles": accuracy.ideal_tiles,
    "typical-cells": accuracy.typical_cells,
    "mitigations": accuracy.mitigations,
    "word-lengths": accuracy.word_lengths,
    "retuning": accuracy.retuning,
    "little-energy": chips.little_energy,
    "in-a-kit": chips.in_a_kit,
    "explored": chips.explored,
    "three-designs": chips.three_designs,
    "design-ratios": chips.design_ratios,
    "cores": cores.cores,
    "with-the-router": cores.with_the_router,
    "in-lockstep": cores.in_lockstep,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path)
    parser.add_argument("folder", type=Path)
    parser.add_argument("tables", nargs="*", help=", ".join(TABLES))
    for source in SOURCES:
        parser.add_argument(f"--{source}", dest=source, type=lambda path: Path(path).resolve())
    given = parser.parse_intermixed_args()
    if unknown := set(given.tables) - set(TABLES):
        parser.error(f"no table {', '.join(unknown)}; there are: {', '.join(TABLES)}")
    given.folder.mkdir(parents=True, exist_ok=True)
    sources = {source: getattr(given, source) for source in SOURCES}
    study = Study(Program(given.program.resolve(), given.folder), sources)
    for name in given.tables or TABLES:
        try:
            header, *rows = TABLES[name](study)
        except LackingSourceError as source:
            print(f"{name} is left as it is, since it needs --{source}", file=sys.stderr)
        else:
            publish(name, header, rows)


if __name__ == "__main__":
    main()
