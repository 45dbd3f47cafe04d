"""Fashion-MNIST's first training images, for the peers."""

import gzip
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

FOLDER = Path("/usr/share/datasets/fashion-mnist")


def _read(name: str, header_bytes: int, count: int) -> NDArray[np.uint8]:
    with gzip.open(FOLDER / f"train-{name}-ubyte.gz") as file:
        return np.frombuffer(file.read(header_bytes + count), np.uint8)[header_bytes:]


def images(count: int) -> NDArray[np.float32]:
    return (_read("images-idx3", 16, count * 784).reshape(count, -1) / 255).astype(np.float32)


def labels(count: int) -> NDArray[np.int64]:
    return _read("labels-idx1", 8, count).astype(np.int64)
