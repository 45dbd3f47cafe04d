"""The MEMprop network under torch.compile, which fuses a few steps of a layer at a time."""

import torch
from torch import Tensor

from peers.mif import Array, Mif, State

# torch.compile unrolls a loop, so a thousand steps at once would take it hours.
MOST_FUSED_STEPS = 6


class TorchTraining:
    def __init__(self, mif: Mif, weights: list[Array], images: Array, labels: Array) -> None:
        self.mif = mif
        self.weights = [torch.tensor(weight, requires_grad=True) for weight in weights]
        self.images, self.labels = torch.tensor(images), torch.tensor(labels)
        waveform_uA = torch.tensor(mif.input_waveform_uA())
        fused = max(n for n in range(1, MOST_FUSED_STEPS + 1) if len(waveform_uA) % n == 0)
        self.waveform_uA = waveform_uA.view(-1, fused)
        self.rest = mif.rest()
        self.compiled_steps = torch.compile(self.steps, dynamic=False)

    def steps(
        self,
        hidden: State,
        output: State,
        amplitude: Tensor,
        coupling_mS: Tensor,
        inputs_uA: Tensor,
    ) -> tuple[State, State, Tensor]:
        train = self.mif.experiment["train"]
        hidden_mV, output_mV = [], []
        for input_uA in inputs_uA:
            hidden = self.mif.step(hidden, amplitude * input_uA, torch.sigmoid)
            hidden_mV.append(hidden[0])
        stacked_mV = torch.stack(hidden_mV)
        for current_uA in stacked_mV @ coupling_mS:
            output = self.mif.step(output, current_uA, torch.sigmoid)
            output_mV.append(output[0])
        logits = train["logit_per_mV"] * torch.cat(output_mV)
        loss = torch.nn.functional.cross_entropy(logits, self.labels.repeat(len(inputs_uA)))
        below_mV = (stacked_mV - train["floor_mV"]).clamp(max=0)
        return hidden, output, loss + train["floor_penalty"] * below_mV.square().mean()

    def resting(self, neurons: int) -> State:
        v_mV, x1, x2 = (
            torch.full((len(self.images), neurons), value, requires_grad=True)
            for value in self.rest
        )
        return v_mV, x1, x2

    def differentiate(self) -> tuple[float, list[Array]]:
        amplitude = self.images @ self.weights[0].T
        coupling_mS = self.mif.experiment["network"]["coupling_mS"] * self.weights[1].T
        hidden, output = (self.resting(len(weight)) for weight in self.weights)
        losses = []
        for inputs_uA in self.waveform_uA:
            hidden, output, loss = self.compiled_steps(
                hidden, output, amplitude, coupling_mS, inputs_uA
            )
            losses.append(loss)
        mean = torch.stack(losses).mean()
        return mean.item(), [part.numpy() for part in torch.autograd.grad(mean, self.weights)]
