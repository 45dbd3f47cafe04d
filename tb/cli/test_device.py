"""The Messaris device against numerical integration, and fits to tables made the same way."""

from pathlib import Path

import numpy as np
import pytest
from conftest import neuristor, refusal
from scipy.integrate import solve_ivp
from tables import workbook

TIOX = {1: (0.213886, 1.659099, 37086.67, -20193.24), -1: (-0.813018, 1.514829, 43430.02, 34332.85)}
OTHER = {1: (0.05, 0.9, 60_000, -15_000), -1: (-0.3, 1.2, 40_000, 25_000)}
HEADER = "Voltage (V),Width (s),Resistance (Ohm)"


def integrate(device, ohm, volt, seconds):
    sign = 1 if volt > 0 else -1
    a, t, a0, a1 = device[sign]

    def rate(_, r):
        return a * np.expm1(abs(volt) / t) * np.maximum(sign * (a0 + a1 * volt - r), 0) ** 2

    return solve_ivp(rate, (0, seconds), [ohm], method="LSODA", rtol=1e-9).y[0, -1]


@pytest.fixture(scope="module")
def pulses():
    """Trains of alternating polarity, read with 0.5% noise."""
    rows = [(0, 0, 25_000)]
    for volt in [0.8, -0.8, 1.0, -1.0, 1.2, -1.2] * 2:
        for seconds in [1e-5] * 30 + [3e-4] * 20:
            rows.append((volt, seconds, integrate(OTHER, rows[-1][2], volt, seconds)))
    table = np.array(rows)
    table[1:, 2] *= np.random.default_rng(1).normal(1, 0.005, len(rows) - 1)
    return table


def write(table, header=HEADER, **options):
    np.savetxt("pulses.csv", table, header=header, comments="", **{"delimiter": ",", **options})
    return "pulses.csv"


@pytest.mark.parametrize("ohm", [1000, 2300, 11_000, 12_800, 30_000])
@pytest.mark.parametrize("volt", [-1.2, -0.9, 0.45, 1.2])
def test_a_pulse_agrees_with_numerical_integration_up_to_saturation(ohm, volt):
    for seconds in (1e-6, 1e-3, 100):
        ours = neuristor("device", "pulse", "--ohm", ohm, "--volt", volt, "--seconds", seconds)
        assert ours["ohm"] == pytest.approx(integrate(TIOX, ohm, volt, seconds), rel=1e-6)


def test_a_fit_recovers_known_parameters_from_noisy_data(tiny, pulses):
    fit = neuristor("device", "fit", write(pulses))
    assert (fit["model"], fit["verdict"]) == ("messaris", "good")
    assert fit["rms_relative_error"] == pytest.approx(0.005, rel=0.1)
    for sign, side in ((1, "p"), (-1, "n")):
        keys = (f"a_{side}_per_ohm_s", f"t_{side}_V", f"a0_{side}_ohm", f"a1_{side}_ohm_per_V")
        found = [fit["parameters"][key] for key in keys]
        assert found == pytest.approx(OTHER[sign], rel=0.03)
    options = [
        "--ohm",
        30_000,
        "--volt",
        1.1,
        "--seconds",
        1e-4,
        "--set",
        f"device.file={fit['path']}",
    ]
    expected_ohm = integrate(OTHER, 30_000, 1.1, 1e-4)
    assert neuristor("device", "pulse", *options)["ohm"] == pytest.approx(expected_ohm, rel=0.003)


def test_a_workbook_fits_as_its_text_does(tiny, pulses):
    book = workbook("book.xlsx", [["Wafer 3"], HEADER.split(","), *pulses.tolist()], corner=(2, 3))
    ours, expected = (neuristor("device", "fit", path) for path in (book, write(pulses)))
    assert ours["rms_relative_error"] == pytest.approx(expected["rms_relative_error"], rel=1e-6)
    assert ours["parameters"]["a0_p_ohm"] == pytest.approx(expected["parameters"]["a0_p_ohm"])


@pytest.mark.parametrize("model", ["messaris", "table"])
def test_an_experiment_can_name_a_fitted_device(tiny, pulses, model):
    fit = neuristor("device", "fit", write(pulses), "--model", model)
    assert fit["rms_relative_error"] < 0.05
    tiny.write_text(
        tiny.read_text() + f"device.file = '{fit['path']}'\nprogramming.max_writes = 40"
    )
    neuristor("train", tiny, "--out", "run")
    Path(fit["path"]).unlink()
    result = neuristor("eval", "run", "--level", "crossbar")
    assert result["non_idealities"]["device.model"] == model
    assert result["accuracy"] > 0.9


@pytest.mark.parametrize(
    "header",
    [
        "Device 7\nR [kΩ];Read voltage (V);PULSE_WIDTH (µs);Amplitude (mV)",
        "Resistance;Read voltage;Width;Voltage;Notes\nkOhm;-;us;mV;-",
    ],
)
def test_units_order_and_other_columns_do_not_change_a_fit(tiny, pulses, header):
    expected = neuristor("device", "fit", write(pulses))["parameters"]
    volt, seconds, ohm = pulses.T
    table = np.column_stack([ohm / 1e3, 0.2 + 0 * volt, seconds * 1e6, volt * 1e3])
    other = neuristor(
        "device", "fit", write(table, header, delimiter=";", encoding="utf-16"), "--force"
    )
    for key in expected.keys() - {"model"}:
        assert other["parameters"][key] == pytest.approx(expected[key], rel=1e-3)


@pytest.mark.parametrize(
    ("header", "change", "message"),
    [
        (HEADER, [1, 1, -1], "pulses.csv:2: column 3: is -25000, expected a resistance"),
        (HEADER, [1, np.nan, 1], "is not a finite number"),
        (HEADER, [0, 1, 1], "has no pulse with a voltage"),
        (HEADER, [100, 1, 1], "expected a voltage"),
        ("Voltage,Width (min),Resistance", [1, 1, 1], "unknown unit"),
    ],
)
def test_a_bad_table_is_refused_with_its_cause(tiny, pulses, header, change, message):
    assert message in refusal("device", "fit", write(pulses * change, header))


def test_a_pulse_that_makes_no_sense_is_refused():
    pulse = ["device", "pulse", "--seconds", 1]
    assert "--ohm is -5" in refusal(*pulse, "--ohm", -5, "--volt", 1)
    assert "beyond the range" in refusal(*pulse, "--ohm", 1e4, "--volt", -3)
