"""Fits the built-in cells to IHP's SG13G2, and prints model/cost/cells.txt.

usage: fit_cells.py TYPICAL.lib SLOW.lib
"""

import itertools
import re
import sys
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy.interpolate import RegularGridInterpolator

HEADING = """\
# The built-in cells: 130 nm, 1.2 V. Each row is a fit to one cell of SG13G2 (IHP, Apache-2.0),
# made by `make fit-cells`. A delay, a slew and an output's energy are planes: a constant, a part
# for each ns of the input's slew, and a part for each pF of load. `slow` multiplies the times in
# the slow corner. Of two figures for inputs, the first is the clock's or input A's."""
COLUMNS = (
    "name function area_um2 leakage_nW first_fF other_fF delay_ns /ns /pF slew_ns /ns /pF "
    "output_fJ /ns /pF first_fJ other_fJ setup_ns slow"
)
SEQUENTIAL = {"dfrbpq_1": "flip_flop", "lgcp_1": "clock_gate"}
SLEWS_NS = np.array([0.03, 0.08, 0.15, 0.3])
Array = NDArray[np.float64]


@dataclass
class Group:
    kind: str = ""
    name: str = ""
    values: dict[str, str] = field(default_factory=dict)
    groups: list["Group"] = field(default_factory=list)

    def all(self, *kinds: str) -> Iterator["Group"]:
        """Those of the last kind, at the end of a path of kinds."""
        for group in self.groups:
            if group.kind == kinds[0]:
                yield from group.all(*kinds[1:]) if kinds[1:] else [group]

    def at(self, points: Array) -> Array:
        """A table's values for rows of a slew and a load."""
        *axes, values = (
            np.array(re.findall(r"[-+.e\d]+", self.values[key]), float)
            for key in ("index_1", "index_2", "values")
            if key in self.values
        )
        if not axes:
            return np.full(len(points), values[0])
        grid = values.reshape([len(axis) for axis in axes])
        table = RegularGridInterpolator(axes, grid, bounds_error=False, fill_value=None)
        return np.asarray(table(points[:, : len(axes)]))


def read_cells(path: str) -> dict[str, Group]:
    text = re.sub(r"/\*.*?\*/", "", Path(path).read_text(encoding="utf-8"), flags=re.S)
    stack = [Group()]
    statement = r'(\w+)\s*(?::\s*("[^"]*"|[^;]*);|\(([^)]*)\)\s*(\{)?)|\}'
    for match in re.finditer(statement, text):
        key, value, arguments, opens = match.groups()
        if not key:
            stack.pop()
        elif opens:
            stack.append(Group(key, arguments.strip('" ')))
            stack[-2].groups.append(stack[-1])
        else:
            stack[-1].values[key] = (value or arguments).strip('" ')
    return {cell.name.removeprefix("sg13g2_"): cell for cell in stack[0].all("library", "cell")}


def chance(holds: Callable[[dict[str, int]], int], names: set[str]) -> float:
    """With each pin high half of the time, and the reset released."""
    rows = itertools.product(*([1] if name == "RESET_B" else [0, 1] for name in sorted(names)))
    return float(np.mean([holds(dict(zip(sorted(names), row, strict=True))) & 1 for row in rows]))


def evaluate(function: str, pins: dict[str, int]) -> int:
    if not re.fullmatch(r"[A-Z\d_!*+^() ]+", function):
        raise ValueError(f"expected a Boolean function, and got {function}")
    return int(eval(function.translate(str.maketrans("!*+", "~&|")), {"__builtins__": {}}, pins))


def share(power: Group, function: str) -> float:
    pin, when = power.values.get("related_pin", ""), power.values.get("when", "1")
    names = set(re.findall(r"[A-Z]\w*", f"{function} {when}"))
    if pin not in re.findall(r"\w+", function):
        return chance(lambda pins: evaluate(when, pins), names)
    return chance(
        lambda pins: evaluate(function, pins | {pin: 0}) ^ evaluate(function, pins | {pin: 1}),
        names,
    )


