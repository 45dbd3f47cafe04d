"""Writes the table of docs/reference/levels.md from what the program says of each bundled experiment."""

import argparse
import json
import re
import subprocess
import sys
from collections import defaultdict
from pathlib import Path

from flows import RTL

ROOT = RTL.parent
PAGE = ROOT / "docs/reference/levels.md"
LEVELS = ("float", "crossbar", "fixed", "rtl")


def cells_of(program: Path, experiment: str) -> tuple[str, ...]:
    command = [str(program), "describe", experiment, "--json"]
    levels = json.loads(subprocess.check_output(command))["levels"]
    reasons = (levels[level]["reason"].partition(", so ")[0] for level in LEVELS)
    marks = ("yes" if levels[level]["supported"] else "no" for level in LEVELS)
    return (*marks, next(filter(None, reasons), ""))


def table(program: Path) -> str:
    alike: defaultdict[tuple[str, ...], list[str]] = defaultdict(list)
    for name in sorted(path.stem for path in (ROOT / "sim/experiments").glob("*.toml")):
        alike[cells_of(program, name)].append(name)
    rows = [("Experiments", *(f"`{level}`" for level in LEVELS), "Why not"), ("---",) * 6]
    for cells in sorted(alike, key=lambda cells: (cells.count("no"), cells)):
        rows.append((", ".join(alike[cells]), *cells))
    return "".join(f"| {' | '.join(row)} |\n" for row in rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path)
    parser.add_argument("--check", action="store_true", help="only say whether it is stale")
    options = parser.parse_args()
    old = PAGE.read_text()
    between = re.compile(r"(?<=<!-- table -->\n).*(?=<!-- end of table -->)", re.DOTALL)
    new = between.sub(f"\n{table(options.program)}\n", old)
    if not options.check:
        PAGE.write_text(new)
    elif new != old:
        sys.exit(f"{PAGE} is stale; run: make levels")


if __name__ == "__main__":
    main()
