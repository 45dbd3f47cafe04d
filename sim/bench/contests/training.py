"""MEMprop training beside JAX and torch.compile, and beside the processor's peak rate."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from importlib.metadata import version

import numpy as np
from peers.jax_training import JaxTraining
from peers.mif import Mif
from peers.torch_training import TorchTraining
from safetensors.numpy import load_file

from contests import fashion
from contests.harness import THREADS, Program, Row, agreement, seconds, take_turns

ONE_EPOCH = "--out run --force --set train.epochs=1 --set train.validation_fraction=0"


@dataclass(frozen=True)
class Recipe:
    work: str
    train: str
    batch: int
    our_batches: int
    peer_batches: int


LONG = Recipe(
    "training, 784-100-10, 1,000 steps",
    f"train memprop-fashion {ONE_EPOCH}",
    batch=128,
    our_batches=100,
    peer_batches=1,
)
# The peers have no noise on their weights, so neither has ours.
SHORT = Recipe(
    "training, 784-128-10, 6 steps",
    f"train efficient-fashion {ONE_EPOCH} --set train.conductance_noise=0",
    batch=256,
    our_batches=230,
    peer_batches=100,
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


def our_rate(program: Program, recipe: Recipe, threads: int) -> float:
    samples = recipe.our_batches * recipe.batch * threads // THREADS
    line = f"{recipe.train} --samples {samples} --threads {threads}"
    return float(program(line)["samples_per_s"])


def beside_peers(program: Program, recipe: Recipe) -> Iterator[Row]:
    first = program(f"{recipe.train} --samples {recipe.batch} --set train.learning_rate=0")
    experiment = program.experiment("run")
    stored = load_file(program.folder / "run/checkpoint.safetensors")
    weights = [stored[f"layers.{layer}.weight"] for layer in (0, 1)]
    # After one update, AdamW's running mean is a tenth of the gradient.
    gradients = [10 * stored[f"layers.{layer}.gradient_mean"] for layer in (0, 1)]

    batch = fashion.images(recipe.batch), fashion.labels(recipe.batch)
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
        times_s = [seconds(peers[name].differentiate) for _ in range(recipe.peer_batches)]
        return recipe.batch * len(times_s) / sum(times_s)

    ours = partial(our_rate, program, recipe, THREADS)
    rates = take_turns({"ours": ours, **{name: partial(peer_rate, name) for name in peers}})
    for name in peers:
        yield Row(
            recipe.work,
            f"{rates['ours']:,.0f} samples/s",
            f"{name}: {rates[name]:,.0f}",
            rates["ours"] / rates[name],
            agreements[name],
        )


def beside_peak(program: Program) -> Row:
    rates = take_turns(
        {
            "ours": partial(our_rate, program, LONG, 1),
            "peak": lambda: program.native("peak")["flops_per_s"],
        }
    )
    experiment = program.experiment("run")
    inputs, hidden, classes = experiment["network"]["layers"]
    flops = useful_flops(inputs, hidden, classes, experiment["simulation"]["steps"])
    return Row(
        "the same on one core",
        f"{rates['ours'] * flops / 1e9:.1f} GFLOP/s",
        f"nothing but multiply-adds: {rates['peak'] / 1e9:.1f}",
        rates["ours"] * flops / rates["peak"],
    )


def rows(program: Program) -> Iterator[Row]:
    yield from beside_peers(program, LONG)
    yield beside_peak(program)
    yield from beside_peers(program, SHORT)
