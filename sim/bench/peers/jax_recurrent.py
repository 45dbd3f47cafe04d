"""A recurrent network in JAX: a scan for each layer, with a part of the batch on each core."""

from collections.abc import Callable
from functools import partial
from typing import Any

import jax
import jax.numpy as jnp
import numpy as np

from peers.jax_training import use_cores
from peers.mif import Array, Mif

Parameters = dict[str, Array]


class JaxRecurrent:
    """The first layer is recurrent, and the second gives a class at each step."""

    def __init__(
        self,
        experiment: dict[str, Any],
        parameters: Parameters,
        x: Array,
        y: Array,
        cores: int,
        recomputes: bool,
    ) -> None:
        use_cores(cores)
        self.experiment = experiment
        self.mif = Mif(experiment)
        self.is_lif = experiment["neuron"]["kind"] == "lif"
        self.recomputes = recomputes
        self.parameters = {name: jnp.asarray(values) for name, values in parameters.items()}
        self.parts = [
            jnp.asarray(np.stack(np.split(part.swapaxes(0, 1), cores, 1))) for part in (x, y)
        ]
        self.gradient = jax.pmap(jax.value_and_grad(self.loss), in_axes=(None, 0, 0))

    def spike(self, v_mV: Array) -> Array:
        lif = self.experiment["lif"]
        above_mV = v_mV - lif["threshold_mV"]
        soft = above_mV / (lif["surrogate_mV"] + jnp.abs(above_mV)) / 2
        return (above_mV > 0) + (soft - jax.lax.stop_gradient(soft))

    def layer(self, parameters: Parameters, index: int, rows: Array) -> tuple[Array, Array]:
        """Its voltages and its rows, by step."""
        network, lif = self.experiment["network"], self.experiment["lif"]
        weight, bias, log_tau = (
            parameters[f"layers.{index}.{part}"] for part in ("weight", "bias", "log_tau")
        )
        range_mV, inputs = network["row_range_mV"], rows.shape[-1]
        gain_uA = network["coupling_mS"] * range_mV if index else network["input_uA"]
        tau_ms = self.experiment["synapse"]["tau_ms"]
        taus_ms = jnp.array([tau_ms, lif["tau_ms"] if self.is_lif else tau_ms]) * jnp.exp(log_tau)
        leaks = -jnp.expm1(-self.experiment["simulation"]["step_us"] / 1e3 / taus_ms).T
        own_uA = gain_uA * weight[:, inputs:].T
        rest = self.mif.rest()

        def step(state: Any, input_uA: Array) -> tuple[Any, tuple[Array, Array]]:
            rise, current, own, neuron = state
            rise += leaks[0] * ((input_uA if index else input_uA + own @ own_uA) - rise)
            if self.is_lif:
                v_mV = current + leaks[1] * (
                    1e3 * lif["tau_ms"] / lif["capacitance_nF"] * rise - current
                )
                own = own if index else self.spike(v_mV)
                current = v_mV if index else jnp.where(v_mV > lif["threshold_mV"], 0, v_mV)
            else:
                current += leaks[1] * (rise - current)
                neuron = self.mif.step(neuron, current, jax.nn.sigmoid)
                v_mV, own = neuron[0], jnp.clip((neuron[0] - rest[0]) / range_mV, -1, 1)
            return (rise, current, own, neuron), (v_mV, own)

        zero = jnp.zeros((rows.shape[1], len(weight)))
        first = zero, zero, zero, () if self.is_lif else tuple(zero + value for value in rest)
        wrap: Callable[..., Any] = (
            partial(jax.checkpoint, prevent_cse=False) if self.recomputes else lambda same: same
        )
        drive_uA = gain_uA * (rows @ weight[:, :inputs].T + bias[:, 0])
        outputs: tuple[Array, Array] = jax.lax.scan(wrap(step), first, drive_uA)[1]
        return outputs

    def loss(self, parameters: Parameters, x: Array, y: Array) -> Array:
        train = self.experiment["train"]
        hidden_mV, rows = self.layer(parameters, 0, x)
        output_mV, _ = self.layer(parameters, 1, rows)
        log_odds = jax.nn.log_softmax(train["logit_per_mV"] * output_mV)
        loss = -(log_odds * jax.nn.one_hot(y, output_mV.shape[-1])).sum(-1).mean()
        if self.is_lif:
            return loss
        below_mV = jnp.minimum(hidden_mV - train["floor_mV"], 0)
        return loss + train["floor_penalty"] * jnp.square(below_mV).mean()

    def differentiate(self) -> tuple[float, Parameters]:
        losses, gradients = self.gradient(self.parameters, *self.parts)
        means = {name: np.asarray(parts).mean(0) for name, parts in gradients.items()}
        return float(np.mean(np.asarray(losses))), means
