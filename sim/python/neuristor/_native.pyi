import numpy as np
from numpy.typing import NDArray

version: str
most_log_tau: float

class Error(ValueError): ...

def available_threads() -> int: ...

class Experiment:
    def __init__(self, assignments: list[str], /) -> None: ...
    @property
    def coupling_mS(self) -> float: ...
    @property
    def is_dense(self) -> bool: ...
    @property
    def inputs(self) -> int: ...
    def zero_weights(self) -> list[NDArray[np.float32]]: ...
    def input_waveform_uA(self) -> list[float]: ...

def column_currents_A(
    cells_S: NDArray[np.float64],
    voltage_V: NDArray[np.float64],
    experiment: Experiment,
    threads: int,
    /,
) -> NDArray[np.float64]: ...

class Tiles:
    def __init__(
        self, weights: NDArray[np.float32], experiment: Experiment, threads: int, /
    ) -> None: ...
    def read(
        self, inputs: NDArray[np.float32], outputs: NDArray[np.float32], threads: int, /
    ) -> None: ...
    @property
    def weights(self) -> NDArray[np.float32]: ...
    @property
    def pulses(self) -> int: ...
    def conductances_uS(self) -> list[NDArray[np.float32]]: ...

class NeuronPass:
    def __init__(
        self, experiment: Experiment, steps: int, neurons: int, threads: int, /
    ) -> None: ...
    def forward(
        self, current_uA: NDArray[np.float32], output_mV: NDArray[np.float32], keeps_tape: bool, /
    ) -> None: ...
    def backward(
        self, by_output: NDArray[np.float32], by_current: NDArray[np.float32], /
    ) -> None: ...

class SequencePass:
    def __init__(
        self,
        experiment: Experiment,
        weights: list[NDArray[np.float32]],
        by_weights: bool,
        by_inputs: bool,
        threads: int,
        /,
    ) -> None: ...
    def forward(self, inputs: NDArray[np.float32], v_mV: list[NDArray[np.float32]], /) -> None: ...
    def backward(
        self, by_v: list[NDArray[np.float32]], by_inputs: NDArray[np.float32], /
    ) -> list[NDArray[np.float32]]: ...
