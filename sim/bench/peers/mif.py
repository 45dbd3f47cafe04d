"""The MIF neuron's step, for any library that has arrays and a sigmoid."""

from collections.abc import Callable
from math import exp
from typing import Any

Array = Any
State = tuple[Array, Array, Array]  # v in mV, x1, x2


class Mif:
    def __init__(self, experiment: dict[str, Any]) -> None:
        self.experiment = experiment
        neuron = experiment["neuron"]
        step_ms = experiment["simulation"]["step_us"] / 1e3
        self.rate: float = step_ms / neuron["tau_ms"]
        self.c_mS: float = neuron["capacitance_pF"] * 1e-6 / step_ms
        self.g_off_mS: float = 1e3 / neuron["r_off_ohm"]
        self.g_span_mS: float = 1e3 / neuron["r_on_ohm"] - self.g_off_mS
        self.e_mV: tuple[float, float] = neuron["e_rest_mV"], neuron["e_reset_mV"]
        self.on_mV: float = neuron["v_on_mV"]
        self.off_mV: float = neuron["v_off_mV"]
        self.per_mV: float = 1 / neuron["k_th_mV"]
        self.step_per_tau: float = step_ms / experiment["synapse"]["tau_ms"]

    def step(self, state: State, current_uA: Array, sigmoid: Callable[[Array], Array]) -> State:
        v_mV, *xs = state
        inflow_uA, total_mS = self.c_mS * v_mV + current_uA, self.c_mS
        for k, e_mV in enumerate(self.e_mV):
            on = sigmoid((v_mV - (e_mV + self.on_mV)) * self.per_mV)
            off = sigmoid((e_mV + self.off_mV - v_mV) * self.per_mV)
            xs[k] = xs[k] + self.rate * (on - xs[k] * (on + off))
            g_mS = self.g_off_mS + self.g_span_mS * xs[k]
            inflow_uA, total_mS = inflow_uA + g_mS * e_mV, total_mS + g_mS
        return inflow_uA / total_mS, xs[0], xs[1]

    def rest(self) -> State:
        state: State = (0.0, 0.0, 0.0)
        for _ in range(round(50 / self.rate)):
            state = self.step(state, 0.0, lambda z: 1 / (1 + exp(-z)))
        return state

    def input_waveform_uA(self) -> list[float]:
        """What a weighted input of 1 gives in each step, through the alpha synapse."""
        steps = range(self.experiment["simulation"]["steps"])
        spikes = steps[:: self.experiment["simulation"]["inject_every_steps"]]
        ages = [[(step + 1 - s) * self.step_per_tau for s in spikes if s <= step] for step in steps]
        gain_uA = self.experiment["network"]["input_uA"]
        return [gain_uA * sum(age * exp(-age) for age in row) for row in ages]
