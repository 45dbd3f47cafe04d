"""Merges the regression's coverage, and fails below 100% of lines or 95% of toggles.

A point is covered if any instance of its module, in any variant, reached it. A bit has toggled once
it has both risen and fallen. tb/regress/exclusions.toml lists what cannot be reached, and why.
"""

import argparse
import re
import sys
import tomllib
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

from flows import ROOT

GOALS = {"lines": 1.0, "toggles": 0.95}


@dataclass(frozen=True, order=True)
class Point:
    kind: str
    file: str
    line: int
    column: int
    name: str


@dataclass(frozen=True)
class Exclusion:
    kind: str
    match: str
    why: str

    def covers(self, point: Point) -> bool:
        place = f"{point.file} {point.name}"
        return self.kind == point.kind and re.fullmatch(self.match, place) is not None


def read_points(folder: Path) -> dict[Point, bool]:
    reached: dict[Point, bool] = defaultdict(bool)
    edges: dict[Point, set[str]] = defaultdict(set)
    for path in folder.glob("*.dat"):
        for text, count in re.findall(r"^C '\x01(.*)' (\d+)$", path.read_text(), re.MULTILINE):
            keys = dict(field.split("\x02") for field in text.split("\x01"))
            kind = "toggles" if keys["page"].startswith("v_toggle") else "lines"
            # Newer versions of Verilator count a bit's rises and its falls apart.
            name, *edge = re.split(r":(0->1|1->0)$", keys["o"])
            point = Point(kind, keys["f"], int(keys["l"]), int(keys["n"]), name)
            if edge:
                edges[point].update(edge[:1] if int(count) > 0 else [])
                reached[point] = len(edges[point]) == 2
            else:
                reached[point] |= int(count) >= (2 if kind == "toggles" else 1)
    return reached


def missed_lines(points: list[Point]) -> list[str]:
    """One line for each statement or signal, with its number of points."""
    counts: dict[str, int] = defaultdict(int)
    for point in sorted(points):
        signal = re.sub(r"\[\d+\]", "", point.name)
        counts[f"{point.file}:{point.line} {signal}"] += 1
    return [f"  {place}: {count}" for place, count in counts.items()]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="from `neuristor regress --coverage`")
    folder: Path = parser.parse_args().folder
    reached = read_points(folder)
    if not reached:
        parser.error(f"{folder}: holds no coverage data")
    listed = tomllib.loads((ROOT / "tb/regress/exclusions.toml").read_text(encoding="utf-8"))
    exclusions = [Exclusion(**entry) for entry in listed["exclusion"]]

    summary, details, passes = [], [], True
    for kind, goal in GOALS.items():
        points = [point for point in reached if point.kind == kind]
        missed = [point for point in points if not reached[point]]
        covered = len(points) - len(missed)
        for exclusion in (entry for entry in exclusions if entry.kind == kind):
            left = [point for point in missed if not exclusion.covers(point)]
            details.append(f"excluded {len(missed) - len(left)} {kind}: {exclusion.why}")
            missed = left
        counted = covered + len(missed)
        passes &= covered >= goal * counted
        summary.append(
            f"{kind}: {covered / counted:.2%}, {covered} of {counted}; "
            f"{covered / len(points):.2%} with the {len(points) - counted} that are excluded"
        )
        details += [f"missed {kind}:", *missed_lines(missed)]
    report = folder / "report.txt"
    report.write_text("\n".join([*summary, *details, ""]), encoding="utf-8")
    print(*summary, report, "PASS" if passes else "FAIL", sep="\n")
    sys.exit(0 if passes else 1)


if __name__ == "__main__":
    main()
