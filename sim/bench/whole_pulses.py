"""Learning with whole pulses: prints the manual's tables, and draws accuracy and cost by cell.

Runs that are already in the folder are not made again.
"""

import argparse
import statistics
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

import matplotlib.pyplot as plt
from learning_study import Result, learn_once, parse_options, save_plot
from manual.tables import Cells, publish

IDEAL_WIRES = ("wires.row_ohm=0", "wires.column_ohm=0")
LINEAR_CELL = ("device.model=linear", "device.pulse_steps=100", "device.asymmetry=0")
PRESETS = ("enode", "ramps", "aihwkit-om", "taox", "aihwkit-hfo2")
STATES = (4, 10, 30, 100)
UPDATES = {
    "proportional (fractions of a pulse)": ("learn.update=proportional",),
    "stochastic": ("learn.update=stochastic",),
    "carry, 3 bits": ("learn.carry_bits=3",),
    "carry, 6 bits": ("learn.carry_bits=6",),
}
QUICK = ("learn.level=crossbar", "learn.epochs=2", "device.read_noise=0", *IDEAL_WIRES)


@dataclass(frozen=True)
class Case:
    name: str
    settings: tuple[str, ...] = ()
    seeds: tuple[int, ...] = (1, 2, 3)


TABLE = (
    Case("soft bounds, 20 steps"),
    Case("the same, first layer frozen", ("learn.learning_rate=0,0.002",), seeds=(1,)),
    Case("linear, 100 steps, no carries", ("learn.update=stochastic", *LINEAR_CELL)),
    *(Case(name, (f"device.preset={name}", *IDEAL_WIRES)) for name in PRESETS),
)
CURVES = {
    update: [
        Case(f"{update} {states}", (*QUICK, *settings, f"device.pulse_steps={states}"), seeds=(1,))
        for states in STATES
    ]
    for update, settings in UPDATES.items()
}


def learn(options: argparse.Namespace, case: Case, seed: int) -> Result:
    arguments = ["error-triggered-pulses", "--seed", str(seed)]
    arguments += [f"--set={setting}" for setting in case.settings]
    name = "-".join([*case.name.replace(",", "").split(), str(seed)])
    return learn_once(options, name, arguments)


def row(case: Case, runs: list[Result]) -> Cells:
    accuracies = [run["accuracy"] for run in runs]
    costs = [run["write_cost"] for run in runs]
    return [
        case.name,
        f"{statistics.fmean(accuracies):.2%}",
        ", ".join(f"{accuracy:.2%}" for accuracy in accuracies),
        f"{max(run['worst_cell_pulses'] for run in runs):,}",
        f"{statistics.fmean(cost['energy_per_sample_uJ'] for cost in costs):.2g}",
        f"{min(cost['lifetime_samples'] for cost in costs) / 1e6:.3g} M",
    ]


def draw(curves: dict[str, list[Result]], path: Path) -> None:
    figure, panels = plt.subplots(1, 3, figsize=(11, 4), layout="constrained")
    for (update, runs), marker in zip(curves.items(), "*osD", strict=True):
        bits = runs[0]["write_cost"]["carry_ram_bits"]
        label = f"{update}: {bits / 1e6:.1f} Mbit of RAM" if bits else update
        columns = (
            [100 * run["accuracy"] for run in runs],
            [run["write_cost"]["energy_per_sample_uJ"] for run in runs],
            [run["worst_cell_pulses"] for run in runs],
        )
        for panel, values in zip(panels, columns, strict=True):
            panel.semilogx(STATES, values, marker + "-", label=label, fillstyle="none")
    titles = ("test accuracy (%)", "writes, estimated (µJ a sample)", "pulses on the worst cell")
    for panel, title in zip(panels, titles, strict=True):
        panel.set(xlabel="the cell's steps", ylabel=title)
        panel.set_xticks(STATES, [str(states) for states in STATES])
        panel.tick_params(axis="x", which="minor", bottom=False, labelbottom=False)
        panel.grid(alpha=0.3)
    panels[1].set_ylim(bottom=0)
    panels[2].set_yscale("log")
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=4)
    save_plot(figure, path)


def main() -> None:
    options = parse_options(
        __doc__, Path("runs/whole-pulses"), Path("docs/images/accuracy-against-states.svg")
    )
    cases = [*TABLE, *(case for curve in CURVES.values() for case in curve)]
    with ThreadPoolExecutor(options.jobs) as pool:
        jobs = {c: [pool.submit(learn, options, c, seed) for seed in c.seeds] for c in cases}
        header = ("Cell", "Accuracy", "By seed", "Worst cell's pulses", "Writes (µJ)", "Lifetime")
        rows = (row(case, [job.result() for job in jobs[case]]) for case in TABLE)
        publish("whole-pulses", header, rows)
    curves = {name: [jobs[case][0].result() for case in curve] for name, curve in CURVES.items()}
    draw(curves, options.plot)


if __name__ == "__main__":
    main()