def energy_fJ(powers: list[Group], shares: list[float], points: Array) -> Array:
    edges = [sum(table.at(points) for table in power.groups) / 2 for power in powers]
    return np.asarray(
        1e3 * sum((s * e for s, e in zip(shares, edges, strict=True)), 0 * points[:, 0])
    )


def times_ns(output: Group, kinds: tuple[str, str], points: Array) -> Array:
    """For each edge, the mean of the arcs."""
    arcs = [arc for arc in output.all("timing") if arc.values["related_pin"] != "RESET_B"]
    return np.array(
        [np.mean([t.at(points) for arc in arcs for t in arc.all(kind)], axis=0) for kind in kinds]
    )


def row_of(name: str, cell: Group, slow: Group) -> list[str]:
    delays, slews = ("cell_rise", "cell_fall"), ("rise_transition", "fall_transition")
    output, slow_output = (
        next(pin for pin in each.all("pin") if pin.values["direction"] == "output")
        for each in (cell, slow)
    )
    inputs = [pin for pin in cell.all("pin") if pin.values["direction"] == "input"]
    function = "" if name in SEQUENTIAL else output.values["function"].replace(" ", "")
    strength = int(name.rpartition("_")[2])
    points = np.array(list(itertools.product(SLEWS_NS, strength * np.array([2, 5, 10, 25]) / 1e3)))

    def plane(values: Array) -> list[float]:
        return list(np.linalg.lstsq(np.c_[np.ones(len(points)), points], values, rcond=None)[0])

    def input_fJ(pin: Group) -> float:
        powers = list(pin.all("internal_power"))
        return float(energy_fJ(powers, [share(power, "") for power in powers], points).mean())

    powers = [p for p in output.all("internal_power") if p.values["related_pin"] != "RESET_B"]
    shares = np.array([share(power, function) for power in powers])
    others = [pin for pin in inputs[1:] if pin.name != "RESET_B"] or inputs
    setups = [
        table.at(np.array([[0.15, 0.1]]))[0]
        for check in cell.all("pin", "timing")
        if check.values.get("timing_type") == "setup_rising"
        for table in check.groups
    ]
    numbers = [
        float(cell.values["area"]),
        float(cell.values["cell_leakage_power"]) / 1e3,
        *(
            1e3 * np.mean([float(p.values["capacitance"]) for p in pins])
            for pins in (inputs[:1], others)
        ),
        *plane(times_ns(output, delays, points).mean(axis=0)),
        *plane(times_ns(output, slews, points).mean(axis=0)),
        *plane(energy_fJ(powers, list(shares / shares.sum()), points)),
        input_fJ(inputs[0]),
        np.mean([input_fJ(pin) for pin in others]),
        max(setups, default=0),
        times_ns(slow_output, delays, points).sum() / times_ns(output, delays, points).sum(),
    ]
    letters = {pin.name: letter for pin, letter in zip(inputs, "ABCDEF", strict=False)}
    function = re.sub(r"\w+", lambda pin: letters[pin[0]], function)
    own_name = f"{SEQUENTIAL.get(name, name.rpartition('_')[0])}_x{strength}"
    return [own_name, SEQUENTIAL.get(name, function), *(f"{number:.3g}" for number in numbers)]


def main(typical_path: str, slow_path: str) -> None:
    typical, slow = read_cells(typical_path), read_cells(slow_path)
    logic = re.compile(r"(a2|o2|n?and|x?n?or|buf|inv|mux)")
    rows = [COLUMNS.split()] + [
        row_of(name, cell, slow[name])
        for name, cell in typical.items()
        if name in SEQUENTIAL or logic.match(name)
    ]
    rows[0][0] = "# name"
    widths = [max(len(text) for text in column) for column in zip(*rows, strict=True)]
    print(HEADING)
    for row in rows:
        print(" ".join(text.ljust(width) for text, width in zip(row, widths, strict=True)).rstrip())


if __name__ == "__main__":
    main(*sys.argv[1:])
