"""The recurrent LIF network in snnTorch, as its tutorials write one: a loop over the steps."""

from math import expm1
from typing import Any

import snntorch
import torch
from snntorch import surrogate

from peers.mif import Array


class SnnTorchRecurrent:
    """Its membranes count in twice the surrogate's width, where the two surrogates are the same."""

    def __init__(
        self,
        experiment: dict[str, Any],
        parameters: dict[str, Array],
        x: Array,
        y: Array,
        threads: int,
    ) -> None:
        network, lif = experiment["network"], experiment["lif"]
        step_ms = experiment["simulation"]["step_us"] / 1e3
        leaks = [-expm1(-step_ms / part["tau_ms"]) for part in (experiment["synapse"], lif)]
        unit_mV = 2 * lif["surrogate_mV"]
        per_uA = leaks[0] * leaks[1] * 1e3 * lif["tau_ms"] / lif["capacitance_nF"] / unit_mV
        self.gains = (
            per_uA * network["input_uA"],
            per_uA * network["coupling_mS"] * network["row_range_mV"],
        )
        self.logit_scale = experiment["train"]["logit_per_mV"] * unit_mV
        self.x, self.y = (torch.tensor(part.swapaxes(0, 1)) for part in (x, y))
        self.threads = threads

        inputs, hidden, classes = network["layers"]

        def decays(neurons: int) -> dict[str, Any]:
            alpha, beta = (torch.full((neurons,), 1 - leak) for leak in leaks)
            return {"alpha": alpha, "beta": beta, "learn_alpha": True, "learn_beta": True}

        self.first, self.second = torch.nn.Linear(inputs, hidden), torch.nn.Linear(hidden, classes)
        self.hidden = snntorch.RSynaptic(
            **decays(hidden),
            linear_features=hidden,
            threshold=lif["threshold_mV"] / unit_mV,
            spike_grad=surrogate.fast_sigmoid(slope=2),
            reset_mechanism="none",
        )
        self.output = snntorch.Synaptic(**decays(classes), reset_mechanism="none")
        fused, readout = (torch.tensor(parameters[f"layers.{layer}.weight"]) for layer in (0, 1))
        self.linears = self.first, self.hidden.recurrent, self.second
        weights = (
            self.gains[0] * fused[:, :inputs],
            self.gains[0] * fused[:, inputs:],
            self.gains[1] * readout,
        )
        for linear, weight in zip(self.linears, weights, strict=True):
            linear.weight.data = weight
            linear.bias.data.zero_()

    def differentiate(self) -> tuple[float, dict[str, Array]]:
        torch.set_num_threads(self.threads)
        for module in (self.first, self.hidden, self.second, self.output):
            module.zero_grad()
        spikes, current, membrane = (
            torch.zeros(self.x.shape[1], self.first.out_features) for _ in range(3)
        )
        all_spikes, outputs = [], []
        for drive in self.first(self.x):
            # Its own reset to zero would also drop the input of the step after a spike.
            spikes, current, membrane = self.hidden(
                drive, spikes, current, membrane * (1 - spikes.detach())
            )
            all_spikes.append(spikes)
        current, membrane = self.output.reset_mem()
        for drive in self.second(torch.stack(all_spikes)):
            _, current, membrane = self.output(drive, current, membrane)
            outputs.append(membrane)
        loss: Any = torch.nn.functional.cross_entropy(
            self.logit_scale * torch.cat(outputs), self.y.flatten()
        )
        loss.backward()
        gradients: list[Any] = [linear.weight.grad for linear in self.linears]
        first, own, second = gradients
        fused = self.gains[0] * torch.cat([first, own], 1)
        return loss.item(), {
            "layers.0.weight": fused.numpy(),
            "layers.1.weight": (self.gains[1] * second).numpy(),
        }
