"""Trains quickstart on scikit-learn's small data sets, beside standardised logistic regression.

usage: small_data.py PROGRAM
"""

import statistics
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from contests.harness import Program
from manual.tables import Cells, publish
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


def fixed_accuracy(path: Path, split: Split, factor: float, *flags: str) -> float:
    with tempfile.TemporaryDirectory() as folder:
        program = Program(path, Path(folder))
        split.save(program.folder, factor)
        program(f"train quickstart --data . --out run {' '.join(flags)}")
        return float(program("eval run --level fixed")["accuracy"])


def rows(path: Path) -> Iterator[Cells]:
    for name, load in DATA_SETS.items():
        x, y = load(return_X_y=True)
        splits = [
            Split(*train_test_split(x, y, test_size=0.2, random_state=seed, stratify=y))
            for seed in range(SPLITS)
        ]
        columns = [
            *([fixed_accuracy(path, split, factor) for split in splits] for factor in FACTORS),
            [fixed_accuracy(path, split, 1, "--set=train.epochs=0") for split in splits],
            [split.logistic_accuracy() for split in splits],
        ]
        yield name, f"{len(y):,}", *(f"{statistics.mean(column):.1%}" for column in columns)


if __name__ == "__main__":
    scaled = (f"Values times {factor:g}" for factor in FACTORS[1:])
    header = ("Data set", "Samples", "Neuristor", *scaled, "Untrained", "Logistic regression")
    publish("small-data", header, rows(Path(sys.argv[1]).resolve()))
