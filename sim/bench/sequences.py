"""Measures the sequence experiments at each level, beside two controls, and prints one table.

Runs and tests that are already in the folder are not made again.
"""

import argparse
import json
import statistics
import subprocess
import sys
from pathlib import Path
from typing import Any

from manual.tables import Cells, publish

SEEDS = (1, 2, 3)
LEVELS = ("float", "crossbar", "fixed")
CASES = {
    "as bundled": [],
    "no recurrence": ["--set=network.recurrent=false"],
    "untrained": ["--set=train.epochs=0"],
}


def result_of(program: Path, kept: Path, *arguments: object) -> dict[str, Any]:
    if not kept.exists():
        done = subprocess.run(
            [program, *map(str, arguments), "--json"], capture_output=True, text=True
        )
        if done.returncode != 0:
            sys.exit(done.stderr)
        kept.write_text(done.stdout)
    result: dict[str, Any] = json.loads(kept.read_text())
    return result


def sampling_error(test: dict[str, Any]) -> float:
    """One standard deviation, with each recording as one sample."""
    if "accuracy_by_sample" in test:
        variance = statistics.variance(test["accuracy_by_sample"])
    else:
        variance = test["accuracy"] * (1 - test["accuracy"])
    return float((variance / test["samples"]) ** 0.5)


def row(program: Path, folder: Path, experiment: str, data: Path, case: str) -> Cells:
    tests: dict[str, list[dict[str, Any]]] = {level: [] for level in LEVELS}
    for seed in SEEDS:
        run = folder / f"{experiment}-{case.replace(' ', '-')}-{seed}"
        options = [f"--data={data}", f"--seed={seed}", f"--out={run}", "--resume", *CASES[case]]
        result_of(program, run.with_suffix(".json"), "train", experiment, *options)
        for level in LEVELS:
            kept = run.with_suffix(f".{level}.json")
            tests[level].append(result_of(program, kept, "eval", run, f"--level={level}"))
    means = [
        f"{statistics.mean(test['accuracy'] for test in tests[level]):.2%}" for level in LEVELS
    ]
    each = ", ".join(f"{100 * test['accuracy']:.2f}" for test in tests["fixed"])
    error = statistics.mean(map(sampling_error, tests["fixed"]))
    return f"`{experiment}`", case, *means, each, f"{100 * error:.1f}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--spoken-digits", type=Path)
    parser.add_argument("--ecg", type=Path)
    given = parser.parse_args()
    if not (given.spoken_digits or given.ecg):
        parser.error("give the data of --spoken-digits, --ecg or both")
    given.folder.mkdir(parents=True, exist_ok=True)
    places = {
        "spoken-digits": given.spoken_digits,
        "spoken-digits-lif": given.spoken_digits,
        "ecg": given.ecg,
    }
    rows = [
        row(given.program.resolve(), given.folder, experiment, data, case)
        for experiment, data in places.items()
        for case in (CASES if data else ())
    ]
    header = (
        "Experiment",
        "Case",
        "Float",
        "Crossbar",
        "Fixed",
        "Fixed, by seed",
        "Sampling error",
    )
    publish("sequences", header, rows, is_whole=all(places.values()))


if __name__ == "__main__":
    main()
