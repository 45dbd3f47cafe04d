"""Training speed beside PyTorch's autograd: same network, batch, cores and run.

Usage: training.py PATH_TO_NEURISTOR
"""

import gzip
import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
import tomllib
from pathlib import Path
from typing import Any

import numpy as np
import torch
from safetensors.torch import load_file
from torch_peer import Peer

THREADS = len(os.sched_getaffinity(0))
BATCH = 128
# The two take turns, so that a busy machine slows both.
ROUNDS = 7
OUR_BATCHES = 150


def train(program: str, run: Path, batches: int, *settings: str) -> dict[str, Any]:
    command = [program, "train", "memprop-fashion", "--json", "--force", "--out", str(run)]
    command += ["--threads", str(THREADS), "--samples", str(batches * BATCH)]
    for setting in ("train.epochs=1", "train.validation_fraction=0", *settings):
        command += ["--set", setting]
    result: dict[str, Any] = json.loads(subprocess.check_output(command, stderr=subprocess.PIPE))
    return result


def first_batch(data: Path) -> tuple[torch.Tensor, torch.Tensor]:
    def read(name: str, header_bytes: int, count: int) -> torch.Tensor:
        with gzip.open(data / f"train-{name}-ubyte.gz") as file:
            return torch.tensor(np.frombuffer(file.read(header_bytes + count), np.uint8)[-count:])

    return read("images-idx3", 16, BATCH * 784).view(BATCH, -1) / 255, read(
        "labels-idx1", 8, BATCH
    ).long()


def check_agreement(peer: Peer, loss: float, ours: dict[str, Any], run: Path) -> None:
    """After one update, AdamW's running mean is a tenth of the gradient."""
    checkpoint = load_file(run / "checkpoint.safetensors")
    errors = [abs(ours["epochs"][0]["loss"] / loss - 1)]
    for layer, weight in enumerate(peer.weights):
        difference = 10 * checkpoint[f"layers.{layer}.gradient_mean"] - weight.grad
        errors.append(float(difference.norm() / weight.grad.norm()))
    print(f"loss and gradients agree with PyTorch to {max(errors):.1e} relative")
    if not max(errors) < 1e-3:
        sys.exit("the two do not compute the same thing")


def main(program: str, run: Path) -> None:
    torch.set_num_threads(THREADS)
    ours = train(program, run, 1, "train.learning_rate=0")
    experiment = tomllib.loads((run / "experiment.toml").read_text())
    peer = Peer(
        experiment, [weight for _, weight in sorted(load_file(run / "weights.safetensors").items())]
    )
    images, labels = first_batch(Path(experiment["data"]["path"]))
    loss = peer(images, labels)
    loss.backward()
    check_agreement(peer, loss.item(), ours, run)
    del loss

    optimiser = torch.optim.AdamW(peer.parameters())

    def peer_samples_per_s() -> float:
        start_s = time.perf_counter()
        optimiser.zero_grad()
        peer(images, labels).backward()
        optimiser.step()
        return BATCH / (time.perf_counter() - start_s)

    peer_samples_per_s()  # Warms its allocator.
    print(f"784-100-10, 1,000 steps, batch {BATCH}, {THREADS} threads, {ours['instruction_set']}")
    print(f"samples/s: {'Neuristor':>9}  {'PyTorch ' + torch.__version__:>22}  {'ratio':>6}")
    ratios = []
    for _ in range(ROUNDS):
        our_rate, peer_rate = (
            train(program, run, OUR_BATCHES)["samples_per_s"],
            peer_samples_per_s(),
        )
        ratios.append(our_rate / peer_rate)
        print(f"{our_rate:20,.0f}  {peer_rate:22.1f}  {ratios[-1]:6.0f}", flush=True)
    print(
        f"training is {statistics.median(ratios):.0f} times as fast as PyTorch's autograd (median)"
    )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(sys.argv[1], Path(folder) / "run")
