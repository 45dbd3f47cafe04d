"""Networks that learn by a registered rule: what each rule computes, and that it learns."""

import json
import shutil
from xml.etree import ElementTree

import numpy as np
import pytest
from browser import opened
from conftest import ROOT, contents, invoke, neuristor, refusal, settings
from event_files import real_data
from safetensors.numpy import load_file
from spiking_files import network_of, probes_of

# A spike of w uA adds w mV, and nothing leaks.
ADDER = ("neuron.kind=lif", "lif.capacitance_nF=1000", "lif.tau_ms=1e12")
ON_TINY_IMAGES = ("--data", "data", *settings("coding.crop_pixels=0", "learn.epochs=3"))


def test_stdp_has_the_alpha_shaped_window(tmp_path):
    gaps = [-12, -3, -1, 0, 1, 2, 5, 15]
    spikes = {pre: [20 - gap] for pre, gap in enumerate(gaps)} | {8: [20]}
    synapses = [(pre, 8) for pre in range(8)]
    weights_uA = probes_of(
        network_of(tmp_path, [8, 1], synapses, spikes, steps=40, weight_uA=2),
        *ADDER,
        *("stdp.pre_uA=1", "stdp.post_uA=-0.5", "stdp.pre_tau_ms=3", "stdp.post_tau_ms=6"),
        f"probes.synapses={np.ravel(synapses).tolist()}",
    )["weight_uA"]
    expected_uA = [
        gap / 3 * np.exp(-gap / 3) if gap > 0 else 0.5 * gap / 6 * np.exp(gap / 6) for gap in gaps
    ]
    assert weights_uA[-1] - weights_uA[0] == pytest.approx(expected_uA, abs=1e-6)


def test_an_ideal_weight_stops_at_its_bound_unless_that_is_off(tmp_path):
    experiment = network_of(tmp_path, [1, 1], [(0, 1)], {0: [0], 1: [3]}, steps=5, weight_uA=2)
    chosen = (*ADDER, f"stdp.pre_uA={5 * np.e}", "stdp.pre_tau_ms=3", "probes.synapses=0,1")
    for is_on, expected_uA in (("true", 4), ("false", 7)):
        probes = probes_of(experiment, *chosen, f"weights.bounds_ideal={is_on}")
        assert probes["weight_uA"][-1, 0] == pytest.approx(expected_uA)


def test_a_delay_moves_both_the_current_and_the_window(tmp_path):
    spikes = {0: [0], **{post: [12] for post in range(1, 31)}}
    synapses = [(0, post) for post in range(1, 31)]
    probes = probes_of(
        network_of(tmp_path, [1, 30], synapses, spikes, steps=20, weight_uA=2),
        *(*ADDER, "wiring.delay_us=8000", "stdp.pre_uA=1", "stdp.pre_tau_ms=3"),
        f"probes.synapses={np.ravel(synapses).tolist()}",
        f"probes.neurons={list(range(1, 31))}",
    )
    delays = np.argmax(probes["v_mV"] > 0, axis=0)
    assert 5 < len(set(delays)) <= max(delays) + 1 <= 9
    ages = (12 - delays) / 3
    assert probes["weight_uA"][-1] == pytest.approx(2 + ages * np.exp(-ages), abs=1e-6)


def test_spikes_go_forwards_in_their_step_and_back_in_the_next(tmp_path):
    synapses = [(0, 1), (1, 2), (2, 3), (3, 1, -1), (3, 3, -1)]
    experiment = network_of(tmp_path, [1, 1, 2], synapses, {0: [1]}, steps=5, weight_uA=30)
    probes = probes_of(experiment, *ADDER, "probes.neurons=0,1,2,3")
    assert np.argwhere(probes["spikes"][:5]).tolist() == [[1, 0], [1, 1], [1, 2], [2, 3]]
    assert probes["v_mV"][3].tolist() == [0, -30, 0, -30]


