"""MEMprop training beside JAX and torch.compile, and beside the processor's peak rate."""

from collections.abc import Iterator
from functools import partial
from importlib.metadata import version

import numpy as np
from peers.jax_training import JaxTraining
from peers.mif import Mif
from peers.torch_training import TorchTraining
from safetensors.numpy import load_file

from contests import fashion
from contests.harness import THREADS, Program, Row, agreement, seconds, take_turns

BATCH = 128
OUR_BATCHES = 100
TRAIN = (
    "train memprop-fashion --out run --force --set train.epochs=1 --set train.validation_fraction=0"
)


def useful_flops(inputs: int, hidden: int, classes: int, steps: int) -> int:
    """Of one sample, counted in the kernels' source. A multiply-add is two, a division one."""
    exponential, memristors, membrane = 17, 18, 12
    step = exponential + memristors + membrane
    tangents, floor_penalty = 32, 6
    tape_and_adjoint, cross_entropy = 34, 24
    each_step = hidden * (step + tangents + floor_penalty)
    each_step += classes * (step + tape_and_adjoint + cross_entropy)
    return steps * (each_step + 3 * 2 * hidden * classes) + 2 * 2 * inputs * hidden


def rows(program: Program) -> Iterator[Row]:
    first = program(f"{TRAIN} --samples {BATCH} --set train.learning_rate=0")
    experiment = program.experiment("run")
    stored = load_file(program.folder / "run/checkpoint.safetensors")
    weights = [stored[f"layers.{layer}.weight"] for layer in (0, 1)]
    # After one update, AdamW's running mean is a tenth of the gradient.
    gradients = [10 * stored[f"layers.{layer}.gradient_mean"] for layer in (0, 1)]

    batch = fashion.images(BATCH), fashion.labels(BATCH)
    peers: dict[str, JaxTraining | TorchTraining] = {
        f"JAX {version('jax')}": JaxTraining(Mif(experiment), weights, *batch, THREADS),
        f"torch.compile {version('torch')}": TorchTraining(Mif(experiment), weights, *batch),
    }
    agreements = {}
    for name, peer in peers.items():
        loss, theirs = peer.differentiate()  # Also compiles it.
        errors = [abs(loss / first["epochs"][0]["loss"] - 1)]
        errors += [
            float(np.linalg.norm(a - b) / np.linalg.norm(b))
            for a, b in zip(gradients, theirs, strict=True)
        ]
        agreements[name] = agreement("loss and gradients", max(errors), 1e-3)

    def peer_rate(name: str) -> float:
        return BATCH / seconds(peers[name].differentiate)

    def our_rate(threads: int) -> float:
        samples = OUR_BATCHES * BATCH * threads // THREADS
        return float(program(f"{TRAIN} --samples {samples} --threads {threads}")["samples_per_s"])

    rates = take_turns(
        {
            "ours": partial(our_rate, THREADS),
            **{name: partial(peer_rate, name) for name in peers},
            "one core": partial(our_rate, 1),
            "peak": lambda: program.native("peak")["flops_per_s"],
        }
    )
    for name in peers:
        yield Row(
            "training, 784-100-10, 1,000 steps",
            f"{rates['ours']:,.0f} samples/s",
            f"{name}: {rates[name]:,.0f}",
            rates["ours"] / rates[name],
            agreements[name],
        )
    inputs, hidden, classes = experiment["network"]["layers"]
    flops_per_s = rates["one core"] * useful_flops(
        inputs, hidden, classes, experiment["simulation"]["steps"]
    )
    yield Row(
        f"the same on one core, {first['instruction_set']}",
        f"{flops_per_s / 1e9:.1f} GFLOP/s",
        f"nothing but multiply-adds: {rates['peak'] / 1e9:.1f}",
        flops_per_s / rates["peak"],
    )
