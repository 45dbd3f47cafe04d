"""The PyTorch modules, against the equations in plain PyTorch and float64."""

import sys
import tomllib
from pathlib import Path

import neuristor
import numpy as np
import pytest
import torch
from conftest import ROOT
from neuristor.torch import MIF, Network

sys.path.append(str(ROOT / "sim/bench"))
from peers.mif import Mif

SETTINGS = {
    "simulation.steps": 60,
    "simulation.step_us": 50,
    "simulation.inject_every_steps": 20,
    "network.input_uA": 40,
}


@pytest.fixture
def experiment(tmp_path, monkeypatch):
    """With every default, as a run stores it."""
    monkeypatch.chdir(tmp_path)
    torch.manual_seed(1)
    run = neuristor.train(np.eye(6), range(6), settings=SETTINGS | {"train.epochs": 0}, quiet=True)
    return tomllib.loads(Path(run.path, "experiment.toml").read_text())


def states_under(peer, currents_uA):
    states = [torch.tensor(peer.rest(), dtype=torch.float64)]
    for current_uA in currents_uA:
        states.append(peer.step(states[-1], current_uA, torch.sigmoid))
    return states[1:]


def voltages_of(states):
    return torch.stack([v_mV for v_mV, _, _ in states])


def test_voltages_and_gradients_are_those_of_the_equations(experiment):
    current_uA = (25 * torch.rand(60, 7, 90, dtype=torch.float64)).requires_grad_()
    states = states_under(Mif(experiment), current_uA)
    expected_mV = voltages_of(states)
    assert max(state[1].max() for state in states) > 0.1  # The memristors do switch.

    v_mV = MIF(SETTINGS)(current_uA)
    torch.testing.assert_close(v_mV, expected_mV, rtol=1e-4, atol=1e-3)
    for _ in range(2):
        weights = torch.randn_like(v_mV)
        ours, theirs = (
            torch.autograd.grad(v, current_uA, weights, retain_graph=True)[0]
            for v in (v_mV, expected_mV)
        )
        torch.testing.assert_close(ours, theirs, rtol=1e-3, atol=1e-4 * theirs.abs().max())


def test_it_passes_gradcheck_at_the_step_that_float32_allows():
    torch.manual_seed(1)
    current_uA = (20 * torch.rand(12, 3, dtype=torch.float64)).requires_grad_()
    assert torch.autograd.gradcheck(MIF(SETTINGS), current_uA, eps=1e-2, atol=5e-3, rtol=5e-3)


def test_a_network_is_the_one_that_the_program_and_the_rtl_run(experiment):
    network, x = Network([6, 10, 4], SETTINGS), torch.rand(40, 6) * 2 - 1
    peer, (first, second) = Mif(experiment), network.parameters()
    hidden = states_under(peer, [uA * x @ first.T for uA in peer.input_waveform_uA()])
    output_uA = experiment["network"]["coupling_mS"] * voltages_of(hidden) @ second.T
    expected_mV = voltages_of(states_under(peer, output_uA))
    torch.testing.assert_close(network(x), expected_mV, rtol=1e-3, atol=1e-2)

    classes = network(x).sum(0).argmax(1).numpy()
    run = network.to_run(x.numpy(), classes, test=(x.numpy(), classes), quiet=True)
    assert len(set(classes)) > 1
    assert run.evaluate("float").accuracy == 1
    assert run.verify()["mismatches"] == 0


def test_what_cannot_be_computed_is_an_error():
    with pytest.raises(neuristor.Error, match="not a number"):
        MIF()(torch.full((3, 2), torch.nan))
    with pytest.raises(neuristor.Error, match="did you mean"):
        MIF({"neuron.tau": 1})
    current_uA = torch.ones(3, 2, requires_grad=True)
    with pytest.raises(neuristor.Error, match="second derivative"):
        torch.autograd.grad(MIF()(current_uA).sum(), current_uA, create_graph=True)
