"""The MEMprop network in plain PyTorch, as a peer for speed and an oracle for the loss."""

from dataclasses import dataclass
from math import exp
from typing import Any

import torch
from torch import Tensor

Settings = dict[str, Any]


@dataclass
class Neurons:
    """One layer's state. The two memristors share the first axis of x, to halve the operations."""

    v_mV: Tensor
    x: Tensor


class Peer(torch.nn.Module):
    """Built from an experiment as `neuristor` resolves it, and a run's weights."""

    def __init__(self, experiment: Settings, weights: list[Tensor]) -> None:
        super().__init__()
        self.weights = torch.nn.ParameterList(weights)
        self.network: Settings = experiment["network"]
        self.training_settings: Settings = experiment["train"]
        neuron, simulation = experiment["neuron"], experiment["simulation"]
        step_ms = simulation["step_us"] / 1e3
        self.e_mV = torch.tensor([neuron["e_rest_mV"], neuron["e_reset_mV"]]).view(2, 1, 1)
        self.per_k_th = 1 / neuron["k_th_mV"]
        self.on = (self.e_mV + neuron["v_on_mV"]) * self.per_k_th
        self.off = (self.e_mV + neuron["v_off_mV"]) * self.per_k_th
        self.rate = step_ms / neuron["tau_ms"]
        self.c_mS = neuron["capacitance_pF"] * 1e-6 / step_ms
        self.g_off_mS = 1e3 / neuron["r_off_ohm"]
        self.g_span_mS = 1e3 / neuron["r_on_ohm"] - self.g_off_mS

        steps = range(simulation["steps"])
        spikes = steps[:: simulation["inject_every_steps"]]
        per_tau = step_ms / experiment["synapse"]["tau_ms"]
        ages = [
            [(step + 1 - spike) * per_tau for spike in spikes if spike <= step] for step in steps
        ]
        self.alpha = [sum(age * exp(-age) for age in row) for row in ages]

        self.rest = Neurons(torch.zeros(1, 1), torch.zeros(2, 1, 1))
        for _ in range(round(50 / self.rate)):
            self.rest = self.step(self.rest, torch.zeros(1, 1))

    def step(self, state: Neurons, current_uA: Tensor) -> Neurons:
        z = state.v_mV * self.per_k_th
        on, off = torch.sigmoid(z - self.on), torch.sigmoid(self.off - z)
        x = torch.add(state.x, on - state.x * (on + off), alpha=self.rate)
        g_mS = self.g_off_mS + self.g_span_mS * x
        charge_uA = torch.add(current_uA, state.v_mV, alpha=self.c_mS) + (g_mS * self.e_mV).sum(0)
        return Neurons(charge_uA / (self.c_mS + g_mS.sum(0)), x)

    def forward(self, images: Tensor, labels: Tensor) -> Tensor:
        """The mean loss. The static product and the loss stay out of the loop over time."""
        amplitude_uA = self.network["input_uA"] * (images @ self.weights[0].T)
        currents = [amplitude_uA * alpha for alpha in self.alpha]
        hidden: list[Tensor] = []
        for weight in list(self.weights)[1:]:
            hidden.append(self.run_layer(currents))
            currents = list((hidden[-1] @ (self.network["coupling_mS"] * weight.T)).unbind(0))
        train = self.training_settings
        logits = train["logit_per_mV"] * self.run_layer(currents).flatten(0, 1)
        below_mV = (torch.cat(hidden, dim=2) - train["floor_mV"]).clamp(max=0)
        entropy = torch.nn.functional.cross_entropy(logits, labels.repeat(len(self.alpha)))
        loss: Tensor = entropy + train["floor_penalty"] * below_mV.square().mean()
        return loss

    def run_layer(self, currents_uA: list[Tensor]) -> Tensor:
        state, voltages = self.rest, []
        for current_uA in currents_uA:
            state = self.step(state, current_uA)
            voltages.append(state.v_mV)
        return torch.stack(voltages)
