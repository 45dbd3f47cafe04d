"""Convolutions, and other neurons than MIF, through the whole flow."""

import pytest
from conftest import neuristor, refusal, settings
from event_files import make_class_folders, striped_samples

CONVOLVED = settings("network.layers=16,5,4", "network.kernels=3,0", "network.pools=2")


@pytest.mark.parametrize("pooling", ["average", "max"])
def test_a_convolution_learns_and_runs_at_every_level(tiny, pooling):
    result = neuristor("run", tiny, *CONVOLVED, f"--set=network.pooling={pooling}")
    assert min(result["accuracy"].values()) >= 0.9
    assert min(result["agreement_with_float"].values()) >= 0.96
    assert (result["verify"]["samples"], result["verify"]["mismatches"]) == (20, 0)
    layers = [(layer["inputs"], layer["outputs"]) for layer in result["map"]["layers"]]
    assert layers == [(9, 5), (20, 4)]
    # 12 kernels of 9 x 10 cells fit along a tile's diagonal, and there are 16 positions.
    assert (result["cost"]["analog"]["tiles"], result["cost"]["mixed_signal"]["tiles"]) == (3, 2)


@pytest.mark.parametrize(
    ("changes", "first_weights", "second_weights"),
    [(CONVOLVED, 100 * 5, 20 * 4), (settings("data.kind=events"), 16 * 9, 9 * 4)],
)
def test_an_experiment_is_costed_without_its_data(tiny, changes, first_weights, second_weights):
    """There are 4 injections in 40 steps. Of a kernel's 16 x 9 taps, 100 are not in the padding."""
    result = neuristor("cost", tiny, *changes, "--set=cost.input=full")
    later_operations = result["synaptic_operations"] - 4 * first_weights
    assert 0.8 < later_operations / (40 * second_weights) <= 1


def test_a_convolution_takes_frames_of_events(tiny):
    samples = list(striped_samples(24))
    make_class_folders(tiny.parent / "events", samples[:16], samples[16:])
    result = neuristor(
        *("run", tiny, "--data", "events", *settings("data.kind=events", "events.pool=6")),
        *settings("network.layers=72,3,4", "network.kernels=3,0", "network.pools=2"),
        *settings("events.bin_ms=2.5", "events.full_count=4", "verify.samples=2"),
    )
    assert (result["verify"]["samples"], result["verify"]["mismatches"]) == (2, 0)


@pytest.mark.parametrize(
    "neurons",
    [
        ["neuron.hidden_kind=relu", "train.step_multiple=2"],
        ["neuron.hidden_kind=relu", "neuron.kind=linear"],
        ["neuron.kind=lif", "neuron.hidden_kind=relu", "network.coupling_mS=0.5"],
    ],
)
def test_other_neurons_train_and_map_but_have_no_core(tiny, neurons):
    result = neuristor("run", tiny, "--out", "run", *settings(*neurons))
    assert result["accuracy"].keys() == {"float", "crossbar"}
    assert min(result["accuracy"].values()) >= 0.9
    for command in (["eval", "--level=fixed"], ["verify"], ["export", "--to=rtl"]):
        assert "only the float and crossbar levels" in refusal(*command, "run")
    assert {"analog", "digital"} & neuristor("cost", "run").keys() == {"analog"}

    assert "only dense MIF networks" in refusal("export", "run", "--to=spice")


@pytest.mark.parametrize(
    ("assignment", "message"),
    [
        ("network.kernels=3", "must end with 0"),
        ("network.kernels=2,0", "an odd size"),
        ("network.pools=3", "a power of two that divides its side of 4"),
        ("network.layers=15,5,4", "1 x side x side"),
        ("network.layers=16,0,4", "a layer of size 0"),
        ("train.step_multiple=3", "a divisor of both"),
        ("learn.epochs=1", "retunes only dense MIF networks"),
    ],
)
def test_layers_that_do_not_fit_are_refused_before_training(tiny, assignment, message):
    assert message in refusal("run", tiny, *CONVOLVED, *settings(assignment))
    assert not (tiny.parent / "runs").exists()
