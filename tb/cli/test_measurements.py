"""`device fit` on files as labs save them, against the cells that made them."""

import os
from pathlib import Path

import numpy as np
import pytest
from browser import opened, plots
from conftest import neuristor, refusal, warning
from measured_files import PULSES, noisy_ramps, retention, save, soft_step, triangle, with_pulses
from scipy.stats import norm

pytestmark = pytest.mark.usefixtures("own_folder")
TRIANGLE = triangle(30)


def fit(*arguments):
    return neuristor("device", "fit", *arguments, "--force")


def figures(result):
    return [result[key] for key in ("g_min_uS", "g_max_uS", "states_up", "states_down")]


def after_uS(result, before_uS, volt):
    pulse = ["--ohm", 1e6 / before_uS, "--volt", volt, "--seconds", 1e-6]
    return 1e6 / neuristor("device", "pulse", *pulse, f"--set=device.file={result['path']}")["ohm"]


LAYOUTS = {
    "resistance": (PULSES, with_pulses(TRIANGLE, 30), []),
    "unit inside": (
        "V,Width (us),Resistance (kOhm) after",
        [(v, 1, r / 1e3) for v, _, r in with_pulses(TRIANGLE, 30)],
        [],
    ),
    "pulse number": ("Pulse #,Conductance(S)", list(enumerate(TRIANGLE / 1e6)), []),
    "one column": ("", TRIANGLE[:, None], []),
    "one row": ("", TRIANGLE[None], []),
    "a row for each cycle": ("", np.tile(TRIANGLE, (5, 1)), []),
    "abs": ("n,abs(Current)", list(enumerate(TRIANGLE * 1e-7)), []),
    "against time": ("Time (s),G (mS)", [(at / 10, g / 1e3) for at, g in enumerate(TRIANGLE)], []),
    "currents": ("n,I (uA)", list(enumerate(TRIANGLE * -0.2)), ["--read-volt=0.2"]),
    "read voltage": ("Read V,Current", [(0.5, g / 2e6) for g in TRIANGLE], []),
    "up and down": ("LTP (µS),LTD (µS)", list(zip(TRIANGLE[:31], TRIANGLE[30:], strict=True)), []),
    "no header": (
        "",
        [(7, 1000, v, r) for v, _, r in with_pulses(TRIANGLE, 30)],
        ["--columns=-,width_ns,voltage,resistance"],
    ),
    "ArC ONE": (
        "Mine\nWordline,Bitline,Resistance,Amplitude (V),Pulse width (s),Tag,ReadTag,ReadVoltage",
        [
            (1, 1, r, v, 1e-6 * (at > 0), "P", "R2", 0.5)
            for at, (v, _, r) in enumerate(with_pulses(TRIANGLE, 30))
        ],
        [],
    ),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_layout_gives_the_same_cell(layout):
    header, rows, flags = LAYOUTS[layout]
    result = fit(save("cell.csv", header, rows), *flags)
    assert figures(result) == pytest.approx([20, 80, 30, 30], rel=1e-3)
    assert (result["model"], result["verdict"]) == ("linear", "good")
    assert result["warnings"] == result["assumptions"]
    assert bool(result["assumptions"]) == (
        layout not in ("resistance", "unit inside", "no header", "ArC ONE")
    )


def test_flags_give_what_two_files_lack():
    Path("lab").mkdir()
    save(
        "lab/set.csv",
        "rmp1,rmp2",
        [(g / 1e7, g / 1e7) if at < 29 else (g / 1e7,) for at, g in enumerate(TRIANGLE[:31])],
    )
    save("lab/reset.csv", "rmp1", TRIANGLE[30:, None] / 1e7)
    result = fit(
        "lab", "--read-volt=0.1", "--volt-up=2", "--volt-down", "-1.5", "--seconds=1e-6,4e-6"
    )
    assert result["path"] == "lab-linear.toml"
    warning(result, "lab/reset.csv and lab/set.csv: the readings have no unit")
    assert figures(result) == pytest.approx([20, 80, 30, 30], rel=1e-3)
    assert [after_uS(result, 50, volt) for volt in (2, -1.5)] == pytest.approx([52, 49.5], rel=1e-4)
    warning(
        fit(save("own.csv", PULSES, with_pulses(TRIANGLE, 30)), "--volt-up=2"),
        "--volt-up",
        "not used",
    )


@pytest.mark.parametrize("model", ["linear", "table"])
@pytest.mark.parametrize(("up_V", "down_V"), [(1.0, -1.0), (-3.5, 1.5), (2.0, 0.8)])
def test_set_and_reset_keep_their_own_voltages(model, up_V, down_V):
    result = fit(
        save("cell.csv", PULSES, with_pulses(TRIANGLE, 30, up_V, down_V)), "--model", model
    )
    assert [after_uS(result, 50, volt) for volt in (up_V, down_V)] == pytest.approx(
        [52, 48], rel=1e-4
    )


def test_a_number_in_a_title_does_not_split_headings_between_tabs():
    header = "Wafer 12\nAmplitude (V)\tPulse width (s)\tResistance at 0.1 V"
    result = fit(save("cell.txt", header, with_pulses(TRIANGLE, 30), "\t"))
    assert figures(result) == pytest.approx([20, 80, 30, 30], rel=1e-3)


def test_read_noise_does_not_shrink_the_window():
    reads = triangle(900, 25, 85) + np.random.default_rng(3).normal(0, 3, 1801)
    result = fit(save("cell.csv", PULSES, with_pulses(reads, 900)))
    assert figures(result) == pytest.approx([25, 85, 900, 900], rel=0.05)
    assert result["read_noise_uS"] == pytest.approx(3, rel=0.1)
    assert result["cycle_noise"] < 1


@pytest.mark.parametrize("noise", [0.0005, 0.02])
def test_normalised_readings_and_states_that_are_uncertain_are_said(noise):
    steps = np.repeat([0.002, -0.002], 1000) + np.random.default_rng(5).normal(0, noise, 2000)
    reads = np.cumsum(steps)
    reads = 3 * (reads - reads.min()) / np.ptp(reads) - 1.5
    result = fit(save("cell.csv", "", zip(reads[:1000], reads[1000:], strict=True)))
    warning(result, "normalised", "-1.5 to 1.5 as 10 to 100 uS")
    assert any("sampling error of" in text for text in result["warnings"]) == (noise > 0.002)


@pytest.mark.parametrize("ramps", [4, 40])
def test_write_noise_that_few_noisy_reads_hide_is_said(ramps):
    for name, sign in (("set.csv", 1), ("reset.csv", -1)):
        np.savetxt(name, 1e-6 * noisy_ramps(sign, ramps, 0.3, 0.8, seed=1), delimiter=",")
    result = fit("set.csv", "reset.csv")
    assert any("read noise hides" in text for text in result["warnings"]) == (ramps == 4)


def test_the_noise_of_writes_and_of_reads_is_told_apart_and_holds_on_other_ramps():
    files = [
        save(f"{name}.csv", "", noisy_ramps(sign, 60, 0.6, 0.3, seed))
        for name, sign, seed in (("up", 1, 1), ("down", -1, 2))
    ]
    result = fit(*files)
    assert result["read_noise_uS"] == pytest.approx(0.3, rel=0.2)
    middle_uS = (result["g_min_uS"] + result["g_max_uS"]) / 2
    for name, sign in (("up", 1), ("down", -1)):
        step_uS = abs(soft_step(middle_uS, sign))
        assert result[f"states_{name}"] == pytest.approx(
            (result["g_max_uS"] - result["g_min_uS"]) / step_uS, rel=0.06
        )
        assert result[f"cycle_noise_{name}"] == pytest.approx(
            0.6 * middle_uS / 55 / step_uS, rel=0.2
        )
        assert len(result["held_out"][name]) == 5
        for band in result["held_out"][name]:
            assert band["model_deviation_uS"] == pytest.approx(
                band["measured_deviation_uS"], rel=0.25
            )


def test_cells_give_their_spread_and_cells_that_were_joined_give_a_poor_fit():
    scales = np.exp([-0.3, 0, 0.3])
    rows = [
        (cell, *row)
        for cell, scale in enumerate(scales)
        for row in with_pulses(scale * TRIANGLE, 30)
    ]
    result = fit(save("cells.csv", f"cell,{PULSES}", rows))
    assert (result["cells"], result["verdict"]) == (3, "good")
    assert figures(result) == pytest.approx([20, 80, 30, 30], rel=1e-3)
    assert result["range_variation"] == pytest.approx(np.sqrt(np.expm1(0.3**2)), rel=0.01)

    joined = 10 * (with_pulses(triangle(10), 10) + with_pulses(triangle(10, 200, 800), 10))
    result = fit(save("joined.csv", PULSES, joined), "--model=linear")
    assert result["verdict"] == "poor"
    warning(result, "the fit is poor")


def test_steps_that_differ_between_cells_are_found():
    factors = np.random.default_rng(4).lognormal(0, 0.2, 30)
    header = ",".join(f"Cell {cell} (uS)" for cell in range(30))
    result = fit(
        *(
            save(f"{sign}.csv", header, noisy_ramps(sign, 30, 0.05, 0, 5, factors))
            for sign in (1, -1)
        )
    )
    assert result["cells"] == 30
    assert result["device_variation"] == pytest.approx(
        factors.std(ddof=1) / factors.mean(), rel=0.25
    )


def test_a_table_of_steps_gives_its_means_and_deviations():
    states, chances = np.linspace(20, 80, 13), np.linspace(0.0005, 0.9995, 400)
    for name, mean in (("increasing", 3.0), ("decreasing", -1.0)):
        steps = np.repeat(norm.ppf(chances, mean, 1.5)[:, None], 13, 1)
        save(
            f"{name}.txt",
            "1st Row = Gbins, 2nd Row = CDF Points",
            [states / 1e6, chances, *steps / 1e6],
        )
    result = fit("increasing.txt", "decreasing.txt")
    assert figures(result) == pytest.approx([20, 80, 20, 60], rel=0.01)
    assert [
        result["cycle_noise_up"],
        result["cycle_noise_down"],
        result["asymmetry"],
    ] == pytest.approx([0.5, 1.5, 0.5], rel=0.05)


def test_few_pulses_on_many_cells_that_drift_are_not_transposed():
    starts_uS = np.linspace(20, 21, 40)
    up, down = (save(f"{s}.csv", "", starts_uS + 10 * np.arange(7)[::s, None]) for s in (1, -1))
    assert figures(fit(up, down)) == pytest.approx([20, 81, 6.1, 6.1], rel=0.02)


@pytest.mark.parametrize(
    "header", ["Item,Smu1.Time[1][1],Smu1.V[1][1],Smu1.I[1][1],", "Index,Time,AV,AI,"]
)
def test_a_sweep_that_switches_gives_its_curve_and_both_states(header):
    volts = np.r_[np.arange(0, 1.2, 0.02), np.arange(1.2, 0, -0.02)]
    conductance_S = np.where(np.arange(len(volts)) < 50, 2e-6, 6e-5)
    currents = np.minimum(conductance_S * 0.3 * np.sinh(volts / 0.3), 1e-4)
    rows = [(at, at / 10, v, i, "") for at, (v, i) in enumerate(zip(volts, currents, strict=True))]
    result = fit(save("smu.csv", header, rows))
    assert [result["iv_V"], result["g_min_uS"], result["g_max_uS"]] == pytest.approx(
        [0.3, 2, 60], rel=0.005
    )


def test_the_plot_shows_the_data_and_the_model_and_spares_a_page_of_the_users():
    result = fit(save("<b>.csv", PULSES, with_pulses(TRIANGLE, 30)), retention())
    with opened(result["plot"]) as page:
        shown = plots(page)
    for name in ("measured", "model"):
        assert [point["y"] for point in shown["Pulse trains"]["series"][name]] == pytest.approx(
            TRIANGLE, rel=1e-3
        )
    assert {"One pulse's step", "Relaxation: spread"} <= shown.keys()
    Path("mine.html").write_text("mine")
    warning(fit("<b>.csv", "--out=mine.toml"), "mine.html")
    assert Path("mine.html").read_text() == "mine"


@pytest.mark.parametrize(
    ("header", "rows", "flags", "message"),
    [
        ("", [(7, 100, at / 10, 8e4 / (at + 1)) for at in range(9)], [], "--columns"),
        ("a,b", [(1.5, 2.5)] * 9, ["--columns=x,y,z"], "has 2 columns, but --columns names 3"),
        ("G (uS)", [(5.0,)] * 9, [], "the pulses did nothing"),
        ("G (uS)", [(5.0,), (6.0,)], [], "a fit needs at least 4"),
        ("G (furlongs)", TRIANGLE[:, None], [], "unknown unit"),
        ("G (uS)", TRIANGLE[:, None], ["--read-volt=0"], "--read-volt is 0"),
        (PULSES, with_pulses(TRIANGLE, 30, 1.0, -1.0), ["--model=messaris"], "leave out --model"),
    ],
)
def test_what_cannot_be_fitted_is_refused_with_its_way_out(header, rows, flags, message):
    assert message in refusal("device", "fit", save("cell.csv", header, rows), *flags)
    assert list(Path().iterdir()) == [Path("cell.csv")]


def real(name):
    if "NEURISTOR_TEST_DATA" not in os.environ:
        pytest.skip("NEURISTOR_TEST_DATA does not name the folder of real data")
    return Path(os.environ["NEURISTOR_TEST_DATA"], "devices", name)


@pytest.mark.parametrize(
    ("name", "flags", "expected"),
    [
        ("ramps", ["--read-volt=0.1"], [1627, 2471, 167, 148]),
        ("enode", [], [298, 978, 132, 228]),
        ("taox", [], [18.6, 119, 1.7, 8]),
    ],
)
def test_real_cells_have_the_states_that_a_direct_count_gives(name, flags, expected):
    result = fit(real(name), *flags)
    assert figures(result) == pytest.approx(expected, rel=0.1)
    if name == "ramps":
        for band in result["held_out"]["up"] + result["held_out"]["down"]:
            for moment in ("mean", "deviation"):
                assert band[f"model_{moment}_uS"] == pytest.approx(
                    band[f"measured_{moment}_uS"], rel=0.15
                )
