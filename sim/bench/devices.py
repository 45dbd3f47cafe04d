"""Measures quickstart on the presets, on cells that relax and on neurons that vary.

Trainings and sweeps that are already in the folder are not made again.
"""

import argparse
import statistics
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from contests.harness import Json, Program
from manual.tables import Cells, publish
from numpy.typing import NDArray

PRESETS = ("ramps", "enode", "taox", "gong", "aihwkit-om", "aihwkit-hfo2")
PRESET_CHIPS = 5
CHIPS = 20
OLDEST_S = 1e5
RELAXED = f"--set device.preset=relaxation --set device.age_s={OLDEST_S}"
AWARE_MAPPING = "--set programming.compensate_drift=true"
AWARE_TRAINING = "--set train.device_aware=true"
CLIPPING = "--set train.clip_sigmas=2.5"
NEURON_VARIATIONS = (0.1, 0.2)


def trained(program: Program, run: str, options: str = "") -> str:
    program(f"train quickstart --out {run} --resume {options}")
    return run


def in_float(program: Program, run: str) -> str:
    return f"{program(f'eval {run} --level float')['accuracy']:.2%}"


def mean_and_deviation(mean: float, deviation: float) -> Cells:
    return f"{mean:.2%}", f"{100 * deviation:.1f}"


def on_chips(program: Program, run: str, options: str = "") -> Cells:
    line = f"sweep {run} --level crossbar --chips {CHIPS} {options}"
    point: Json = program(f"{line} --out {run}-sweep")["points"][0]
    return mean_and_deviation(point["accuracy"], point["accuracy_std"])


def preset_rows(program: Program, plain: str) -> Iterator[Cells]:
    yield "ideal weights", in_float(program, plain), ""
    grid = f"--over device.preset={','.join(PRESETS)} --chips {PRESET_CHIPS}"
    points = program(f"sweep {plain} --level crossbar {grid} --out presets")["points"]
    for preset, point in zip(PRESETS, points, strict=True):
        yield f"`{preset}`", *mean_and_deviation(point["accuracy"], point["accuracy_std"])


class MeasuredCells:
    """Changes that are drawn from the measured cells themselves, with no model between."""

    NEIGHBOURS = 200

    def __init__(self, table: Path) -> None:
        cell, time_s, conductance_S = np.loadtxt(table, skiprows=1, usecols=(0, 1, 2), unpack=True)
        written_uS, later_uS = (
            1e6 * conductance_S[time_s == age_s][np.argsort(cell[time_s == age_s])]
            for age_s in (0, OLDEST_S)
        )
        order = np.argsort(written_uS)
        self.written_uS, self.change_uS = written_uS[order], (later_uS - written_uS)[order]

    def relaxed_uS(self, cells_uS: NDArray[np.float64], chip: int) -> NDArray[np.float64]:
        first = np.searchsorted(self.written_uS, cells_uS) - self.NEIGHBOURS // 2
        first = np.clip(first, 0, len(self.written_uS) - self.NEIGHBOURS)
        drawn = first + np.random.default_rng(chip).integers(self.NEIGHBOURS, size=cells_uS.shape)
        relaxed_uS: NDArray[np.float64] = np.maximum(cells_uS + self.change_uS[drawn], 0)
        return relaxed_uS


def on_measured_cells(program: Program, run: str, table: Path) -> Cells:
    cells = MeasuredCells(table)
    program(f"export {run} --to npz --out ideal.npz --force")
    ideal = np.load(program.folder / "ideal.npz")
    # The range of the preset.
    low_uS, high_uS = np.quantile(cells.written_uS, [0.01, 0.99])
    accuracies = []
    for chip in range(CHIPS):
        relaxed = {}
        for layer in range(len(ideal["tiles"])):
            weights = ideal[f"layer{layer}_transfer_uS"] / ideal[f"layer{layer}_uS_per_weight"]
            uS_per_weight = (high_uS - low_uS) / np.abs(weights).max()
            pairs_uS = low_uS + uS_per_weight * np.maximum([weights, -weights], 0)
            plus_uS, minus_uS = cells.relaxed_uS(pairs_uS, 2 * chip + layer)
            relaxed[f"layers.{layer}.weight"] = (plus_uS - minus_uS) / uS_per_weight
        np.savez(program.folder / "drawn.npz", **relaxed)
        options = "--weights drawn.npz --set train.epochs=0"
        accuracies.append(
            program(f"train quickstart {options} --out drawn --force")["accuracy"]["float"]
        )
    return mean_and_deviation(statistics.mean(accuracies), statistics.stdev(accuracies))


def relaxation_rows(program: Program, plain: str, table: Path | None) -> Iterator[Cells]:
    def row(case: str, run: str, options: str = "") -> Cells:
        return case, in_float(program, run), *on_chips(program, run, options)

    if table:
        drawn = on_measured_cells(program, plain, table)
        yield "drawn from the measured ones", in_float(program, plain), *drawn
    yield row("`device.preset=relaxation`", plain, RELAXED)
    yield row("`programming.compensate_drift=true`", plain, f"{RELAXED} {AWARE_MAPPING}")
    aware = f"{RELAXED} {AWARE_MAPPING} {AWARE_TRAINING}"
    yield row("`train.device_aware=true`", trained(program, "relaxed", aware))
    yield row("`train.clip_sigmas=2.5`", trained(program, "clipped", f"{aware} {CLIPPING}"))


def variation_rows(program: Program, plain: str) -> Iterator[Cells]:
    for variation in NEURON_VARIATIONS:
        varied = f"--set neuron.variation={variation}"
        aware = trained(program, f"varied-{variation}", f"{varied} {AWARE_TRAINING}")
        yield variation, *on_chips(program, plain, varied), *on_chips(program, aware)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--relaxation", type=Path, help="the table behind that preset")
    given = parser.parse_args()
    given.folder.mkdir(parents=True, exist_ok=True)
    program = Program(given.program.resolve(), given.folder)
    plain = trained(program, "plain")
    publish("presets", ("Cells", "Accuracy", "Deviation"), preset_rows(program, plain))
    publish(
        "relaxation",
        ("Cells", "Float", "Accuracy", "Deviation"),
        relaxation_rows(program, plain, given.relaxation),
        is_whole=bool(given.relaxation),
    )
    publish(
        "varied-neurons",
        ("`neuron.variation`", "Plain training", "Deviation", "`train.device_aware`", "Deviation"),
        variation_rows(program, plain),
    )


if __name__ == "__main__":
    main()
