"""The accumulating error-triggered rule in PyTorch, with the same controller of its threshold.

No layer depends on the one after it, so each runs a whole sample with its traces worked out first.
"""

from math import cos, expm1, pi, sqrt
from typing import Any

import torch
from torch import Tensor

from peers.streams import Purpose, Stream

THETA_ONE = 1 << 12
CREDIT_ONE = 1 << 24
FEEDBACK_ONE = 3


class Layer:
    def __init__(self, experiment: dict[str, Any], index: int) -> None:
        self.neuron, learn = experiment["threshold"], experiment["learn"]
        sizes, seed = experiment["network"]["layers"], experiment["seed"]
        inputs, self.size = sizes[index : index + 2]
        self.step_ms = experiment["events"]["bin_ms"]
        self.box = learn["box_low"][-1], learn["box_high"][-1]

        drawn = Stream(seed, Purpose.INITIAL_WEIGHTS, index).uniform(inputs * self.size)
        self.weights = (
            torch.tensor(0.1 * (2 * drawn - 1) / sqrt(inputs))
            .float()
            .view(inputs, -1)
            .T.contiguous()
        )
        stream = Stream(seed, Purpose.FEEDBACK, index)
        entries = [
            (-1 if stream.bits(1)[0] % 2 else 1, stream.normal())
            for _ in range(self.size * self.neuron["classes"])
        ]
        self.readout, spread = (
            torch.tensor(entries, dtype=torch.float32).view(self.size, -1, 2).unbind(2)
        )
        self.feedback = (
            (FEEDBACK_ONE * self.readout * (1 + sqrt(0.5) * spread)).round().clamp(-7, 7)
        )
        self.error_by_spike = self.feedback @ self.readout.T

        self.target = round(sqrt(sizes[-1]))
        error_unit = FEEDBACK_ONE * self.target**2
        self.weight_step = learn["learning_rate"][index] / error_unit
        self.theta, self.theta_shift = error_unit * THETA_ONE, learn["control_shift"]
        self.credit, self.credit_per_visit = (
            0,
            round(learn["event_rate_hz"] * self.step_ms * 1e-3 * CREDIT_ONE),
        )
        self.accumulators = torch.zeros(self.size)
        self.events = 0

        full_rate = self.neuron["full_rate_hz"] * self.step_ms * 1e-3 if index == 0 else 1
        self.filter = self.trace_filter(experiment["simulation"]["steps"]) / full_rate

    def leak(self, trace: str) -> float:
        return -expm1(-self.step_ms / self.neuron[f"tau_{trace}_ms"])

    def trace_filter(self, steps: int) -> Tensor:
        """Times the spikes, steps by inputs, it gives the traces P."""
        q, p, rows = torch.zeros(steps), torch.zeros(steps), []
        for spike in torch.eye(steps):
            q = q + self.leak("q") * spike
            rows.append(p := p + self.leak("p") * (q - p))
            q = q * (1 - self.leak("q"))
        return torch.stack(rows)

    def learn(self, inputs: Tensor, label: int, rate_factor: float) -> Tensor:
        traces = torch.threshold_(self.filter @ inputs, self.neuron["trace_floor"], 0)
        spikes, refractory = torch.empty(len(inputs), self.size), torch.zeros(self.size)
        error_at_rest = -self.target * self.feedback[:, label]
        kept, first_vote = 1 - self.leak("r"), round(self.neuron["burn_in_ms"] / self.step_ms)
        for step, (p, spike) in enumerate(zip(traces, spikes, strict=True)):
            u = torch.addmv(refractory, self.weights, p, beta=-1)
            torch.gt(u, 0, out=spike)
            refractory.mul_(kept).add_(spike, alpha=self.neuron["refractory"])
            if step < first_vote:
                continue
            in_box = u.clamp(*self.box) == u
            self.accumulators.addcmul_(
                torch.addmv(error_at_rest, self.error_by_spike, spike), in_box
            )
            for neuron, size in self.trigger(in_box):
                self.weights[neuron].add_(p, alpha=self.weight_step * rate_factor * size)
        return spikes

    def trigger(self, in_box: Tensor) -> list[tuple[int, int]]:
        """Theta changes from neuron to neuron, so those that can change it are taken in turn."""
        total = self.credit + self.size * self.credit_per_visit
        earners = [
            (whole * CREDIT_ONE - self.credit - 1) // self.credit_per_visit
            for whole in range(1, total // CREDIT_ONE + 1)
        ]
        self.credit = total % CREDIT_ONE
        lowest = self.theta * (1 - 2**-self.theta_shift) ** len(earners) / THETA_ONE - 1
        sums, box = self.accumulators.numpy(), in_box.numpy()
        events = []
        for neuron in sorted({*((2 * abs(sums) >= lowest) & box).nonzero()[0].tolist(), *earners}):
            threshold = self.theta // THETA_ONE
            fires = box[neuron] and 2 * abs(sums[neuron]) >= threshold
            if fires:
                events.append((neuron, -threshold if sums[neuron] > 0 else threshold))
                sums[neuron] += events[-1][1]
            self.theta += (int(fires) - (neuron in earners)) * (self.theta >> self.theta_shift)
        self.events += len(events)
        return events


@torch.inference_mode()
def learn(layers: list[Layer], lessons: list[tuple[Tensor, int]]) -> None:
    for done, (spikes, label) in enumerate(lessons):
        for layer in layers:
            spikes = layer.learn(spikes, label, (1 + cos(pi * done / len(lessons))) / 2)
