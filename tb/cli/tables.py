"""Fisher's irises, in tables as users save them."""

import csv
from pathlib import Path

import numpy as np
import openpyxl
from conftest import neuristor, settings
from sklearn.datasets import load_iris

IRISES, CLASSES = load_iris(return_X_y=True)
SPECIES = np.array(["setosa", "versicolor", "virginica"])[CLASSES]
INPUTS = dict(zip(("sl", "sw", "pl", "pw"), IRISES.T, strict=True))
IS_TEST = np.arange(150) % 4 == 0
BRIEF = settings(
    *("simulation.steps=40", "simulation.step_us=50", "simulation.inject_every_steps=10"),
    *("network.input_uA=20", "train.epochs=20", "train.learning_rate=0.02", "cost.gate_cycles=0"),
)


def table(path, columns, rows=slice(None), *, header=True, **dialect):
    """`columns` maps each heading to its cells."""
    Path(path).parent.mkdir(parents=True, exist_ok=True)
    with Path(path).open("w", newline="", encoding="utf-8", errors="surrogateescape") as file:
        writer = csv.writer(file, **dialect)
        if header:
            writer.writerow(columns)
        writer.writerows(zip(*(np.array(cells)[rows] for cells in columns.values()), strict=True))
    return path


def workbook(path, rows, corner=(1, 1)):
    book = openpyxl.Workbook()
    book.active["A1"] = "Read me"
    sheet = book.create_sheet("Measured")
    for down, row in enumerate(rows):
        for across, cell in enumerate(row):
            sheet.cell(corner[0] + down, corner[1] + across, cell)
    book.save(path)
    return path


def labelled(path, labels=SPECIES, rows=slice(None)):
    return table(path, INPUTS | {"label": labels}, rows)


def trained(data, *options):
    return neuristor("train", "quickstart", "--data", data, *BRIEF, *options)


def weights_of(result):
    return Path(result["run"], "weights.safetensors").read_bytes()
