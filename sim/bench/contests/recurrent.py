"""Training through time beside JAX and snnTorch, and how it grows with the steps."""

from collections.abc import Iterator
from functools import partial
from importlib.metadata import version

import numpy as np
from peers.jax_recurrent import JaxRecurrent
from peers.mif import Array
from peers.snntorch_recurrent import SnnTorchRecurrent
from safetensors.numpy import load_file

from contests.growth import measure
from contests.harness import THREADS, Program, Row, agreement, seconds, take_turns

BATCH = 32
NETWORKS = (  # The neurons, the layers and the steps: of an ECG, and of a second of speech.
    ("mif", (4, 64, 6), 1301),
    ("lif", (4, 64, 6), 1301),
    ("mif", (32, 96, 10), 64),
    ("lif", (32, 96, 10), 64),
)
EXPERIMENT = """
data = { kind = "sequences", path = "data.npz" }
simulation.step_us = 200
train = { batch_size = %d, validation_fraction = 0 }
[network]
recurrent = [true, false]
biases = true
learnt_tau = true
input_uA = 3
coupling_mS = 0.02
"""


def prepare(
    program: Program, kind: str, layers: tuple[int, ...], steps: int
) -> tuple[str, Array, Array]:
    """The command that trains on one batch of random spikes, and that batch."""
    generator = np.random.default_rng(0)
    x = generator.choice(np.array([-1, 0, 0, 1, 1], "f4"), (BATCH + 1, steps, layers[0]))
    y = generator.integers(layers[-1], size=(BATCH + 1, steps))
    np.savez(program.folder / "data.npz", x_train=x[1:], y_train=y[1:], x_test=x[:1], y_test=y[:1])
    (program.folder / "recurrent.toml").write_text(EXPERIMENT % BATCH)
    line = f"train recurrent.toml --out run --force --set neuron.kind={kind}"
    if kind == "lif":  # With more gain, its gradient explodes over a long sequence.
        line += " --set network.input_uA=1 --set lif.threshold_mV=5"
    return f"{line} --set network.layers={','.join(map(str, layers))}", x[1:], y[1:]


def contest(program: Program, kind: str, layers: tuple[int, ...], steps: int) -> Iterator[Row]:
    train, x, y = prepare(program, kind, layers, steps)
    first = program(f"{train} --set train.epochs=1 --set train.learning_rate=0")
    experiment = program.experiment("run")
    parameters = load_file(program.folder / "run/weights.safetensors")
    stored = load_file(program.folder / "run/checkpoint.safetensors")

    # Each peer is given the best of its ways to run.
    peers: dict[str, list[JaxRecurrent | SnnTorchRecurrent]] = {
        f"JAX {version('jax')}": [
            JaxRecurrent(experiment, parameters, x, y, THREADS, recomputes)
            for recomputes in (False, True)
        ]
    }
    if kind == "lif":
        peers[f"snnTorch {version('snntorch')}"] = [
            SnnTorchRecurrent(experiment, parameters, x, y, threads) for threads in {1, THREADS}
        ]
    agreements = {}
    for name, ways in peers.items():
        errors = []
        for way in ways:
            loss, gradients = way.differentiate()  # Also compiles it.
            errors.append(abs(loss / first["epochs"][0]["loss"] - 1))
            for part, theirs in gradients.items():
                # After one update, AdamW's running mean is a tenth of the gradient.
                ours = 10 * stored[f"{part.removesuffix('.weight')}.gradient_mean"]
                errors.append(float(np.linalg.norm(ours - theirs) / np.linalg.norm(theirs)))
        agreements[name] = agreement("loss and gradients", float(np.max(errors)), 1e-3)

    def peer_rate(name: str) -> float:
        return BATCH / min(seconds(way.differentiate) for way in peers[name])

    def our_rate() -> float:
        return float(program(f"{train} --set train.epochs={100_000 // steps}")["samples_per_s"])

    rates = take_turns({"ours": our_rate, **{name: partial(peer_rate, name) for name in peers}})
    for name in peers:
        work = f"recurrent {kind.upper()}, {'-'.join(map(str, layers))}, {steps:,} steps"
        ours = f"{rates['ours']:,.0f} samples/s"
        yield Row(
            work, ours, f"{name}: {rates[name]:,.0f}", rates["ours"] / rates[name], agreements[name]
        )


def growth(program: Program) -> Iterator[Row]:
    sizes = {}
    for steps in (100, 1000, 10_000):
        train = prepare(program, *NETWORKS[0][:2], steps)[0] + " --set train.epochs=30"
        sizes[steps] = 1e3 / program(train)["samples_per_s"], measure(program, train)[1]
    for steps in (1000, 10_000):
        for (what, unit), now, before in zip(
            (("time", "ms a sample"), ("memory", "MiB")),
            sizes[steps],
            sizes[steps // 10],
            strict=True,
        ):
            beside = f"{steps // 10:,} steps: {before:.3g}"
            yield Row(
                f"recurrent MIF, {steps:,} steps: {what}", f"{now:.3g} {unit}", beside, now / before
            )


def rows(program: Program) -> Iterator[Row]:
    for network in NETWORKS:
        yield from contest(program, *network)
    yield from growth(program)
