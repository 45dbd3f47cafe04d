"""Crossbars with no network around them."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from neuristor import _native
from neuristor._native import Error
from neuristor.arrays import numbers
from neuristor.program import Settings, assignments


def _check_fit(vectors: tuple[int, ...], matrix: tuple[int, ...], inputs_axis: int) -> None:
    if len(matrix) != 2 or vectors[-1:] != (matrix[inputs_axis],):
        raise Error(f"vectors of the shape {vectors} do not fit a matrix of the shape {matrix}")


def vmm(
    conductance_S: ArrayLike,
    voltage_V: ArrayLike,
    *,
    wire_ohm: float = 0,
    settings: Settings | None = None,
    threads: int | None = None,
) -> NDArray[np.float64]:
    """The column currents in A, through resistive wires, of cells that are rows by columns.

    The last axis of the voltages is the rows. `settings` may set the keys of [wires] one by one.
    """
    cells_S = numbers(conductance_S, "conductance_S").astype(np.float64)
    rows_V = numbers(voltage_V, "voltage_V").astype(np.float64)
    _check_fit(rows_V.shape, cells_S.shape, 0)
    if cells_S.min() < 0:
        raise Error(f"conductance_S has {cells_S.min()}, which is negative")
    wires = {"wires.row_ohm": wire_ohm, "wires.column_ohm": wire_ohm, **(settings or {})}
    current_A = _native.column_currents_A(
        cells_S,
        rows_V.reshape(-1, len(cells_S)),
        _native.Experiment(assignments(wires)),
        threads or _native.available_threads(),
    )
    return numbers(current_A, "the result").reshape(*rows_V.shape[:-1], -1)


class Crossbar:
    """Weights, outputs by inputs, on tiles of the cells and wires that `settings` give."""

    def __init__(
        self, weights: ArrayLike, settings: Settings | None = None, *, threads: int | None = None
    ) -> None:
        matrix = numbers(weights, "weights").astype(np.float32)
        if matrix.ndim != 2:
            raise Error(f"weights has the shape {matrix.shape}, expected outputs by inputs")
        self._shape = matrix.shape
        self._threads = threads or _native.available_threads()
        self._tiles = _native.Tiles(
            matrix, _native.Experiment(assignments(settings)), self._threads
        )

    @property
    def weights(self) -> NDArray[np.float32]:
        """What the tiles really deliver."""
        return self._tiles.weights

    @property
    def conductances_uS(self) -> list[NDArray[np.float32]]:
        """Each tile's cells, rows by columns."""
        return self._tiles.conductances_uS()

    @property
    def pulses(self) -> int:
        """What programming took."""
        return self._tiles.pulses

    def __call__(self, x: ArrayLike) -> NDArray[np.float32]:
        """x @ weights.T with read noise, which is the same whenever the same x is read."""
        inputs = numbers(x, "x")
        _check_fit(inputs.shape, self._shape, 1)
        rows = np.ascontiguousarray(inputs.reshape(-1, self._shape[1]), dtype=np.float32)
        outputs = np.empty((len(rows), self._shape[0]), dtype=np.float32)
        self._tiles.read(rows, outputs, self._threads)
        return numbers(outputs, "the result").reshape(*inputs.shape[:-1], -1)
