"""Reads of noisy tiles beside aihwkit, both from Python."""

import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import neuristor
import numpy as np
from numpy.typing import NDArray

from contests import fashion
from contests.harness import Program, Row, agreement, seconds, take_turns

VECTORS = 20_000
READ_NOISE = 0.02
PEER = [
    str(Path(sys.prefix).with_name("venv-aihwkit") / "bin/python"),
    str(Path(__file__).parents[1] / "peers/aihwkit_tiles.py"),
    str(READ_NOISE),
]
# The second needs one product and not two, since its noise does not depend on the cell.
NOISES = {"PCM_READ": "each cell's own noise", "ADDITIVE_CONSTANT": "one noise for all cells"}


def rows(program: Program) -> Iterator[Row]:
    # A cell's variance goes with G squared here, and with G there. At weights of 1 all meet.
    weights = np.random.default_rng(1).choice(np.array([-1, 1], np.float32), (100, 784))
    inputs = fashion.images(VECTORS)
    np.save(program.folder / "weights.npy", weights)
    np.save(program.folder / "inputs.npy", inputs)
    tiles = neuristor.Crossbar(weights, {"device.read_noise": READ_NOISE, "tiles.g_min_uS": 1e-3})

    def rms_error(outputs: NDArray[np.float32]) -> float:
        return float(np.sqrt(np.mean((outputs - inputs @ weights.T) ** 2)))

    def peer_s(noise: str) -> float:
        return float(program.launch([*PEER, noise]).stdout.split()[1])

    for noise, meaning in NOISES.items():
        version, _ = program.launch([*PEER, noise]).stdout.split()
        ratio = rms_error(tiles(inputs)) / rms_error(np.load(program.folder / "outputs.npy"))
        ours = partial(seconds, partial(tiles, inputs))
        times_s = take_turns({"ours": ours, "peer": partial(peer_s, noise)}, rounds=3)
        yield Row(
            "noisy tiles, 784 by 100, on images",
            f"{VECTORS / times_s['ours']:,.0f} reads/s",
            f"aihwkit {version}, {meaning}: {VECTORS / times_s['peer']:,.0f}",
            times_s["peer"] / times_s["ours"],
            agreement("the sizes of the noise", abs(ratio - 1), 1e-2),
        )
