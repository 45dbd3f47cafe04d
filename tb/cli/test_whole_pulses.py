"""Learning with the whole pulses of a coarse cell, and what it costs."""

import json
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest
from conftest import PROGRAM, invoke, neuristor, refusal, settings, warning
from safetensors.numpy import load_file, save_file

COARSE = settings("device.model=soft_bounds", "device.pulse_steps=20", "device.asymmetry=0.3")
CARRY = [*COARSE, *settings("learn.update=carry", "learn.level=fixed")]


@pytest.mark.parametrize("update", ["stochastic", "carry"])
@pytest.mark.parametrize("level", ["float", "crossbar", "fixed"])
def test_each_level_learns_and_a_rate_of_0_does_not(online, level, update):
    options = [*COARSE, "--level", level, f"--set=learn.update={update}"]
    result = neuristor("learn", online, *options)
    assert result["accuracy"] >= 0.85
    assert neuristor("eval", result["run"], "--level", level)["accuracy"] == result["accuracy"]
    control = neuristor("learn", online, *options, "--set=learn.learning_rate=0")
    assert (control["accuracy"] < 0.6, control["device_writes"]) == (True, 0)


def test_every_weight_of_a_perfect_linear_cell_ends_a_whole_number_of_steps_from_its_start(online):
    cell = settings("device.pulse_steps=40", "device.cycle_variation=0", "device.stuck_low=0")
    options = [*cell, *settings("learn.update=carry", "learn.level=crossbar", "wires.row_ohm=0")]

    def cells_uS(*more):
        run = neuristor("learn", online, *options, *more)["run"]
        return load_file(f"{run}/tiles.safetensors")["layers.0.tiles.0.0.conductance_uS"]

    start_uS = cells_uS("--set=learn.learning_rate=0")
    assert start_uS.mean() == pytest.approx(55, abs=0.5)
    steps = (cells_uS() - start_uS) / (90 / 40)
    assert np.abs(steps).max() >= 2
    np.testing.assert_allclose(steps, steps.round(), atol=1e-4)


def test_carries_save_pulses(online):
    def pulses(update):
        alike = settings("threshold.weight_range=0.35", "learn.learning_rate=0.003")
        result = neuristor("learn", online, *CARRY, *alike, f"--set=learn.update={update}")
        return result["device_pulses"]

    assert 0 < 2 * pulses("carry") < pulses("stochastic")


def test_the_core_learns_the_same_tiles_whatever_its_lanes(online):
    options = [*CARRY, "--samples=24", "--set=core.programmer=true"]
    rtl = neuristor("learn", online, *options, "--level=rtl", "--set=core.lanes=4", "--out=rtl")
    fixed = neuristor("learn", online, *options, "--out=fixed")
    assert (rtl["mismatches"], rtl["lockstep_samples"]) == (0, rtl["lessons"])
    assert rtl["compared_pulses"] == fixed["column_pulses"] > 0
    np.testing.assert_equal(*(load_file(f"{run}/tiles.safetensors") for run in ("rtl", "fixed")))

    neuristor("export", "rtl", "--to=rtl", "--out=core")
    defaults = Path("core/rtl/pkg/neuristor_defaults.svh").read_text()
    assert "CarryBits = 6;\nlocalparam int CarryBankBits = 8;" in defaults
    assert "CarryBanks = 5;" in defaults  # 24 neurons, each with 41 and with 6 groups of rows.
    assert rtl["write_cost"]["carry_ram_bits"] == 5 * 256 * 4 * 6


def test_a_killed_run_keeps_its_carries_and_refuses_wrong_ones(online):
    options = [*CARRY, *settings("learn.epochs=12", "learn.checkpoint_samples=130")]
    whole = neuristor("learn", online, *options)
    with subprocess.Popen([PROGRAM, "learn", online, *options, "--out", "cut"]) as process:
        while not Path("cut/learning.safetensors").exists():
            assert process.poll() is None
        process.kill()
    shutil.copytree("cut", "spoilt")
    resumed = invoke("learn", "cut", "--resume", "--json")
    assert "resuming after sample" in resumed.stderr
    for key in ("conductance_crc32", "write_cost"):
        assert json.loads(resumed.stdout)[key] == whole[key]

    path = Path("spoilt/learning.safetensors")
    header = json.loads(path.read_bytes()[8:][: int.from_bytes(path.read_bytes()[:8], "little")])
    arrays = {name: array.copy() for name, array in load_file(path).items()}
    arrays["carries"][7] = 32
    save_file(arrays, path, header["__metadata__"])
    assert "carries holds a value that is out of range" in refusal("learn", "spoilt", "--resume")


def test_the_cost_follows_from_the_counts(online):
    Path("chip.toml").write_text("write = { headroom_V = 0.3, line_fF_per_cell = 0 }")
    options = settings("cost.technology=chip.toml", "device.endurance_pulses=5e4")
    result = neuristor("learn", online, *CARRY, *options, "--set=device.pulse_us=3")
    cost, samples = result["write_cost"], result["lessons"]
    energies_uJ = {name: part["energy_uJ"] for name, part in cost["parts"].items()}
    symmetry_uS = 10 + 90 * 0.65
    cells_uJ = result["device_pulses"] * 1.2**2 * symmetry_uS * 3e-6 / samples
    assert energies_uJ["cells"] == pytest.approx(cells_uJ, rel=0.05)
    assert energies_uJ["drivers"] == pytest.approx(energies_uJ["cells"] * 0.3 / 1.2)
    assert min(energies_uJ["carry_ram"], energies_uJ["row_list_ram"]) > 0
    assert cost["energy_per_sample_uJ"] == pytest.approx(sum(energies_uJ.values()))
    assert cost["lifetime_samples"] == pytest.approx(5e4 * samples / result["worst_cell_pulses"])
    assert result["warnings"] == []


def test_pulses_that_the_device_was_not_described_with_give_a_warning(online):
    assert warning(neuristor("learn", online, "--level=crossbar"), "as short as 1/100", "carry")
    whole_ticks = settings("learn.level=crossbar", "learn.tick_ns=1000")
    assert "as short as" not in str(neuristor("learn", online, *whole_ticks)["warnings"])
    assert warning(neuristor("learn", online, *CARRY, "--set=learn.tick_ns=5"), "was not used")
    too_fast = neuristor("learn", online, *CARRY, "--set=learn.learning_rate=5")
    assert warning(too_fast, "more pulses than one event can give")


@pytest.mark.parametrize(
    ("assignments", "message"),
    [
        (["learn.carry_bits=1"], "learn.carry_bits"),
        (["learn.level=float", "device.model=ideal"], "cannot learn by small pulses"),
        (["device.pulse_us=1e6"], "lower core.clock_MHz"),
    ],
)
def test_bad_input_is_refused_and_leaves_no_run(online, assignments, message):
    assert message in refusal("learn", online, *CARRY, *settings(*assignments))
    assert not Path("runs").exists()


def test_retuning_wins_back_what_stuck_cells_cost(tiny):
    rule = settings("learn.epochs=4", "learn.event_rate_hz=150", "learn.margin_mV=5")
    box = settings("learn.box_low=-500", "learn.box_high=500", "learn.control_shift=4")
    chip = settings("device.stuck_low=0.15", "converters.dac_range=2", "converters.adc_range=2")
    result = neuristor("learn", tiny, *CARRY, *rule, *box, *chip)
    assert result["accuracy_undamaged"] - result["accuracy_before"] >= 0.1
    assert result["recovered_fraction"] >= 0.8
