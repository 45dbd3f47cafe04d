"""Saves a plot so that the same figures give the same file."""

from pathlib import Path

import matplotlib.pyplot as plt
from matplotlib.figure import Figure


def save_svg(figure: Figure, path: Path) -> None:
    plt.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "neuristor"})
    figure.savefig(path, metadata={"Date": None})
