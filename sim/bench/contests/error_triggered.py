"""Error-triggered learning beside the same rule in PyTorch.

N-MNIST is in no package. As a stand-in, a camera of its size makes its three saccades over
Fashion-MNIST's images, and gives as many events.
"""

from collections.abc import Iterator
from functools import partial
from importlib.metadata import version
from pathlib import Path

import numpy as np
import torch
from numpy.typing import NDArray
from peers.torch_error_triggered import Layer, learn
from safetensors.torch import load_file
from scipy.ndimage import shift

from contests import fashion
from contests.harness import THREADS, Program, Row, agreement, seconds, take_turns

RECORDINGS = 200
EVENTS = 4200
STEPS, BIN_US, SIDE = 100, 3000, 34
LEARN = "learn error-triggered-nmnist --out run --force --set learn.epochs=1"
LEARN += " --set train.validation_fraction=0"


def film(image: NDArray[np.float32], generator: np.random.Generator) -> NDArray[np.int64]:
    """Counts by step, polarity, row and column."""
    corners = np.array([[-2, -2], [2, 0], [-2, 2], [-2, -2]])
    path = np.transpose(
        [np.interp(np.linspace(0, 3, STEPS + 1), range(4), axis) for axis in corners.T]
    )
    change = np.diff([shift(np.pad(image.reshape(28, 28), 3), at, order=1) for at in path], axis=0)
    # A pixel answers only to an edge.
    rates = np.stack([-change, change], axis=1).clip(min=0) ** 2
    return np.asarray(generator.poisson(rates * EVENTS / rates.sum()))


def save_set(folder: Path, lessons: list[tuple[NDArray[np.int64], int]]) -> None:
    for split, part in (("Train", lessons), ("Test", lessons[:1])):
        for number, (counts, label) in enumerate(part):
            step, p, y, x = (np.repeat(axis, counts[counts > 0]) for axis in counts.nonzero())
            # The last event, after the last step, gives every recording the sensor's whole size.
            x, y, p, step = (
                np.append(axis, end)
                for axis, end in ((x, SIDE - 1), (y, SIDE - 1), (p, 0), (step, STEPS))
            )
            (folder / split / str(label)).mkdir(parents=True, exist_ok=True)
            np.savez(folder / f"{split}/{label}/{number}.npz", x=x, y=y, p=p, t=step * BIN_US)


def rows(program: Program) -> Iterator[Row]:
    generator = np.random.default_rng(1)
    films = [
        (film(image, generator), int(label))
        for image, label in zip(fashion.images(RECORDINGS), fashion.labels(RECORDINGS), strict=True)
    ]
    lessons = [(torch.tensor(counts).flatten(1).float(), label) for counts, label in films]
    save_set(program.folder / "one", films[:1])
    save_set(program.folder / "all", films)

    # One rounding can flip a spike, and then the two part ways. So they are compared on one sample.
    program(f"{LEARN} --data one")
    experiment = program.experiment("run")
    layers = [Layer(experiment, index) for index in (0, 1)]
    before = [layer.weights.clone() for layer in layers]
    learn(layers, lessons[:1])
    ours = load_file(program.folder / "run/weights.safetensors")
    errors = [
        float(
            (ours[f"layers.{index}.weight"] - layer.weights).norm()
            / (layer.weights - before[index]).norm()
        )
        for index, layer in enumerate(layers)
    ]
    agrees = agreement("a sample's weight changes", max(errors), 1e-3)

    def peer_rate(threads: int) -> float:
        torch.set_num_threads(threads)
        return RECORDINGS / seconds(
            partial(learn, [Layer(experiment, index) for index in (0, 1)], lessons)
        )

    rates = take_turns(
        {
            "ours": lambda: program(f"{LEARN} --data all")["samples_per_s"],
            "one thread": partial(peer_rate, 1),
            "all threads": partial(peer_rate, THREADS),
        },
        rounds=3,
    )
    best = max(rates["one thread"], rates["all threads"])
    yield Row(
        "error-triggered learning, 2312-256-256, stand-in events",
        f"{rates['ours']:,.0f} samples/s",
        f"PyTorch {version('torch')}: {best:,.0f}",
        rates["ours"] / best,
        agrees,
    )
