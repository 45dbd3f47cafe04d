"""Measures the manual's main tables of accuracy and cost.

Trainings and sweeps that are already in the folder are not made again.
"""

import argparse
import shlex
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from contests.harness import Json, Program
from manual.tables import Cells, publish

CHIPS = 20
EFFICIENT = ("efficient-fashion", "efficient-mnist")
IDEAL = ("quickstart", "memprop-fashion", "memprop-mnist", "memprop-conv")
CORES = {
    "`quickstart`": "quickstart",
    "`quickstart`, 4 lanes": "quickstart --set core.lanes=4",
    "`quickstart`, for 4-16-3": "quickstart --set network.layers=4,16,3",
    "`efficient-fashion`": "efficient-fashion",
    "`memprop-conv`": "memprop-conv",
    "`memprop-retune`, with a learner": "memprop-retune",
    "`error-triggered-nmnist`": "error-triggered-nmnist",
    "`error-triggered-pulses`, 8 lanes, with the programming engine": (
        "error-triggered-pulses --set core.lanes=8 --set core.programmer=true"
    ),
}


def interval(point: Json) -> str:
    return f"{100 * point['ci95_low']:.2f} to {100 * point['ci95_high']:.2f}"


@dataclass(frozen=True)
class Results:
    program: Program
    mnist: Path | None

    def trained(self, experiment: str, setting: str = "") -> str:
        run = f"{experiment}-{setting}".rstrip("-")
        data = f"--data {shlex.quote(str(self.mnist))}" if "mnist" in experiment else ""
        changed = f"--set {setting}" if setting else ""
        self.program(f"train {experiment} {data} {changed} --out {run} --resume")
        self.program(f"map {run}")
        return run

    def can_train(self, experiments: tuple[str, ...]) -> list[str]:
        return [name for name in experiments if self.mnist or "mnist" not in name]

    def on_chips(self, run: str, level: str) -> Json:
        point: Json = self.program(f"sweep {run} --chips {CHIPS} --level {level}")["points"][0]
        return point

    def efficient_column(self, experiment: str) -> dict[str, object]:
        run = self.trained(experiment)
        chips = self.on_chips(run, "fixed")
        cost = self.program(f"cost {run} --set cost.gate_cycles=200000")["digital"]
        latencies_us = (f"{1e3 * cost[key]:.1f}" for key in ("latency_ms", "worst_latency_ms"))
        return {
            "Steps": self.program.experiment(run)["simulation"]["steps"],
            "Float": f"{self.program(f'eval {run}')['accuracy']:.2%}",
            f"Fixed, mean of {CHIPS} chips": f"{chips['accuracy']:.2%}",
            "its 95% interval": interval(chips),
            "Energy for an image (µJ)": f"{cost['energy_uJ']:.3f}",
            "its low and high": f"{cost['energy_uJ_low']:.3f} to {cost['energy_uJ_high']:.2f}",
            "Latency, mean and worst (µs)": ", ".join(latencies_us),
            "Power, working and idle (mW)": f"{cost['power_mW']:.1f}, {cost['idle_power_mW']:.2f}",
            "Area (mm²)": f"{cost['area_mm2']:.2f}",
        }

    def little_energy(self) -> Iterator[Cells]:
        columns = {name: self.efficient_column(name) for name in self.can_train(EFFICIENT)}
        yield "", *(f"`{name}`" for name in columns)
        for figure in columns[EFFICIENT[0]]:
            yield figure, *(column[figure] for column in columns.values())

    def ideal_tiles(self) -> Iterator[Cells]:
        yield "Experiment", "Float", "Crossbar", "Fixed", "Same class in float and fixed"
        for name in self.can_train(IDEAL):
            run = self.trained(name)
            tests = [
                self.program(f"eval {run} --level {x}") for x in ("float", "crossbar", "fixed")
            ]
            figures = [*(test["accuracy"] for test in tests), tests[-1]["agreement_with_float"]]
            yield f"`{name}`", *(f"{figure:.2%}" for figure in figures)

    def typical_cells(self) -> Iterator[Cells]:
        yield "Cells", f"Mean of {CHIPS} chips", "95% interval"
        levels = "device.model=levels"
        for cells, setting in (("analog", ""), (f"3-bit (`{levels}`)", levels)):
            chips = self.on_chips(self.trained("memprop-fashion-typical", setting), "crossbar")
            yield cells, f"{chips['accuracy']:.2%}", interval(chips)

    def cores(self) -> Iterator[Cells]:
        areas = ("Logic (mm²)", "of that, control", "RAM macros (mm²)", "Core (mm²)")
        yield "Core", "Cells", *areas, "Slack (ns)"
        for name, target in CORES.items():
            core = self.program(f"synth {target}", may_fail=True)
            lanes = (block for block in core["blocks"] if block["block"].startswith("neurons"))
            control_mm2 = core["logic_mm2"] - sum(block["logic_mm2"] for block in lanes)
            yield (
                name,
                f"{core['cells']:,}",
                *(f"{area_mm2:.3f}" for area_mm2 in (core["logic_mm2"], control_mm2)),
                *(f"{core[key]:#.3g}" for key in ("ram_mm2", "area_mm2")),
                f"{core['slack_ns']:.2f}",
            )


TABLES = {
    "little-energy": Results.little_energy,
    "ideal-tiles": Results.ideal_tiles,
    "typical-cells": Results.typical_cells,
    "cores": Results.cores,
}
NEED_MNIST = ("little-energy", "ideal-tiles")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path)
    parser.add_argument("folder", type=Path)
    parser.add_argument("tables", nargs="*", help=", ".join(TABLES))
    parser.add_argument("--mnist", type=lambda path: Path(path).resolve())
    given = parser.parse_intermixed_args()
    if unknown := set(given.tables) - set(TABLES):
        parser.error(f"no table {', '.join(unknown)}; there are: {', '.join(TABLES)}")
    given.folder.mkdir(parents=True, exist_ok=True)
    results = Results(Program(given.program.resolve(), given.folder), given.mnist)
    for name in given.tables or TABLES:
        header, *rows = TABLES[name](results)
        publish(name, header, rows, is_whole=bool(given.mnist) or name not in NEED_MNIST)


if __name__ == "__main__":
    main()
