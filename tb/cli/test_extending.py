"""The three examples of docs/extending.md, in our program with just those files added."""

import numpy as np
import pytest
from conftest import PROGRAM, neuristor, refusal, settings

EXTENDED = PROGRAM.with_name("neuristor_extended")


def extended(*arguments):
    return neuristor(*arguments, program=EXTENDED)


def test_the_examples_are_not_in_the_plain_program():
    assert "expected one of" in refusal("neuron", "--alpha-uA=1", "--set=neuron.kind=adaptive")


def test_the_new_neuron_takes_its_own_key_and_trains_by_memprop(tiny):
    def spikes(jump_uA):
        chosen = settings("neuron.kind=adaptive", f"adaptive.jump_uA={jump_uA}")
        return np.sum(np.array(extended("neuron", "--alpha-uA", 20, *chosen)["v_mV"]) > 25)

    assert spikes(0) > spikes(2) > 0
    result = extended("run", tiny, *settings("neuron.kind=adaptive", "network.coupling_mS=0.5"))
    assert result["accuracy"]["crossbar"] > 0.9


def test_the_new_device_takes_its_own_key():
    chosen = settings("device.model=geometric", "geometric.factor=1.25")
    result = extended("device", "pulse", "--ohm=20000", "--volt=1.2", "--seconds=2e-6", *chosen)
    assert result["ohm"] == pytest.approx(20000 * 1.25**2)


def test_the_new_rule_teaches_the_new_neuron_on_the_new_device(tiny):
    result = extended(
        *("run", "neuropack-izhikevich", "--data", "data"),
        *settings("network.layers=16,4", "coding.crop_pixels=0", "neuron.kind=adaptive"),
        *settings("learn.rule=perceptron", "device.model=geometric"),
    )
    assert min(result["accuracy"].values()) > 0.9
    assert result["learn"]["without_plasticity"]["accuracy"] < 0.5
    assert result["learn"]["device_pulses"] > 0
