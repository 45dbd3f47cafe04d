"""Accuracy against writes for error-triggered-nmnist: prints a table and draws a plot.

Runs that are already in the folder are not made again.
"""

import argparse
import json
import os
import statistics
import subprocess
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt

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

Results = dict[Point, list[dict[str, Any]]]


def learn(options: argparse.Namespace, point: Point, seed: int) -> dict[str, Any]:
    run = options.runs / f"{point.form}-{point.rate_hz}-{point.level}-{point.mapping}-{seed}"
    if not (run / "results.json").exists():
        settings = [f"learn.event_rate_hz={point.rate_hz}", f"tiles.mapping={point.mapping}"]
        if point.form == "plain":
            settings += PLAIN_SETTINGS
        command = [options.program, "learn", "error-triggered-nmnist", "--data", options.data]
        command += ["--level", point.level, "--seed", str(seed), "--threads", "1"]
        command += ["--out", run, "--resume", *(f"--set={setting}" for setting in settings)]
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    result: dict[str, Any] = json.loads((run / "results.json").read_text())
    return result


def mean(runs: list[dict[str, Any]], key: str) -> float:
    return statistics.fmean(run[key] for run in runs)


def print_table(results: Results) -> None:
    print(
        "| Rule, level | Rate (Hz) | Accuracy by seed | Error events | Device writes | Time (s) |"
    )
    print("|---|---|---|---|---|---|")
    for point, runs in results.items():
        accuracies = ", ".join(f"{run['accuracy']:.2%}" for run in runs)
        slowest_s = max(run["lessons"] / run["samples_per_s"] for run in runs)
        print(
            f"| {point.series} | {mean(runs, 'event_rate_hz'):.3g} | {accuracies} "
            f"| {mean(runs, 'error_events') / 1e6:,.2f} M "
            f"| {mean(runs, 'device_writes') / 1e6:,.0f} M | {slowest_s:.0f} |"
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
    figure.suptitle("A subset of N-MNIST: not comparable with published figures", fontsize="medium")
    plt.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "neuristor"})
    figure.savefig(path, metadata={"Date": None})


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path)
    parser.add_argument("data", type=Path)
    parser.add_argument("--runs", type=Path, default=Path("runs/learning-curve"))
    parser.add_argument("--plot", type=Path, default=Path("docs/accuracy-against-writes.svg"))
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    options = parser.parse_args()
    with ThreadPoolExecutor(options.jobs) as pool:
        jobs = {p: [pool.submit(learn, options, p, seed) for seed in p.seeds] for p in POINTS}
    results = {point: [job.result() for job in seeds] for point, seeds in jobs.items()}
    print_table(results)
    draw(results, options.plot)


if __name__ == "__main__":
    main()
