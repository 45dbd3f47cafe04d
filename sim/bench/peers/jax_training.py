"""The MEMprop network in JAX: one scan over time, with a part of the batch on each core."""

from functools import cache, partial

import jax
import jax.numpy as jnp
import numpy as np

from peers.mif import Array, Mif, State


@cache
def use_cores(cores: int) -> None:
    """JAX takes this only before its first array."""
    jax.config.update("jax_num_cpu_devices", cores)


class JaxTraining:
    def __init__(
        self, mif: Mif, weights: list[Array], images: Array, labels: Array, cores: int
    ) -> None:
        use_cores(cores)
        self.mif = mif
        self.weights = [jnp.asarray(weight) for weight in weights]
        self.parts = images.reshape(cores, -1, images.shape[1]), labels.reshape(cores, -1)
        self.gradient = jax.pmap(jax.value_and_grad(self.loss), in_axes=(None, 0, 0))

    def loss(self, weights: list[Array], images: Array, labels: Array) -> Array:
        mif, train = self.mif, self.mif.experiment["train"]
        amplitude = images @ weights[0].T
        coupling_mS = mif.experiment["network"]["coupling_mS"] * weights[1].T

        # To work a step out again is four times as quick as to store all that it computes.
        @partial(jax.checkpoint, prevent_cse=False)
        def step(states: tuple[State, State], input_uA: Array) -> tuple[tuple[State, State], Array]:
            hidden = mif.step(states[0], amplitude * input_uA, jax.nn.sigmoid)
            output = mif.step(states[1], hidden[0] @ coupling_mS, jax.nn.sigmoid)
            below_mV = jnp.minimum(hidden[0] - train["floor_mV"], 0)
            return (hidden, output), (output[0], jnp.square(below_mV).mean())

        rest = tuple(
            tuple(jnp.full((len(images), len(weight)), value, jnp.float32) for value in mif.rest())
            for weight in weights
        )
        _, (output_mV, squares) = jax.lax.scan(step, rest, jnp.asarray(mif.input_waveform_uA()))
        log_odds = jax.nn.log_softmax(train["logit_per_mV"] * output_mV)
        cross_entropy = -(log_odds * jax.nn.one_hot(labels, len(weights[1]))).sum(-1).mean()
        return cross_entropy + train["floor_penalty"] * squares.mean()

    def differentiate(self) -> tuple[float, list[Array]]:
        losses, gradients = self.gradient(self.weights, *self.parts)
        return float(np.mean(np.asarray(losses))), [
            np.asarray(parts).mean(0) for parts in gradients
        ]
