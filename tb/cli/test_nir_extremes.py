"""Graphs at the ends of their ranges: infinite constants, silence, lost sums and saturations."""

import nir
import numpy as np
import pytest
from conftest import neuristor, settings, warning
from nir_graphs import (
    DT_S,
    LEVELS,
    ONES,
    chain,
    evaluated,
    exported,
    imported,
    importing,
    in_own_folder,  # noqa: F401
    lif,
    normal,
    respond,
    spike_steps,
    spikes,
    weights,
)

INF, ZERO, ONE = np.full(1, np.inf), np.zeros(1), np.ones(1)


@pytest.mark.parametrize("level", LEVELS)
@pytest.mark.parametrize(
    ("weight", "neuron", "steps"),
    [
        (0.3, nir.LIF(INF, INF, ZERO, ONE), [3, 7, 11, 15, 19]),
        (0.3, nir.CubaLIF(DT_S * ONE, INF, INF, ZERO, ONE), [3, 7, 11, 15, 19]),
        # The current is 0.07 (t + 1), and v is its sum since the last spike.
        (
            0.07,
            nir.CubaLIF(INF, INF, INF, ZERO, ONE, w_in=INF),
            [4, 7, 9, 11, 13, 14, 15, 16, 17, 18, 19],
        ),
        (0.07, nir.CubaLIF(INF, DT_S * ONE, ONE, ZERO, ONE, w_in=INF), [14, 15, 16, 17, 18, 19]),
        (0.3, nir.LIF(INF, ONE, ZERO, ONE), []),
    ],
)
def test_an_infinite_time_constant_does_not_leak(weight, neuron, steps, level):
    run = imported(chain([1], weights(weight), neuron))
    assert spike_steps(evaluated(run, ONES, level=level)) == steps


@pytest.mark.parametrize("level", ["float", "crossbar", "fixed"])
@pytest.mark.parametrize("neuron", [nir.LI(INF, INF, ZERO), nir.CubaLI(DT_S * ONE, INF, INF, ZERO)])
def test_an_integrator_without_a_leak_sums(neuron, level):
    result = importing(chain([1], weights(0.3), neuron))
    warning(result, "node n1", "infinite gain")
    assert respond(result["run"], ONES, level=level) == pytest.approx(
        0.3 * ONES.cumsum(0), rel=5e-3 if level == "fixed" else 1e-4
    )
    assert nir.read(exported(result["run"])).nodes["n1"].r == np.inf


@pytest.mark.parametrize("level", LEVELS)
@pytest.mark.parametrize("reset", ["value", "subtract"])
@pytest.mark.parametrize("kind", ["IF", "LIF", "CubaLIF"])
def test_an_infinite_threshold_never_spikes_and_leaves_its_neighbours_alone(kind, reset, level):
    def output(*thresholds):
        """In each step, v is above 1."""
        two, thresholds = np.ones(2), np.array(thresholds)
        neurons = {
            "IF": nir.IF(two / DT_S, thresholds),
            "LIF": lif(2, threshold=thresholds),
            "CubaLIF": nir.CubaLIF(DT_S * two, 10 * DT_S * two, 10 * two, 0 * two, thresholds),
        }
        graph = chain([1], weights([100], [1.5]), neurons[kind])
        return respond(imported(graph, "--set", f"graph.reset={reset}"), ONES, level=level)

    assert (output(np.inf, 1) == [0, 1]).all()
    assert not output(np.inf, np.inf).any()


def test_a_threshold_node_may_be_infinite_too():
    run = imported(chain([2], nir.Threshold(np.array([np.inf, 0]))))
    assert respond(run, [[1e30, 1]]).tolist() == [[0, 1]]


@pytest.mark.parametrize("level", LEVELS)
def test_silence_is_said_when_it_is_all_or_a_notable_part(level):
    run = imported(chain([1], weights([0.3], [0.6]), lif(2)))
    x = np.ones((40, 6, 1))
    for silent, is_said in ((1, False), (4, True), (40, True)):
        x[:silent] = 0
        result = evaluated(run, x, level=level)
        if is_said:
            warning(result, f"no output spiked in {silent} of 40 samples at the {level} level")
        else:
            assert result["warnings"] == []


