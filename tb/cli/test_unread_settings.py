"""A setting that nothing read gives a warning that names the cause, and is never listed as on."""

from pathlib import Path

import pytest
from conftest import invoke, neuristor, settings, warning

ON_TINY_IMAGES = ("--data=data", *settings("coding.crop_pixels=0", "network.layers=16,4"))


def assert_unread(result, key, need):
    warning(result, f"{key} was not used", need)
    assert key not in result.get("non_idealities", {}) | result.get("remedies", {})


def test_a_key_of_another_device_names_the_device(run):
    for setting, need in (
        ("device.levels=2", "device.model=levels"),
        ("device.asymmetry=0.5", "device.model=linear"),
        ("device.pulse_steps=3", "device.model=linear"),
        ("device.age_s=1e6", "device.drift_exponent"),
    ):
        result = neuristor("eval", run, "--level=crossbar", "--set", setting)
        assert_unread(result, setting.split("=")[0], need)
    both = settings("device.levels=2", "device.model=levels")
    assert "device.levels" in neuristor("eval", run, "--level=crossbar", *both)["non_idealities"]
    assert invoke("eval", run, "--strict", *both).returncode == 2


def test_a_sweep_rises_to_the_level_that_its_keys_need(run):
    points = neuristor("sweep", run, "--over=converters.adc_bits=2,8")["points"]
    assert [point["level"] for point in points] == ["fixed", "fixed"]
    assert points[0]["accuracy"] < points[1]["accuracy"]
    assert neuristor("sweep", run, "--over=wires.row_ohm=0,1")["points"][0]["level"] == "crossbar"
    held = neuristor("sweep", run, "--level=crossbar", "--over=converters.adc_bits=2,8")
    warning(held, "converters.adc_bits was not used", "fixed")


def test_a_setting_that_counts_at_some_points_of_a_sweep_is_read(run):
    remedy = "programming.compensate_wires"
    result = neuristor("sweep", run, f"--set={remedy}=true", "--over=wires.row_ohm=0,1", "--strict")
    assert [remedy in point["remedies"] for point in result["points"]] == [False, True]


def test_a_local_rule_has_no_converters_and_is_not_trained_by_gradient(tiny):
    asked = settings("converters.adc_bits=3", "train.epochs=3")
    result = neuristor("learn", "neuropack-tempotron", "--level=crossbar", *ON_TINY_IMAGES, *asked)
    assert_unread(result, "converters.adc_bits", "learn.rule=error_triggered")
    assert_unread(result, "train.epochs", "trained by gradient")


def test_a_users_own_file_is_checked_too(tiny):
    tiny.write_text(tiny.read_text() + "wiring.delay_us = 5\nthreshold.kernels = [3]\n")
    result = neuristor("train", tiny)
    assert_unread(result, "wiring.delay_us", "learn.rule")
    assert_unread(result, "threshold.kernels", "neuron.kind=threshold")


def test_a_setting_that_a_run_keeps_for_later_is_read(tiny):
    neuristor("train", tiny, "--strict", *settings("device.read_noise=0.1", "core.lanes=2"))


@pytest.mark.parametrize(
    ("command", "key"),
    [
        (
            "vmm --conductance g.csv --voltage g.csv --set device.read_noise=0.5",
            "device.read_noise",
        ),
        ("regress --variant mif --cases 1 --set core.lanes=8", "core.lanes"),
        ("device pulse --ohm 1e4 --volt 1 --seconds 1e-6 --set wires.row_ohm=1", "wires.row_ohm"),
        ("neuron --alpha-uA 5 --set converters.adc_bits=3", "converters.adc_bits"),
        ("data data --set train.epochs=1", "train.epochs"),
        ("learn stdp-classify --data no.csv --samples 4 --set learn.label_samples=1", "data.path"),
    ],
)
def test_every_command_says_what_it_did_not_read(tiny, command, key):
    Path("g.csv").write_text("0.001,0.002\n0.003,0.004\n")
    warning(neuristor(*command.split()), f"{key} was not used")


def test_bundled_experiments_read_their_settings_apart_from_two_for_other_choices(tiny):
    unread = []
    for path in sorted((Path(__file__).parents[2] / "sim/experiments").glob("*.toml")):
        on_cells = settings("learn.level=crossbar") if "rule =" in path.read_text() else []
        unread += [text.split()[0] for text in neuristor("describe", path, *on_cells)["warnings"]]
    assert unread == ["learn.continuous_gain", "train.quantisation_aware"]