def test_an_inhibitory_partner_spares_only_its_own_neuron(tmp_path):
    experiment = network_of(tmp_path, [1, 3], [(0, 2)], {0: [0]}, steps=3, weight_uA=30)
    probes = probes_of(experiment, *ADDER, "wiring.inhibition_uA=7", "probes.neurons=1,2,3,4,5,6")
    assert probes["spikes"][0].tolist() == [0, 1, 0, 0, 1, 0]
    assert probes["v_mV"][1, :3].tolist() == [-7, 0, -7]


def test_only_the_highest_output_spikes_with_winner_take_all(tmp_path):
    synapses = [(0, 2), (0, 3), (1, 3), (0, 4)]
    experiment = network_of(tmp_path, [2, 3], synapses, {0: [0], 1: [0]}, steps=1, weight_uA=30)
    for is_on, expected in (("false", [1, 1, 1]), ("true", [0, 1, 0])):
        chosen = (*ADDER, f"wiring.winner_takes_all={is_on}", "probes.neurons=2,3,4")
        assert probes_of(experiment, *chosen)["spikes"][0].tolist() == expected


def test_a_neuron_that_stays_above_the_level_spikes_once_in_each_refractory_time(tmp_path):
    experiment = network_of(tmp_path, [1, 1], [(0, 1)], {0: range(10)}, steps=10, weight_uA=1)
    probes = probes_of(
        experiment, "neuron.kind=relu", "spikes.refractory_us=4000", "probes.neurons=1"
    )
    assert np.flatnonzero(probes["spikes"][:10]).tolist() == [0, 4, 8]


def test_backpropagation_takes_the_step_that_is_worked_out_by_hand(tmp_path):
    """Input 0 drives hidden neuron 2 to 30 mV, and that drives output 3, which is not wanted."""
    synapses = [(0, 2), (1, 2), (2, 3), (2, 4, -1)]
    experiment = network_of(tmp_path, [2, 1, 2], synapses, {0: [0], 4: [0]}, steps=1, weight_uA=30)
    weights_uA = probes_of(
        experiment,
        *(*ADDER, "learn.rule=backprop", "backprop.rate_uA=2", "backprop.surrogate_mV=5"),
        *("backprop.feedback_per_uA=0.1", "probes.synapses=0,2,1,2,2,3,2,4"),
    )["weight_uA"]
    wrong, missing = 1 / (1 + 5 / 5) ** 2, -1 / (1 + 55 / 5) ** 2
    hidden = 0.1 * (30 * wrong - 30 * missing) / (1 + 5 / 5) ** 2
    assert weights_uA[1] - 30 == pytest.approx([-2 * hidden, 0, -2 * wrong, 2 * missing], abs=1e-5)


def test_the_tempotron_rule_adds_the_kernels_at_the_peak(tmp_path):
    spikes = {0: [0], 1: [6], 2: [39], 3: [0]}
    experiment = network_of(tmp_path, [3, 1], [(0, 3), (1, 3), (2, 3)], spikes, 40, weight_uA=5)
    probes = probes_of(
        experiment,
        *("neuron.kind=tempotron", "learn.rule=tempotron", "tempotron.rate_uA=2"),
        *("probes.neurons=3", "probes.synapses=0,3,1,3,2,3"),
    )
    ages_ms = np.argmax(probes["v_mV"][:40]) + 1 - np.array([0, 6])
    kernels = (np.exp(-ages_ms / 20) - np.exp(-ages_ms / 5)) / (4 ** (-1 / 3) - 4 ** (-4 / 3))
    assert probes["weight_uA"][-1] - 5 == pytest.approx([*(2 * kernels), 0], abs=2e-3)


def test_a_cell_follows_the_messaris_model_and_its_neighbours_need_selectors(tmp_path):
    """One pulse depresses synapse 0. Synapse 1 is on its word line, and 10 on its bit line."""
    synapses = [(pre, 12) for pre in range(12)]
    experiment = network_of(tmp_path, [12, 1], synapses, {12: [0], 0: [3]}, steps=5, weight_uA=100)

    def after_ohm(volt):
        limit_ohm = 37086.67 - 20193.24 * volt
        return limit_ohm - 1 / (
            1 / (limit_ohm - 5000) + 0.213886 * np.expm1(volt / 1.659099) * 1e-5
        )

    for selectors, neighbour_ohm in (("true", 5000), ("false", after_ohm(0.6))):
        probes = probes_of(
            experiment,
            *(*ADDER, "lif.threshold_mV=1e3", "stdp.post_uA=-50", "stdp.post_tau_ms=3"),
            *("learn.level=crossbar", "tiles.g_min_uS=100", "tiles.g_max_uS=300"),
            *("device.model=messaris", "device.pulses=1.2,1e-5,-1.2,1e-5"),
            *("programming.max_writes=1", f"programming.selectors={selectors}"),
            "probes.synapses=0,12,1,12,10,12,11,12",
        )
        expected_ohm = [after_ohm(1.2), neighbour_ohm, neighbour_ohm, 5000]
        assert probes["resistance_ohm"][-1] == pytest.approx(expected_ohm, rel=1e-5)


