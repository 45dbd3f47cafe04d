"""Neuristor's random streams, so that a peer can start from the same network."""

from enum import IntEnum
from math import log, sqrt

import numpy as np
from numpy.typing import NDArray


class Purpose(IntEnum):
    INITIAL_WEIGHTS = 0
    FEEDBACK = 14
    DELAYS = 17


class Stream:
    def __init__(self, seed: int, purpose: Purpose, index: int = 0, length: int = 1 << 20) -> None:
        # NumPy counts up before it draws a block, and Neuristor reads each block from its end.
        philox = np.random.Philox(counter=((index << 64) - 1) % 2**256, key=purpose << 64 | seed)
        self._words = philox.random_raw(length).reshape(-1, 4)[:, ::-1].ravel()
        self._spare: list[float] = []

    def bits(self, count: int) -> NDArray[np.uint64]:
        taken, self._words = self._words[:count], self._words[count:]
        return taken

    def uniform(self, count: int) -> NDArray[np.float64]:
        return (self.bits(count) >> 11).astype(np.float64) * 2.0**-53

    def normal(self) -> float:
        while not self._spare:
            x, y = (self.bits(1).view(np.int32) + 0.5) * 2.0**-31
            if (square := x * x + y * y) < 1:
                self._spare = [value * sqrt(-2 * log(square) / square) for value in (y, x)]
        return self._spare.pop()
