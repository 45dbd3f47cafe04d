"""The wire solve beside badcrossbar: one 128 x 128 tile, in the same run.

Usage: wires.py PATH_TO_NEURISTOR
"""

import json
import logging
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import badcrossbar
import numpy as np

ROUNDS = 5
SIZE = 128
WIRE_OHM = 1.0


def compare(program: str, folder: Path, vectors: int) -> None:
    generator = np.random.default_rng(1)
    cells_S = generator.uniform(10e-6, 100e-6, (SIZE, SIZE))
    voltage_V = generator.uniform(0, 0.1, (vectors, SIZE))
    np.save(folder / "g.npy", cells_S)
    np.save(folder / "v.npy", voltage_V)
    command = [program, "vmm", "--conductance", str(folder / "g.npy"), "--json"]
    command += ["--voltage", str(folder / "v.npy"), "--wire-ohm", str(WIRE_OHM)]

    our_s, peer_s = [], []
    for _ in range(ROUNDS):
        ours = json.loads(subprocess.check_output(command))
        our_s.append(ours["solve_s"])
        start_s = time.perf_counter()
        peer = badcrossbar.compute(
            voltage_V.T, 1 / cells_S, WIRE_OHM, node_voltages=False, all_currents=False
        )
        peer_s.append(time.perf_counter() - start_s)
    error = np.abs(np.array(ours["current_A"]) / peer.currents.output - 1).max()
    if not error < 1e-8:
        sys.exit(f"the currents differ by {error:.0e}")
    ours_ms, peers_ms = 1e3 * statistics.median(our_s), 1e3 * statistics.median(peer_s)
    print(
        f"{vectors:3} input vectors: {ours_ms:.1f} ms, badcrossbar {peers_ms:.0f} ms: "
        f"{peers_ms / ours_ms:.0f} times as fast (medians); currents agree to {error:.0e}"
    )


if __name__ == "__main__":
    logging.disable(logging.INFO)
    with tempfile.TemporaryDirectory() as scratch:
        for count in (1, SIZE):
            compare(sys.argv[1], Path(scratch), count)