def test_a_change_within_the_tolerance_is_lost_however_noisy_the_reads(tmp_path):
    spikes = {0: range(0, 500, 5), 1: range(3, 500, 5)}
    experiment = network_of(tmp_path, [1, 1], [(0, 1)], spikes, steps=5, weight_uA=10)
    cells = ("learn.level=crossbar", "device.read_noise=0.005", "stdp.pre_tau_ms=3")
    for jump_uA, is_lost in ((0.5, True), (1, False)):  # 1.5% and 3% of 55 uS, against 2%.
        chosen = (*ADDER, *cells, f"stdp.pre_uA={jump_uA}", "probes.synapses=0,1")
        assert (np.ptp(probes_of(experiment, *chosen)["weight_uA"]) == 0) == is_lost


@pytest.mark.parametrize(
    ("name", "changes"),
    [
        ("backprop", ["network.layers=16,24,4", "backprop.surrogate_mV=5"]),
        ("drtp", ["network.layers=16,24,4", "drtp.surrogate_mV=5"]),
        ("tempotron", ["network.layers=16,4", "tempotron.threshold_mV=4"]),
        ("izhikevich", ["network.layers=16,4", "weights.range_uA=-6,6"]),
        ("mnist", ["network.layers=16,4", "data.test_range=[]", "lif.threshold_mV=100"]),
    ],
)
def test_each_supervised_rule_learns_on_ideal_weights_and_on_cells(tiny, name, changes):
    result = neuristor("run", f"neuropack-{name}", *ON_TINY_IMAGES, *settings(*changes))
    assert result["accuracy"].keys() == {"float", "crossbar"}
    assert min(result["accuracy"].values()) >= 0.9
    assert result["learn"]["without_plasticity"]["accuracy"] < 0.5
    assert result["learn"]["device_pulses"] >= result["learn"]["device_writes"] > 0


def test_a_report_can_measure_a_spiking_run_on_fewer_samples(tiny):
    run = neuristor("learn", "neuropack-tempotron", *ON_TINY_IMAGES, "--set=network.layers=16,4")
    with opened(neuristor("report", run["run"], "--samples=7")["path"]) as page:
        assert "Measured on 7 test samples" in page.locator("body").inner_text()


@pytest.mark.parametrize("level", ["float", "crossbar"])
def test_stdp_completes_each_shape_from_half_of_it(tmp_path, level):
    options = ["--level", level, "--samples", 4, "--out", tmp_path / "run"]
    result = neuristor("learn", "neuropack-stdp", *options)
    assert np.argmax(result["cued"]["overlaps"], axis=1).tolist() == [0, 1, 2, 3]
    assert (result["cued"]["accuracy"], result["without_plasticity"]["cued"]["accuracy"]) == (1, 0)
    titles = " ".join(ElementTree.parse(result["picture"]).getroot().itertext())
    assert "Weights" in titles
    assert "Recalled" in titles


def test_mif_neurons_learn_to_tell_the_shapes_from_a_cue(tmp_path):
    result = neuristor("learn", "stdp-classify", "--samples", 40, "--out", tmp_path / "run")
    assert (
        result["cued"]["accuracy"]
        >= 0.85
        > 0.75
        >= result["without_plasticity"]["cued"]["accuracy"]
    )


