"""Small sets of sequences, as arrays and as sounds."""

import io
from pathlib import Path

import numpy as np
import scipy.io
from event_files import write
from scipy.io import wavfile

SEQUENCE_EXPERIMENT = """
data = { kind = "sequences", path = "sequences.npz" }
simulation.step_us = 400
train = { epochs = 25, batch_size = 16, learning_rate = 0.02, gradient_clip = 1 }
cost.gate_cycles = 0
[network]
recurrent = [true, false]
biases = true
learnt_tau = true
input_uA = 10
coupling_mS = 0.05
"""


def latch(samples, steps=40, seed=1):
    """Rare pulses on three channels. A step's class is the channel that pulsed last."""
    generator = np.random.default_rng(seed)
    pulses = generator.random((samples, steps)) < 0.04
    pulses[:, 0] = True
    channels = generator.integers(3, size=(samples, steps))
    latest = np.maximum.accumulate(pulses * np.arange(steps), axis=1)
    x = np.eye(3)[channels] * pulses[..., None] * generator.uniform(0.8, 1, (samples, steps, 1))
    return x.astype("f4"), np.take_along_axis(channels, latest, 1)


def wav_bytes(samples, rate_Hz=8000):
    wavfile.write(file := io.BytesIO(), rate_Hz, samples)
    return file.getvalue()


def mat_bytes(**arrays):
    scipy.io.savemat(file := io.BytesIO(), arrays, do_compression=True)
    return file.getvalue()


def cells(values):
    array = np.empty(len(values), object)
    array[:] = list(values)
    return array


def chirp(name, seed, rate_Hz=8000):
    """`up` and `down` have the same mean spectrum, so only their order in time tells them apart."""
    generator = np.random.default_rng(seed)
    length_s, low_Hz, high_Hz = generator.uniform([0.15, 300, 2000], [0.3, 600, 3000])
    pitch_Hz = np.linspace(low_Hz, high_Hz, int(length_s * rate_Hz))[:: 1 if name == "up" else -1]
    return (0.5 * np.sin(2 * np.pi * pitch_Hz.cumsum() / rate_Hz)).astype("f4")


def write_chirps(folder, count, path="{name}/{index}.wav"):
    for index in range(count):
        for name in ("up", "down"):
            write(Path(folder, path.format(name=name, index=index)), wav_bytes(chirp(name, index)))
