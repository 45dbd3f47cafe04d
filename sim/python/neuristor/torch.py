"""MIF neurons and recurrent networks as PyTorch modules, on Neuristor's own kernels."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np
import torch
from numpy.typing import ArrayLike, NDArray
from torch import Tensor

from neuristor import _native
from neuristor._native import Error
from neuristor.arrays import Labelled, numbers
from neuristor.making import train
from neuristor.program import Place, Settings, assignments
from neuristor.runs import Run


def _rows(tensor: Tensor) -> NDArray[np.float32]:
    steps = tensor.detach().to("cpu", torch.float32).reshape(len(tensor), -1)
    return np.ascontiguousarray(steps.numpy())


def _like(rows: NDArray[np.float32], tensor: Tensor) -> Tensor:
    return torch.from_numpy(rows).reshape(tensor.shape).to(tensor)


class _Neurons(torch.autograd.Function):
    @staticmethod
    def forward(ctx: Any, current_uA: Tensor, settings: list[str], keeps_tape: bool) -> Tensor:
        currents = _rows(current_uA)
        steps, neurons = currents.shape
        experiment = _native.Experiment(settings)
        ctx.neurons = _native.NeuronPass(experiment, steps, neurons, torch.get_num_threads())
        ctx.neurons.forward(currents, v_mV := np.empty_like(currents), keeps_tape)
        return _like(v_mV, current_uA)

    @staticmethod
    def backward(ctx: Any, *by_outputs: Tensor) -> tuple[Tensor, None, None]:
        if torch.is_grad_enabled():
            raise Error("the kernels have no second derivative, which create_graph needs")
        by_v = _rows(by_outputs[0])
        ctx.neurons.backward(by_v, by_current := np.empty_like(by_v))
        return _like(by_current, by_outputs[0]), None, None


class MIF(torch.nn.Module):
    """From currents in uA to membrane voltages in mV, from rest. The first axis is the steps.

    `settings` are those of [neuron] and simulation.step_us. It works in float32, on the CPU.
    """

    def __init__(self, settings: Settings | None = None) -> None:
        super().__init__()
        self._settings = assignments(settings)
        _native.Experiment(self._settings)  # A bad setting shows now.

    def forward(self, current_uA: Tensor) -> Tensor:
        if current_uA.ndim == 0 or current_uA.numel() == 0 or not current_uA.is_floating_point():
            found = f"{current_uA.dtype} {tuple(current_uA.shape)}"
            raise Error(f"the currents are {found}, expected floats by step")
        keeps_tape = torch.is_grad_enabled() and current_uA.requires_grad
        apply: Any = _Neurons.apply
        v_mV: Tensor = apply(current_uA, self._settings, keeps_tape)
        return v_mV


class Network(torch.nn.Module):
    """The dense network that the core runs. `layers` is the inputs, and then each layer's neurons.

    It takes samples by inputs, from -1 to 1, and gives the output voltages in mV, as steps by
    samples by classes. The class is the output with the largest sum over the steps.
    """

    def __init__(self, layers: Sequence[int], settings: Settings | None = None) -> None:
        super().__init__()
        self.settings = {**(settings or {}), "network.layers": list(layers)}
        experiment = _native.Experiment(assignments(self.settings))
        if not experiment.is_dense or "neuron.hidden_kind" in self.settings:
            raise Error("a Network has dense layers, of one kind of neuron")
        self.coupling_mS = experiment.coupling_mS
        self.input_uA: Tensor
        self.register_buffer(
            "input_uA", torch.tensor(experiment.input_waveform_uA()), persistent=False
        )
        self.synapses = torch.nn.ModuleList(
            torch.nn.Linear(*sizes, bias=False) for sizes in pairwise(layers)
        )
        self.neurons = MIF(self.settings)

    def voltages(self, x: Tensor) -> list[Tensor]:
        """Those of every layer, as a penalty on the hidden ones needs."""
        first, *later = self.synapses
        v_mV = [self.neurons(self.input_uA[:, None, None] * first(x.flatten(1)))]
        for synapses in later:
            v_mV.append(self.neurons(self.coupling_mS * synapses(v_mV[-1])))
        return v_mV

    def forward(self, x: Tensor) -> Tensor:
        return self.voltages(x)[-1]

    def to_run(
        self,
        x: ArrayLike,
        y: ArrayLike,
        *,
        test: Labelled | None = None,
        settings: Settings | None = None,
        out: Place | None = None,
        force: bool = False,
        quiet: bool = False,
    ) -> Run:
        """Puts the weights on tiles, whose converters are calibrated on the training samples x.

        Without `test`, the run's test samples are a fifth of x, which the model has seen.
        """
        if (largest := np.abs(numbers(x, "x")).max()) > 1:
            raise Error(f"x reaches {largest}, but the first layer's DACs span -1 to 1")
        weights = [weight.detach().cpu().float().numpy() for weight in self.synapses.parameters()]
        chosen = {**self.settings, **(settings or {}), "train.epochs": 0, "data.scale": [1]}
        return train(
            x, y, test=test, weights=weights, settings=chosen, out=out, force=force, quiet=quiet
        )


class _Sequences(torch.autograd.Function):
    @staticmethod
    def forward(
        ctx: Any, settings: list[str], keeps_tape: bool, x: Tensor, *parameters: Tensor
    ) -> tuple[Tensor, ...]:
        ctx.set_materialize_grads(False)
        ctx.likes = [tensor.detach() for tensor in (x, *parameters)]
        ctx.by_inputs = keeps_tape and x.requires_grad
        weights = [_rows(parameter) for parameter in parameters]
        experiment, threads = _native.Experiment(settings), torch.get_num_threads()
        ctx.network = _native.SequencePass(experiment, weights, keeps_tape, ctx.by_inputs, threads)
        samples, steps = x.shape[:2]
        log_taus = weights[len(weights) // 3 * 2 :]
        v_mV = [np.empty((samples, steps * len(layer)), np.float32) for layer in log_taus]
        ctx.network.forward(_rows(x), v_mV)
        return tuple(torch.from_numpy(layer).view(samples, steps, -1).to(x) for layer in v_mV)

    @staticmethod
    def backward(ctx: Any, *by_outputs: Tensor | None) -> tuple[Tensor | None, ...]:
        if torch.is_grad_enabled():
            raise Error("the kernels have no second derivative, which create_graph needs")
        x, *parameters = ctx.likes
        nothing = np.empty((0, 0), np.float32)
        by_x = np.empty_like(_rows(x)) if ctx.by_inputs else nothing
        by_v = [nothing if layer is None else _rows(layer) for layer in by_outputs]
        by_parameters = map(_like, ctx.network.backward(by_v, by_x), parameters)
        return None, None, _like(by_x, x) if ctx.by_inputs else None, *by_parameters


class SequenceNetwork(torch.nn.Module):
    """The network of docs/models/sequences.md. `layers` has the inputs, and then each layer.

    It takes samples by steps by inputs, from -1 to 1, and gives the output voltages in mV, as
    samples by steps by classes. `recurrent` is for every hidden layer, or a list with an entry for
    each layer. A recurrent layer's weights have columns for its own outputs after its inputs'.
    """

    def __init__(
        self,
        layers: Sequence[int],
        settings: Settings | None = None,
        *,
        recurrent: bool | Sequence[bool] = True,
        biases: bool = True,
        learnt_tau: bool = True,
    ) -> None:
        super().__init__()
        if isinstance(recurrent, bool):
            recurrent = [*[recurrent] * (len(layers) - 2), False]
        self.settings = {
            "data.kind": "sequences",
            **(settings or {}),
            "network.layers": list(layers),
            "network.recurrent": [int(flag) for flag in recurrent],
            "network.biases": biases,
            "network.learnt_tau": learnt_tau,
        }
        experiment = _native.Experiment(assignments(self.settings))
        self._inputs = experiment.inputs
        zeros = [torch.from_numpy(np.ascontiguousarray(part)) for part in experiment.zero_weights()]
        count = len(layers) - 1
        self.weights = torch.nn.ParameterList(
            matrix.uniform_(-1, 1) / matrix.shape[1] ** 0.5 for matrix in zeros[:count]
        )
        self.biases = torch.nn.ParameterList(
            torch.nn.Parameter(column[:, 0], biases) for column in zeros[count : 2 * count]
        )
        self.log_taus = torch.nn.ParameterList(
            torch.nn.Parameter(pairs, learnt_tau) for pairs in zeros[2 * count :]
        )

    def _limited_log_taus(self) -> list[Tensor]:
        return [pairs.clamp(-_native.most_log_tau, _native.most_log_tau) for pairs in self.log_taus]

    def voltages(self, x: Tensor) -> list[Tensor]:
        """Those of every layer. A hidden LIF layer gives its membranes before their reset."""
        if x.ndim != 3 or x.shape[2] != self._inputs or x.numel() == 0 or not x.is_floating_point():
            expected = f"floats of samples by steps by {self._inputs}"
            raise Error(f"x is {x.dtype} {tuple(x.shape)}, expected {expected}")
        if not x.isfinite().all():
            raise Error("x has a value that is not finite; pad a short sample with zeros")
        tensors = [x, *self.weights, *self.biases, *self._limited_log_taus()]
        keeps_tape = torch.is_grad_enabled() and any(tensor.requires_grad for tensor in tensors)
        apply: Any = _Sequences.apply
        return list(apply(assignments(self.settings), keeps_tape, *tensors))

    def forward(self, x: Tensor) -> Tensor:
        return self.voltages(x)[-1]

    def to_run(
        self,
        x: ArrayLike,
        y: ArrayLike,
        *,
        test: Labelled | None = None,
        settings: Settings | None = None,
        out: Place | None = None,
        force: bool = False,
        quiet: bool = False,
    ) -> Run:
        """As Network.to_run. y has a label for each sample, or for each step of each."""
        parts: dict[str, Any] = {"weight": self.weights}
        if self.settings["network.biases"]:
            parts["bias"] = self.biases
        if self.settings["network.learnt_tau"]:
            parts["log_tau"] = self._limited_log_taus()
        weights = {
            f"layers.{layer}.{name}": tensor.detach().cpu().float().numpy()
            for name, tensors in parts.items()
            for layer, tensor in enumerate(tensors)
        }
        chosen = {**self.settings, **(settings or {}), "train.epochs": 0, "data.scale": [1]}
        return train(
            x, y, test=test, weights=weights, settings=chosen, out=out, force=force, quiet=quiet
        )
