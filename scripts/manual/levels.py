"""What runs where, from what the program says of each bundled experiment."""

from collections import defaultdict

from flows import ROOT

from manual import result
from manual.tables import table

LEVELS = ("float", "crossbar", "fixed", "rtl")


def cells_of(experiment: str) -> tuple[str, ...]:
    levels = result("describe", experiment)["levels"]
    reasons = (levels[level]["reason"].partition(", so ")[0] for level in LEVELS)
    marks = ("yes" if levels[level]["supported"] else "no" for level in LEVELS)
    return (*marks, next(filter(None, reasons), ""))


def levels() -> str:
    alike: defaultdict[tuple[str, ...], list[str]] = defaultdict(list)
    for name in sorted(path.stem for path in (ROOT / "sim/experiments").glob("*.toml")):
        alike[cells_of(name)].append(name)
    order = sorted(alike, key=lambda cells: (cells.count("no"), cells))
    return table(
        ("Experiments", *(f"`{level}`" for level in LEVELS), "Why not"),
        ((", ".join(alike[cells]), *cells) for cells in order),
    )
