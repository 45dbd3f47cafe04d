"""The MEMprop network under PyTorch's autograd, as a peer for speed and an oracle for gradients."""

from math import exp
from typing import Any

import torch
from torch import Tensor
from torch.nn.functional import cross_entropy

Settings = dict[str, Any]
State = tuple[Tensor, Tensor, Tensor]  # v in mV, x1, x2


class PlainPeer(torch.nn.Module):
    """The equations as they are written, one step of the whole network at a time.

    The product with the static input, the synapse and the loss stay out of the loop over time.
    """

    def __init__(self, experiment: Settings, weights: list[Tensor]) -> None:
        super().__init__()
        self.weights = torch.nn.ParameterList(weight.clone() for weight in weights)
        self.network: Settings = experiment["network"]
        self.loss: Settings = experiment["train"]
        self.neuron: Settings = experiment["neuron"]
        simulation = experiment["simulation"]
        step_ms = simulation["step_us"] / 1e3
        self.rate = step_ms / self.neuron["tau_ms"]
        self.c_mS = self.neuron["capacitance_pF"] * 1e-6 / step_ms
        self.g_off_mS = 1e3 / self.neuron["r_off_ohm"]
        self.g_span_mS = 1e3 / self.neuron["r_on_ohm"] - self.g_off_mS

        steps = range(simulation["steps"])
        spikes = steps[:: simulation["inject_every_steps"]]
        per_tau = step_ms / experiment["synapse"]["tau_ms"]
        ages = [
            [(step + 1 - spike) * per_tau for spike in spikes if spike <= step] for step in steps
        ]
        self.alpha = [sum(age * exp(-age) for age in row) for row in ages]

        zero = torch.zeros(1, 1)
        self.rest: State = (zero, zero, zero)
        for _ in range(round(50 / self.rate)):
            self.rest = self.step(self.rest, zero)

    def switch(self, x: Tensor, v_mV: Tensor, e_mV: float) -> Tensor:
        on = torch.sigmoid((v_mV - (e_mV + self.neuron["v_on_mV"])) / self.neuron["k_th_mV"])
        off = torch.sigmoid((e_mV + self.neuron["v_off_mV"] - v_mV) / self.neuron["k_th_mV"])
        return x + self.rate * ((1 - x) * on - x * off)

    def step(self, state: State, current_uA: Tensor) -> State:
        v_mV, x1, x2 = state
        e1_mV, e2_mV = self.neuron["e_rest_mV"], self.neuron["e_reset_mV"]
        x1, x2 = self.switch(x1, v_mV, e1_mV), self.switch(x2, v_mV, e2_mV)
        g1_mS, g2_mS = (self.g_off_mS + self.g_span_mS * x for x in (x1, x2))
        inflow_uA = self.c_mS * v_mV + current_uA + g1_mS * e1_mV + g2_mS * e2_mV
        return inflow_uA / (self.c_mS + g1_mS + g2_mS), x1, x2

    def simulate(self, amplitude_uA: Tensor) -> tuple[Tensor, Tensor]:
        """The hidden and the output voltages: steps by samples by neurons."""
        coupling_mS = self.network["coupling_mS"] * self.weights[1].T
        hidden, output = [self.rest], [self.rest]
        for alpha in self.alpha:
            hidden.append(self.step(hidden[-1], amplitude_uA * alpha))
            output.append(self.step(output[-1], hidden[-1][0] @ coupling_mS))
        return torch.stack([v for v, _, _ in hidden[1:]]), torch.stack(
            [v for v, _, _ in output[1:]]
        )

    def forward(self, images: Tensor, labels: Tensor) -> Tensor:
        hidden_mV, output_mV = self.simulate(
            self.network["input_uA"] * (images @ self.weights[0].T)
        )
        logits = self.loss["logit_per_mV"] * output_mV.flatten(0, 1)
        below_mV = (hidden_mV - self.loss["floor_mV"]).clamp(max=0)
        penalty: Tensor = self.loss["floor_penalty"] * below_mV.square().mean()
        return cross_entropy(logits, labels.repeat(len(self.alpha))) + penalty


class TunedPeer(PlainPeer):
    """Rearranged for the fewest tensor operations.

    The two memristors share one tensor, and each layer runs to its end before the next, so that
    one matrix product serves all the steps.
    """

    def simulate(self, amplitude_uA: Tensor) -> tuple[Tensor, Tensor]:
        hidden_mV = self.run_layer([amplitude_uA * alpha for alpha in self.alpha])
        current_uA = hidden_mV @ (self.network["coupling_mS"] * self.weights[1].T)
        return hidden_mV, self.run_layer(list(current_uA.unbind(0)))

    def run_layer(self, currents_uA: list[Tensor]) -> Tensor:
        per_k_th = 1 / self.neuron["k_th_mV"]
        e_mV = torch.tensor([self.neuron["e_rest_mV"], self.neuron["e_reset_mV"]]).view(2, 1, 1)
        on_z, off_z = ((e_mV + self.neuron[key]) * per_k_th for key in ("v_on_mV", "v_off_mV"))
        v_mV, x = self.rest[0], torch.stack(self.rest[1:])
        voltages = []
        for current_uA in currents_uA:
            z = v_mV * per_k_th
            on, off = torch.sigmoid(z - on_z), torch.sigmoid(off_z - z)
            x = torch.add(x, on - x * (on + off), alpha=self.rate)
            g_mS = self.g_off_mS + self.g_span_mS * x
            inflow_uA = torch.add(current_uA, v_mV, alpha=self.c_mS) + (g_mS * e_mV).sum(0)
            v_mV = inflow_uA / (self.c_mS + g_mS.sum(0))
            voltages.append(v_mV)
        return torch.stack(voltages)
