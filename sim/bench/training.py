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
from torch_peer import PlainPeer, TunedPeer

Batch = tuple[torch.Tensor, torch.Tensor]

THREADS = len(os.sched_getaffinity(0))
BATCH = 128
# The contestants take turns, so that a busy machine slows them all.
ROUNDS = 5
OUR_BATCHES = 150


def train(program: str, run: Path, batches: int, *settings: str) -> dict[str, Any]:
    command = [program, "train", "memprop-fashion", "--json", "--force", "--out", str(run)]
    command += ["--threads", str(THREADS), "--samples", str(batches * BATCH)]
    for setting in ("train.epochs=1", "train.validation_fraction=0", *settings):
        command += ["--set", setting]
    result: dict[str, Any] = json.loads(subprocess.check_output(command, stderr=subprocess.PIPE))
    return result


def first_batch(data: Path) -> Batch:
    def read(name: str, header_bytes: int, count: int) -> torch.Tensor:
        with gzip.open(data / f"train-{name}-ubyte.gz") as file:
            return torch.tensor(np.frombuffer(file.read(header_bytes + count), np.uint8)[-count:])

    return read("images-idx3", 16, BATCH * 784).view(BATCH, -1) / 255, read(
        "labels-idx1", 8, BATCH
    ).long()


def check_agreement(peer: PlainPeer, batch: Batch, our_loss: float, run: Path) -> None:
    """After one update, AdamW's running mean is a tenth of the gradient."""
    loss = peer(*batch)
    loss.backward()
    checkpoint = load_file(run / "checkpoint.safetensors")
    errors = [abs(our_loss / loss.item() - 1)]
    for layer, weight in enumerate(peer.weights):
        difference = 10 * checkpoint[f"layers.{layer}.gradient_mean"] - weight.grad
        errors.append(float(difference.norm() / weight.grad.norm()))
    print(f"{type(peer).__name__}: loss and gradients agree with ours to {max(errors):.0e}")
    if not all(error < 1e-3 for error in errors):
        sys.exit("the two do not compute the same thing")


def peer_samples_per_s(peer: PlainPeer, batch: Batch) -> float:
    optimiser = torch.optim.AdamW(peer.parameters())
    start_s = time.perf_counter()
    optimiser.zero_grad()
    peer(*batch).backward()
    optimiser.step()
    return BATCH / (time.perf_counter() - start_s)


def main(program: str, run: Path) -> None:
    torch.set_num_threads(THREADS)
    ours = train(program, run, 1, "train.learning_rate=0")
    experiment = tomllib.loads((run / "experiment.toml").read_text())
    weights = [weight for _, weight in sorted(load_file(run / "weights.safetensors").items())]
    peers = [PlainPeer(experiment, weights), TunedPeer(experiment, weights)]
    batch = first_batch(Path(experiment["data"]["path"]))
    for peer in peers:
        check_agreement(peer, batch, ours["epochs"][0]["loss"], run)  # Also warms it up.

    print(f"784-100-10, 1,000 steps, batch {BATCH}, {THREADS} threads, {ours['instruction_set']}")
    print(f"samples/s: Neuristor, then PyTorch {torch.__version__} plain and hand-tuned")
    rounds = []
    for _ in range(ROUNDS):
        rates = [train(program, run, OUR_BATCHES)["samples_per_s"]]
        rates += [peer_samples_per_s(peer, batch) for peer in peers]
        print("".join(f"{rate:12,.1f}" for rate in rates), flush=True)
        rounds.append(rates)
    for column, form in enumerate(("plain", "hand-tuned"), start=1):
        ratio = statistics.median(rates[0] / rates[column] for rates in rounds)
        print(f"training is {ratio:.0f} times as fast as {form} PyTorch autograd (median)")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(sys.argv[1], Path(folder) / "run")
