"""The solve of one tile's wires beside badcrossbar."""

import logging
from collections.abc import Iterator
from importlib.metadata import version

import badcrossbar
import numpy as np
from numpy.typing import NDArray

from contests.harness import Program, Row, agreement, seconds, take_turns

SIZE = 128
WIRE_OHM = 1.0


def compare(program: Program, vectors: int) -> Row:
    generator = np.random.default_rng(1)
    cells_S = generator.uniform(10e-6, 100e-6, (SIZE, SIZE))
    voltage_V = generator.uniform(0, 0.1, (vectors, SIZE))
    np.save(program.folder / "g.npy", cells_S)
    np.save(program.folder / "v.npy", voltage_V)
    line = f"vmm --conductance g.npy --voltage v.npy --wire-ohm {WIRE_OHM}"

    def peer_A() -> NDArray[np.float64]:
        solution = badcrossbar.compute(
            voltage_V.T, 1 / cells_S, WIRE_OHM, node_voltages=False, all_currents=False
        )
        return np.asarray(solution.currents.output)

    error = np.abs(np.array(program(line)["current_A"]) / peer_A() - 1).max()
    times_s = take_turns(
        {"ours": lambda: program(line)["solve_s"], "peer": lambda: seconds(peer_A)}
    )
    return Row(
        f"a tile's wires, input vectors: {vectors}",
        f"{1e3 * times_s['ours']:.1f} ms",
        f"badcrossbar {version('badcrossbar')}: {1e3 * times_s['peer']:.0f}",
        times_s["peer"] / times_s["ours"],
        agreement("currents", error, 1e-8),
    )


def rows(program: Program) -> Iterator[Row]:
    logging.disable(logging.INFO)
    yield from (compare(program, vectors) for vectors in (1, SIZE))
