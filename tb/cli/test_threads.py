"""Each command that shares work among threads. `make races` runs these under a race detector."""

import nir
import numpy as np
import pytest
from conftest import TYPICAL, neuristor, settings
from nir_graphs import chain, imported, lif


def same_with_any_threads(*command):
    def untimed(result):
        if not isinstance(result, dict):
            return result
        keys = [key for key in result if key != "threads" and not key.endswith("_s")]
        return {key: untimed(result[key]) for key in keys}

    one, four = (untimed(neuristor(*command, "--threads", threads)) for threads in (1, 4))
    assert one == four


@pytest.mark.parametrize(
    "options",
    [
        [*TYPICAL, *settings("network.layers=16,140,4", "train.conductance_noise=0.05")],
        settings("network.layers=16,9,4", "neuron.kind=lif"),
    ],
)
def test_training_mapping_and_each_level(tiny, options):
    same_with_any_threads("run", tiny, *options, "--set=train.epochs=1", "--out=run", "--force")


def test_learning_on_tiles(online):
    options = settings("learn.epochs=1", "learn.level=fixed", "network.layers=162,140,24")
    same_with_any_threads("learn", online, *options, "--out=run", "--force")


def test_training_on_recordings(online):
    options = settings("network.layers=162,8,4", "events.pool=4", "train.epochs=1")
    same_with_any_threads("train", "memprop-nmnist", "--data=data", *options, "--force")


def test_spiking_networks(tiny):
    options = settings("network.layers=16,4", "coding.crop_pixels=0", "data.test_range=50,100")
    same_with_any_threads("learn", "neuropack-mnist", "--data=data", *options, "--force")


def test_graphs_and_bare_tiles(tiny):
    generator = np.random.default_rng(1)
    run = imported(chain([16], nir.Linear(generator.normal(size=(4, 16))), lif(4)))
    for level in ("crossbar", "fixed"):
        same_with_any_threads("eval", run, "--data=data", "--level", level, *TYPICAL)
    np.save("g.npy", generator.uniform(0, 1e-4, (130, 130)))
    np.save("v.npy", generator.uniform(0, 0.1, (2, 130)))
    same_with_any_threads("vmm", "--conductance=g.npy", "--voltage=v.npy", "--wire-ohm=1")
