"""Trains quickstart on scikit-learn's small data sets, beside standardised logistic regression.

usage: small_data.py PROGRAM
"""

import statistics
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from contests.harness import Program
from numpy.typing import NDArray
from sklearn import datasets
from sklearn.linear_model import LogisticRegression
from sklearn.model_selection import train_test_split
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler

DATA_SETS = {
    "iris": datasets.load_iris,
    "wine": datasets.load_wine,
    "breast cancer": datasets.load_breast_cancer,
    "digits": datasets.load_digits,
}
FACTORS = (1, 1e-9, 1e6)
SPLITS = 5


@dataclass(frozen=True)
class Split:
    x_train: NDArray[Any]
    x_test: NDArray[Any]
    y_train: NDArray[Any]
    y_test: NDArray[Any]

    def logistic_accuracy(self) -> float:
        model = make_pipeline(StandardScaler(), LogisticRegression(max_iter=5000))
        return float(model.fit(self.x_train, self.y_train).score(self.x_test, self.y_test))

    def save(self, folder: Path, factor: float) -> None:
        header = ",".join([*(f"x{index}" for index in range(self.x_train.shape[1])), "label"])
        for name, x, y in ("train", self.x_train, self.y_train), ("test", self.x_test, self.y_test):
            rows = np.column_stack([factor * x, y])
            np.savetxt(folder / f"{name}.csv", rows, "%.9g", ",", header=header, comments="")


def fixed_accuracy(path: Path, split: Split, factor: float, *flags: str) -> tuple[float, float]:
    """And the seconds that training took."""
    with tempfile.TemporaryDirectory() as folder:
        program = Program(path, Path(folder))
        split.save(program.folder, factor)
        start_s = time.perf_counter()
        program(f"train quickstart --data . --out run {' '.join(flags)}")
        training_s = time.perf_counter() - start_s
        return program("eval run --level fixed")["accuracy"], training_s


def main(path: Path) -> None:
    scaled = " | ".join(f"Neuristor, values times {factor:g}" for factor in FACTORS)
    print(f"| Data set | Logistic regression | {scaled} | Untrained | Longest training |")
    print("|---" * (len(FACTORS) + 4) + "|")
    for name, load in DATA_SETS.items():
        x, y = load(return_X_y=True)
        splits = [
            Split(*train_test_split(x, y, test_size=0.2, random_state=seed, stratify=y))
            for seed in range(SPLITS)
        ]
        trained = [[fixed_accuracy(path, split, factor) for split in splits] for factor in FACTORS]
        columns = [
            [split.logistic_accuracy() for split in splits],
            *([accuracy for accuracy, _ in runs] for runs in trained),
            [fixed_accuracy(path, split, 1, "--set=train.epochs=0")[0] for split in splits],
        ]
        means = " | ".join(f"{statistics.mean(column):.1%}" for column in columns)
        longest_s = max(training_s for runs in trained for _, training_s in runs)
        print(f"| {name} | {means} | {longest_s:.0f} s |", flush=True)


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve())
