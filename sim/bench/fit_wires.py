"""Fits the wire model to placed cores, from the folders that `synth --pdk KIT --out` wrote.

usage: fit_wires.py FOLDER...
"""

import json
import re
import sys
import tomllib
from collections import Counter
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import least_squares

TECHNOLOGY = Path(__file__).parents[2] / "model/cost/technology.toml"
WIRES = tomllib.loads(TECHNOLOGY.read_text(encoding="utf-8"))["wires"]
Array = NDArray[np.float64]


def nets_of(folder: Path) -> Array:
    """A row for each net: its sinks, a cell's side, the core's side if it is far, its length."""
    report = json.loads((folder / "report.json").read_text(encoding="utf-8"))
    pitch_um = np.sqrt(1e6 * report["logic_mm2"] / WIRES["utilisation"]["value"] / report["cells"])
    ends: Counter[str] = Counter()
    far = set()
    for line in (folder / "netlist.v").read_text(encoding="utf-8").splitlines():
        kind, nets = [*line.split(), ""][0], re.findall(r"\bn\d+\b", line)
        if kind != "wire":
            ends.update(nets)
        if kind == "assign" or kind in report["macros"]:
            far.update(nets)
    side_um, pF_per_um = 1e3 * np.sqrt(report["area_mm2"]), WIRES["fF_per_um"]["value"] / 1e3
    loads = re.findall(
        r"set_load (\S+) \[get_nets (\w+)", (folder / "wires.sdc").read_text("utf-8")
    )
    return np.array(
        [(ends[n] - 1, pitch_um, side_um * (n in far), float(pF) / pF_per_um) for pF, n in loads]
    )


def lengths_um(constants: Array, nets: Array) -> Array:
    pitches, exponent, far_share = constants
    return np.asarray(pitches * nets[:, 1] * nets[:, 0] ** exponent + far_share * nets[:, 2])


def main(*folders: str) -> None:
    cores = [nets_of(Path(folder)) for folder in folders]
    nets = np.concatenate(cores)
    # A net with more sinks scatters more.
    fit = least_squares(
        lambda constants: (lengths_um(constants, nets) - nets[:, 3]) / np.sqrt(nets[:, 0]),
        [2, 1, 0.2],
    )
    print("pitches {:.2f}, fanout_exponent {:.2f}, far_share {:.2f}".format(*fit.x))
    for folder, core in zip(folders, cores, strict=True):
        print(f"{folder}: {lengths_um(fit.x, core).sum() / core[:, 3].sum() - 1:+.1%} in all")


if __name__ == "__main__":
    main(*sys.argv[1:])