def test_poisson_spikes_come_at_the_asked_rate(tmp_path):
    result = neuristor(
        *("learn", "stdp-classify", "--samples", 8, "--out", tmp_path / "run"),
        *settings("learn.epochs=1", "learn.label_samples=4", "coding.cue=1"),
        *settings("coding.rate_hz=1e6", f"probes.neurons={[0, *range(132, 156)]}"),
    )
    square = np.load(result["probes"])["spikes"][:2000]  # Its top edge, and a pixel outside it.
    assert (square[:, 0].sum(), square[1400:].sum()) == (0, 0)
    assert square.sum() == pytest.approx(24 * 35, abs=4 * np.sqrt(24 * 35))
    assert (load_file(tmp_path / "run/weights.safetensors")["outputs.label"] >= 0).sum() >= 4


def test_neuropack_mnist_reaches_80_percent_and_falls_as_published(tmp_path):
    options = ["neuropack-mnist", "--data", real_data("mnist"), "--out", tmp_path / "sweep"]
    fine, coarse = neuristor("sweep", *options, "--over=programming.tolerance=0.001,0.03")["points"]
    assert (fine["samples"], fine["accuracy"] >= 0.8, coarse["accuracy"] < 0.3) == (
        2000,
        True,
        True,
    )


@pytest.fixture
def learnt(tiny):
    chosen = settings("network.layers=16,4", "device.read_noise=0.05", "probes.neurons=17")
    options = ["neuropack-tempotron", *ON_TINY_IMAGES, *chosen, "--set=tempotron.threshold_mV=4"]
    return options, neuristor("learn", *options, "--out", "run", "--threads", 1)


def test_results_are_the_same_for_any_number_of_threads(learnt, tmp_path):
    neuristor("learn", *learnt[0], "--out", "again", "--threads", 3)
    one, three = contents(tmp_path / "run"), contents(tmp_path / "again")
    assert one.pop("results.json") != three.pop("results.json")  # They name their folders.
    assert one == three


def test_eval_and_sweep_give_the_accuracy_of_the_run(learnt):
    options, result = learnt
    assert neuristor("eval", "run", "--level", "crossbar")["accuracy"] == result["accuracy"]
    assert len(neuristor("eval", "run", "--samples", 7)["classes"]) == 7
    points = neuristor("sweep", *options, "--over", "programming.tolerance=0.001,0.5")["points"]
    assert points[0]["accuracy"] == result["accuracy"] > points[1]["accuracy"]
    assert "without plasticity" in invoke("run", *options).stdout


def test_what_needs_tiles_is_refused_by_name(learnt):
    for command in ("map", "verify", "cost", "search", "synth", "sweep"):
        assert "cells of its own" in refusal(command, "run")
    assert "cells of its own" in refusal("train", "stdp-recall")
    assert "only at the float and crossbar levels" in refusal("eval", "run", "--level", "fixed")


@pytest.mark.parametrize(
    ("assignment", "message"),
    [
        ("probes.neurons=20", "neurons are 0 to 19"),
        ("probes.synapses=16,0", "no plastic synapse leads from neuron 16"),
        ("weights.initial_uA=0,9", "within weights.range_uA"),
        ("network.layers=15,4", "4 x 4 = 16 pixels"),
        ("network.layers=65536,65536", "the limit is 20000000"),
        ("wiring.pattern=associative", "one size, twice"),
        ("coding.background_hz=2000", "at most one spike a step"),
        ("data.test_range=300,401", "a first image and an end, up to 400"),
        ("tempotron.tau_ms=1", "must be below"),
        ("learn.rule=stpd", "expected one of: error_triggered, backprop"),
    ],
)
def test_bad_settings_leave_no_run(tiny, assignment, message):
    chosen = settings("network.layers=16,4", assignment)
    assert message in refusal("run", "neuropack-tempotron", *ON_TINY_IMAGES, *chosen)
    assert not (tiny.parent / "runs").exists()


def test_a_stored_run_still_opens(tiny):
    folder = shutil.copytree(ROOT / "tb/cli/fixtures/spiking-run-v1", "old")
    stored = json.loads((tiny.parent / folder / "results.json").read_text())
    result = neuristor("eval", folder, "--level", "crossbar", "--data", "data")
    assert result["accuracy"] == stored["accuracy"] > 0.9
