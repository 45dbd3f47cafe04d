"""Networks that snnTorch trains and exports."""

from functools import partial

import nir
import numpy as np
import pytest
import snntorch
import snntorch.utils
import torch
from conftest import neuristor, settings
from nir_graphs import LEVELS, in_own_folder, respond  # noqa: F401
from snntorch.export_nir import export_to_nir

INPUTS, HIDDEN, CLASSES, STEPS = 40, 24, 4, 20


def spike_trains(samples):
    """Each class fires faster on its own quarter of the inputs. Steps by samples by inputs."""
    labels = torch.randint(CLASSES, (samples,))
    rates = 0.15 + 0.15 * (torch.arange(INPUTS) % CLASSES == labels[:, None])
    return torch.bernoulli(rates.expand(STEPS, -1, -1)), labels


def flickering_corners(samples):
    """Pictures of 1 x 6 x 6, in which each class fires faster in its own corner."""
    labels = torch.randint(CLASSES, (samples,))
    corners = torch.arange(CLASSES).view(2, 2).repeat_interleave(3, 0).repeat_interleave(3, 1)
    rates = 0.15 + 0.15 * (corners == labels[:, None, None, None])
    return torch.bernoulli(rates.expand(STEPS, -1, -1, -1, -1)), labels


def leaky(size, **options):
    return snntorch.Leaky(
        torch.linspace(0.7, 0.95, size), torch.linspace(0.8, 1.2, size), **options
    )


def synaptic(size, **options):
    return snntorch.Synaptic(
        torch.full([size], 0.6), torch.full([size], 0.8), torch.ones(size), **options
    )


def recurrent(size, **options):
    return snntorch.RLeaky(0.8, linear_features=size, **options)


def output_spikes(network, x):
    snntorch.utils.reset(network)
    return torch.stack([network(step)[0] for step in x])


def dense(neurons, **options):
    return [torch.nn.Linear(INPUTS, HIDDEN), neurons(HIDDEN, **options)]


def convolutional(**options):
    shape = (4, 6, 6)
    return [
        torch.nn.Conv2d(1, 4, 3, padding=1),
        snntorch.Leaky(torch.full(shape, 0.8), torch.ones(shape), **options),
        torch.nn.AvgPool2d(2),
        torch.nn.Flatten(),
    ]


def trained(hidden_layers, reset, samples=spike_trains, outputs=HIDDEN):
    torch.manual_seed(1)
    torch.set_num_threads(1)
    options = {"init_hidden": True, "reset_mechanism": reset}
    network = torch.nn.Sequential(
        *hidden_layers(**options),
        torch.nn.Linear(outputs, CLASSES),
        leaky(CLASSES, output=True, **options),
    )
    optimiser = torch.optim.Adam(network.parameters(), 0.01)
    for _ in range(60):
        x, labels = samples(64)
        optimiser.zero_grad()
        torch.nn.functional.cross_entropy(output_spikes(network, x).sum(0), labels).backward()
        optimiser.step()
    return network


@pytest.mark.parametrize(
    ("neurons", "theirs", "ours"),
    [
        (leaky, "zero", "value"),
        (leaky, "subtract", "subtract_next"),
        (synaptic, "subtract", "subtract_next"),
        (recurrent, "subtract", "subtract_next"),
    ],
)
def test_it_gives_the_same_classes_here_and_runs_in_lockstep(neurons, theirs, ours):
    network = trained(partial(dense, neurons), theirs)
    x, labels = spike_trains(500)
    expected = output_spikes(network, x).detach().transpose(0, 1).numpy()
    classes = expected.sum(1).argmax(1)
    assert np.mean(classes == labels.numpy()) > 0.9

    snntorch.utils.reset(network)
    nir.write("network.nir", export_to_nir(network, x[0, 0]))
    run = neuristor("import", "network.nir", "--set", f"graph.reset={ours}")
    x = x.transpose(0, 1).numpy()
    assert np.mean(respond(run["run"], x) == expected) > 0.9999
    assert np.mean(respond(run["run"], x, level="rtl").sum(1).argmax(1) == classes) >= 0.99


def test_a_convolutional_one_keeps_its_accuracy_in_the_core():
    network = trained(convolutional, "subtract", flickering_corners, outputs=36)
    x, labels = flickering_corners(1000)
    expected = output_spikes(network, x).detach().transpose(0, 1).numpy()
    accuracy = np.mean(expected.sum(1).argmax(1) == labels.numpy())
    assert accuracy > 0.9

    snntorch.utils.reset(network)
    nir.write("network.nir", export_to_nir(network, x[0, :1], ignore_dims=[0]))
    options = settings("graph.reset=subtract_next", "core.lanes=2")
    run = neuristor("import", "network.nir", *options)["run"]
    x = x.transpose(0, 1).numpy()
    assert np.mean(respond(run, x) == expected) > 0.9999
    fixed = respond(run, x, level="fixed")
    assert np.mean(fixed.sum(1).argmax(1) == labels.numpy()) >= accuracy - 0.005
    assert (respond(run, x, "--samples=8", level="rtl") == fixed[:8]).all()


@pytest.mark.filterwarnings("ignore:divide by zero")
@pytest.mark.parametrize("level", LEVELS)
def test_neurons_that_do_not_leak_spike_as_they_do_there(level):
    network = torch.nn.Sequential(
        torch.nn.Linear(1, 3, bias=False),
        snntorch.Leaky(
            torch.tensor([1, 0.9, 1]),
            torch.tensor([1, 1, 2.0]),
            reset_mechanism="zero",
            init_hidden=True,
            output=True,
        ),
    )
    torch.nn.init.constant_(network[0].weight, 0.3)
    x = torch.ones(STEPS, 1)
    expected = output_spikes(network, x).detach().numpy()
    snntorch.utils.reset(network)
    nir.write("network.nir", export_to_nir(network, x[0]))
    assert expected.any(0).all()
    assert (respond(neuristor("import", "network.nir")["run"], x, level=level) == expected).all()
