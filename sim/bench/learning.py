"""Accuracy against writes for error-triggered-nmnist: prints a table and draws a plot.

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

SEEDS = (1, 2, 3)
# The plain form drops most of each error, so it needs a far higher rate than the experiment has.
PLAIN_SETTINGS = ("learn.form=plain", "learn.learning_rate=0.2,0.13")


@dataclass(frozen=True)
class Point:
    form: str
    rate_hz: float
    level: str = "float"
    mapping: str = "balanced"
    seeds: tuple[int, ...] = (1,)

    @property
    def series(self) -> str:
        where = self.level if self.mapping == "balanced" else f"{self.level}, {self.mapping}"
        return f"{self.form}, {where}"


POINTS = (
    Point("continuous", 0, seeds=SEEDS),
    Point("accumulating", 2, seeds=SEEDS),
    *(Point("accumulating", rate_hz) for rate_hz in (0.1, 0.5, 10)),
    *(Point("plain", rate_hz) for rate_hz in (0.1, 0.5, 2, 10)),
    Point("accumulating", 2, "fixed", seeds=SEEDS),
    Point("accumulating", 2, "crossbar"),
    Point("accumulating", 2, "fixed", "unbalanced"),
)

Results = dict[Point, list[Result]]


def learn(options: argparse.Namespace, point: Point, seed: int) -> Result:
    settings = [f"learn.event_rate_hz={point.rate_hz}", f"tiles.mapping={point.mapping}"]
    if point.form == "plain":
        settings += PLAIN_SETTINGS
    arguments = ["error-triggered-nmnist", "--level", point.level, "--seed", str(seed)]
    arguments += [f"--set={setting}" for setting in settings]
    name = f"{point.form}-{point.rate_hz}-{point.level}-{point.mapping}-{seed}"
    return learn_once(options, name, arguments)


def mean(runs: list[Result], key: str) -> float:
    return statistics.fmean(run[key] for run in runs)


def row(point: Point, runs: list[Result]) -> Cells:
    return (
        point.series,
        f"{mean(runs, 'event_rate_hz'):.3g}",
        ", ".join(f"{run['accuracy']:.2%}" for run in runs),
        f"{mean(runs, 'error_events') / 1e6:,.2f} M",
        f"{mean(runs, 'device_writes') / 1e6:,.0f} M",
    )


def draw(results: Results, path: Path) -> None:
    figure, panels = plt.subplots(1, 2, figsize=(9, 3.8), sharey=True, layout="constrained")
    for series, marker in zip(dict.fromkeys(p.series for p in results), "*osD^v", strict=True):
        points = sorted((p for p in results if p.series == series), key=lambda p: p.rate_hz)
        accuracies = [100 * mean(results[point], "accuracy") for point in points]
        style = "-" if len(points) > 1 else ""
        for panel, key in zip(panels, ("error_events", "device_writes"), strict=True):
            counts = [mean(results[point], key) for point in points]
            panel.semilogx(counts, accuracies, marker + style, label=series, fillstyle="none")
            panel.set_xlabel(key.replace("_", " "))
            panel.grid(alpha=0.3)
    panels[0].set_ylabel("test accuracy (%)")
    panels[1].legend(loc="lower right", fontsize="small")
    save_plot(figure, path)


def main() -> None:
    options = parse_options(
        __doc__, Path("runs/learning-curve"), Path("docs/images/accuracy-against-writes.svg")
    )
    with ThreadPoolExecutor(options.jobs) as pool:
        jobs = {p: [pool.submit(learn, options, p, seed) for seed in p.seeds] for p in POINTS}
    results = {point: [job.result() for job in seeds] for point, seeds in jobs.items()}
    header = ("Rule, level", "Rate (Hz)", "Accuracy by seed", "Error events", "Device writes")
    publish("learning-curve", header, (row(point, runs) for point, runs in results.items()))
    draw(results, options.plot)


if __name__ == "__main__":
    main()
