"""Nonlinear cells, imperfect ADCs, other sizes of tile, and neurons that vary."""

import nir
import numpy as np
import pytest
from conftest import neuristor, settings, warning
from nir_graphs import chain, evaluated, imported, normal
from test_sequences import BRIEF, train

pytestmark = pytest.mark.usefixtures("own_folder")


def product(matrix, *options):
    return imported(chain([matrix.shape[1]], nir.Linear(matrix)), *options)


def outputs(run, x, level, *assignments):
    return np.array(evaluated(run, x, *settings(*assignments), level=level)["output"])


@pytest.mark.parametrize("level", ["crossbar", "fixed"])
def test_nonlinear_cells_on_ideal_wires_give_the_closed_form(level):
    matrix, x = normal(3, 20), np.linspace(-1, 1, 200).reshape(10, 20)
    expected = 0.5 * np.sinh(x / 0.5) @ matrix.T  # An input of 1 is 100 mV.
    ours = outputs(product(matrix), x, level, "device.iv_V=0.05")
    assert ours == pytest.approx(expected, abs=1e-4 if level == "crossbar" else 0.06)
    assert np.abs(expected - x @ matrix.T).max() > 0.5


def test_a_read_that_is_not_exact_says_by_how_much():
    run, x = product(normal(8, 100)), np.ones((1, 100))
    mild = evaluated(
        run,
        x,
        *settings("device.iv_V=0.43", "wires.row_ohm=1", "wires.access_ohm=500"),
        level="crossbar",
    )
    assert mild["warnings"] == []
    harsh = evaluated(
        run, x, *settings("device.iv_V=0.03", "wires.access_ohm=5000"), level="crossbar"
    )
    warning(harsh, "layer 0", "simulated to only")


def test_each_adc_has_its_offset_and_gain_and_all_have_the_same_bow():
    run, x = product(np.ones((400, 1))), np.linspace(-1, 1, 255)[:, None]
    step = 1.25 / 511

    def errors_lsb(assignment):
        return (outputs(run, x, "fixed", assignment) - x) / step

    offsets = errors_lsb("converters.adc_offset_lsb=8")
    assert offsets.mean(0).std() == pytest.approx(8, rel=0.1)
    assert offsets.std(0).max() < 1
    assert (errors_lsb("converters.adc_gain_error=0.03")[-1] * step).std() == pytest.approx(
        0.03, rel=0.1
    )
    part = x / 1.25
    bow_lsb = 20 * part * (1 - part**2) * 1.5 * np.sqrt(3)
    assert np.abs(errors_lsb("converters.adc_inl_lsb=20") - bow_lsb).max() < 1


@pytest.mark.parametrize(
    ("rows", "columns", "tiles"), [(32, 32, 10 * 3), (100, 48, 3 * 2), (512, 512, 1)]
)
def test_other_tiles_reach_the_rtl_and_the_cost(rows, columns, tiles):
    matrix, x = normal(40, 300), np.sign(normal(6, 300))
    faults = ("converters.adc_offset_lsb=0.3", "converters.adc_inl_lsb=0.3", "device.iv_V=2")
    run = product(
        matrix,
        *settings(f"tiles.rows={rows}", f"tiles.columns={columns}", "cost.gate_cycles=0", *faults),
    )
    fixed = outputs(run, x, "fixed")
    assert fixed == pytest.approx(x @ matrix.T, abs=1)
    assert (outputs(run, x, "rtl") == fixed).all()
    design = neuristor("cost", run, "--input=x.npy")["mixed_signal"]
    assert design["tiles"] == tiles
    area_mm2 = tiles * 2.77e-3 * rows * columns / 128**2
    assert design["parts"]["tiles"]["area_mm2"] == pytest.approx(area_mm2)


def test_neurons_vary_only_on_the_analog_chip_and_each_chip_has_its_own(tiny):
    neuristor("train", tiny, "--out=run")

    def voltages(*assignments):
        return neuristor("export", "run", "--to=spice", "--force", *settings(*assignments))["v_mV"]

    varied = voltages("neuron.variation=0.1")
    assert (
        voltages()
        != varied
        == voltages("neuron.variation=0.1")
        != voltages("neuron.variation=0.1", "tiles.chip=1")
    )
    digital = neuristor("eval", "run", "--level=fixed", "--set=neuron.variation=0.3")
    warning(digital, "neuron.variation was not used", "crossbar")
    assert digital["classes"] == neuristor("eval", "run", "--level=fixed")["classes"]


def test_training_against_variation_is_the_same_on_any_threads():
    aware = [*BRIEF, *settings("neuron.variation=0.2", "train.device_aware=true")]
    losses = [
        train(*options, out=f"run{index}")["epochs"][-1]["loss"]
        for index, options in enumerate([BRIEF, [*aware, "--threads=1"], [*aware, "--threads=3"]])
    ]
    assert losses[0] != losses[1] == losses[2]
