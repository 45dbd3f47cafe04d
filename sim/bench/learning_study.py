"""What the studies of online learning share: their options, their runs and their plots."""

import argparse
import json
import os
import subprocess
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from manual.plots import save_svg
from matplotlib.figure import Figure

Result = dict[str, Any]


def parse_options(description: str | None, runs: Path, plot: Path) -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("program", type=Path)
    parser.add_argument("data", type=Path)
    parser.add_argument("--runs", type=Path, default=runs)
    parser.add_argument("--plot", type=Path, default=plot)
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    return parser.parse_args()


def learn_once(options: argparse.Namespace, name: str, arguments: Iterable[str]) -> Result:
    """The results of the run of that name, which is made only if it is not there yet."""
    run = options.runs / name
    if not (run / "results.json").exists():
        command = [options.program, "learn", *arguments, "--data", options.data]
        command += ["--threads", "1", "--out", run, "--resume"]
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    result: Result = json.loads((run / "results.json").read_text())
    return result


def save_plot(figure: Figure, path: Path) -> None:
    figure.suptitle("A subset of N-MNIST: not comparable with published figures", fontsize="medium")
    save_svg(figure, path)