def test_silence_is_said_with_labels_in_a_report_and_of_a_membrane(tiny):
    graph = chain([16], nir.Linear(np.ones((4, 16))), lif(4, threshold=400))
    run = imported(graph, "--data", "data", *settings("cost.gate_cycles=0", "verify.samples=2"))
    warning(neuristor("eval", run, "--level", "rtl"), "no output spiked in 2 of 2", "rtl")
    warning(neuristor("report", run), "no output spiked in 50 of 50", "crossbar")
    readout = imported(chain([1], weights(0.01), lif(1), weights(1), nir.LI(ONE, ONE, ZERO)))
    warning(evaluated(readout, ONES), "every output stayed at rest")


def wide(*first_weights):
    """Only the first of its 128 inputs is driven; the others widen the ADC's range."""
    matrix = np.ones((len(first_weights), 128))
    matrix[:, 0] = first_weights
    return imported(chain([128], nir.Linear(matrix), lif(len(matrix))))


@pytest.mark.parametrize("level", ["fixed", "rtl"])
def test_the_adcs_span_what_the_data_gives_them(level):
    """v = 1.19 (1 - 0.9^n) passes 1 at n = 18. Spikes on every input would sum to over 127."""
    result = evaluated(wide(0.119), ONES * np.eye(1, 128), "--strict", level=level)
    assert (spike_steps(result), result["calibrated_on"]) == ([17], "input")


def test_sums_under_one_adc_step_are_said_and_the_advice_brings_the_spike():
    """An ADC step is 1.25 * 5 / 31."""
    run, x = wide(0.12, 5), ONES * np.eye(1, 128)
    coarse = evaluated(run, x, "--set=converters.adc_bits=6", level="fixed")
    warning(coarse, "node n1 (LIF)", "under one ADC step, which is 0.202")
    finer = evaluated(run, x, "--set=converters.adc_bits=14", "--strict", level="fixed")
    assert np.flatnonzero(np.array(finer["output"])[:, 0]).tolist() == [17]


def test_only_the_neurons_whose_lost_sums_matter_are_counted():
    result = evaluated(wide(0.12, -0.2, 100, 1e-4, 0), ONES * np.eye(1, 128), level="fixed")
    warning(result, "2 of the 5 neurons")


def test_the_dacs_span_the_inputs_and_a_range_that_loses_them_is_said():
    run = imported(chain([1], weights(300), lif(1)))
    fitted = evaluated(run, ONES / 1000, "--strict", level="fixed")
    assert spike_steps(fitted) == [3, 7, 11, 15, 19]
    coarse = evaluated(run, ONES / 1000, "--set=graph.input_range=2", level="fixed")
    warning(coarse, "under one DAC step")


def core_saturations(result):
    converters = ("dac_mV", "adc_uA")
    return sum(row["saturations"] for row in result["signals"] if row["signal"] not in converters)


@pytest.mark.parametrize("bias", [0, 0.5])
def test_the_rtl_counts_a_saturation_for_each_drive_that_does_not_fit(bias):
    """Four whole bits hold under 8 thresholds, and each of the 20 steps brings 200."""
    graph = chain([1], nir.Affine(np.full((1, 1), 200.0), bias * ONE), lif(1))
    run = imported(graph, "--set", "fixed.current_int_bits=4")
    fixed, rtl = (evaluated(run, ONES, level=level) for level in ("fixed", "rtl"))
    assert [row["saturations"] for row in rtl["signals"] if row["signal"] == "drive"] == [20]
    assert rtl["verify"]["saturations"] == core_saturations(fixed)
    assert warning(rtl, "saturations", "current_int_bits") == warning(fixed, "saturations")


def test_the_rtls_own_count_is_that_of_fixed_over_layers_lanes_and_stalls():
    graph = chain(
        [9], nir.Affine(5 * normal(7, 9), normal(7)), lif(7), nir.Linear(5 * normal(3, 7)), lif(3)
    )
    narrow = settings("fixed.current_int_bits=4", "core.lanes=2", "graph.reset=subtract")
    run = imported(graph, *narrow)
    expected = core_saturations(evaluated(run, spikes(6, 15, 9), level="fixed"))
    assert neuristor("verify", run, "--input", "x.npy")["saturations"] == expected > 50
