"""Area, power and latency, against the paper's table and against sums made here."""

import json
import math
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from conftest import invoke, neuristor, refusal, settings, warning
from event_files import real_data

DESIGNS = ("analog", "mixed_signal", "digital")
NO_CORE = settings("cost.gate_cycles=0")
TINY = settings("network.layers=4,3,2", "simulation.steps=20", "cost.assumptions=measured")


def numbers(value):
    if isinstance(value, dict):
        return [number for member in value.values() for number in numbers(member)]
    return [value] if isinstance(value, int | float) else []


def test_the_papers_assumptions_give_its_table():
    cost = neuristor("cost", "memprop-cost", *NO_CORE)
    published = {"analog": (0.0277, 0.2145, 0.64), "mixed_signal": (0.1477, 8.2145, 7.44)}
    for design, figures in published.items():
        ours = [cost[design][key] for key in ("area_mm2", "power_mW", "latency_ms")]
        assert ours == pytest.approx(figures, rel=5e-4)
    ratios = {"area": 5.33, "power": 38.30, "latency": 11.63}
    assert cost["mixed_signal_over_analog"] == pytest.approx(ratios, rel=5e-3)
    real = neuristor("cost", "memprop-cost", *NO_CORE, *settings("cost.assumptions=measured"))
    assert (cost["analog"]["tiles"], real["analog"]["tiles"]) == (10, 15)


def test_the_parts_add_up_and_follow_the_input():
    costs = [
        neuristor("cost", "quickstart", *TINY, *settings(f"cost.input={kind}", "cost.samples=2"))
        for kind in ("silent", "random", "full")
    ]
    for cost in costs:
        assert all(math.isfinite(number) and number >= 0 for number in numbers(cost))
        for design in (cost[name] for name in DESIGNS):
            assert design["energy_uJ"] == pytest.approx(design["power_mW"] * design["latency_ms"])
            for key in ("area_mm2", "power_mW", "energy_uJ"):
                assert design[key] == pytest.approx(sum(p[key] for p in design["parts"].values()))
                assert design[f"{key}_low"] < design[key] < design[f"{key}_high"]
            labels = {part["basis"].partition(":")[0] for part in design["parts"].values()}
            assert labels <= {"published", "simulated", "scaled", "estimated"}
    silent, _, full = (cost["digital"]["parts"] for cost in costs)
    for part in ("tiles", "neurons"):
        assert full[part]["energy_uJ"] > silent[part]["energy_uJ"]


def test_cost_rises_with_the_adcs_bits():
    def figures(bits):
        options = settings(f"converters.adc_bits={bits}", "simulation.inject_every_steps=1")
        design = neuristor("cost", "quickstart", *TINY, *NO_CORE, *options)["mixed_signal"]
        return [design[key] for key in ("area_mm2", "power_mW", "latency_ms")]

    assert (np.diff([figures(bits) for bits in (4, 8, 12)], axis=0) > 0).all()


def test_tile_energy_is_the_runs_own_sum_of_g_v_squared(tiny):
    neuristor("train", tiny, "--out", "one", *settings("network.layers=16,4"))
    cost = neuristor("cost", "one", "--samples", 5, *settings("converters.dac_bits=16"))
    tiles = np.load(neuristor("export", "one", "--to", "npz")["path"])
    images = np.fromfile("data/t10k-images-idx3-ubyte", np.uint8, offset=16).reshape(-1, 16)[:5]
    row_V = images / 255 * tiles["layer0_row_mV_per_input"] * 1e-3
    row_S = tiles["layer0_tile0_conductance_uS"].sum(axis=1) * 1e-6
    reads, read_s = 4, 50e-6
    expected_uJ = (row_V**2 @ row_S).mean() * reads * read_s * 1e6
    assert cost["analog"]["parts"]["tiles"]["energy_uJ"] == pytest.approx(expected_uJ, rel=1e-4)
    supply_uJ = 1.2 * (row_V @ row_S).mean() * reads * read_s * 1e6
    drivers_uJ = cost["analog"]["parts"]["drivers"]["energy_uJ"]
    assert drivers_uJ == pytest.approx(supply_uJ - expected_uJ, rel=1e-4)
    lines_uJ = (images > 0).sum() / 5 * reads * 8 * 0.3e-9 * 1.2**2
    assert cost["mixed_signal"]["parts"]["word_lines"]["energy_uJ"] == pytest.approx(lines_uJ)
    assert cost["synaptic_operations"] == pytest.approx((images > 0).sum() / 5 * 4 * reads)


def test_a_resting_neuron_takes_what_its_two_memristors_pass():
    cost = neuristor(
        "cost", "quickstart", *TINY, *NO_CORE, *settings("network.layers=4,1", "cost.input=silent")
    )
    in_series_ohm = sum(1 / (x / 1e3 + (1 - x) / 1e5) for x in (0.0075232, 8.586e-5))
    expected_mW = 0.05**2 / in_series_ohm * 1e3
    assert cost["analog"]["parts"]["neurons"]["power_mW"] == pytest.approx(expected_mW, rel=0.01)
    assert "energy_per_synaptic_operation_pJ" not in cost["analog"]


def test_run_gives_the_cost_beside_the_accuracy(tiny):
    printed = invoke("run", tiny, "--out", "run", *settings("cost.gate_cycles=500")).stdout
    assert all(f"\n{name} " in printed for name in (*DESIGNS, "fixed"))
    result = json.loads(Path("run/results.json").read_text())
    assert result["cost"]["digital"] == neuristor("cost", "run")["digital"]
    assert result["cost"]["digital"]["core"]["gate_cycles"] == 500


def test_energy_follows_activity(tiny):
    """At a quicker clock the core waits more cycles for the converters, and for free."""
    neuristor("train", tiny, "--out", "run")
    options = ["run", "--samples=3", *settings("cost.gate_cycles=100000")]
    usual, waiting = (
        neuristor("cost", *options, *settings(f"core.clock_MHz={clock}"))["digital"]
        for clock in (100, 1000)
    )
    assert (usual["core"]["gate_samples"], usual["core"]["timed_samples"]) == (3, 3)
    assert 0 < usual["idle_power_mW"] < 0.03 * usual["power_mW"]
    assert usual["worst_latency_ms"] >= usual["latency_ms"]
    assert waiting["core"]["cycles"] > 2 * usual["core"]["cycles"]
    neurons_uJ = [design["parts"]["neurons"]["energy_uJ"] for design in (usual, waiting)]
    assert neurons_uJ[1] == pytest.approx(neurons_uJ[0], rel=0.02)

    quick = neuristor("cost", "run", "--samples=3", "--quick")["digital"]
    assert quick["latency_ms"] == usual["latency_ms"]
    assert quick["energy_uJ"] == pytest.approx(usual["energy_uJ"], rel=0.15)


def test_the_quick_estimate_says_that_it_has_no_library_and_no_netlist():
    result = neuristor("cost", "quickstart", *TINY, "--quick", "--liberty", "mine.lib")
    warning(result, "quick estimate", "does not use your library")
    assert "cannot go with --quick" in refusal("cost", "quickstart", "--quick", "--out", "folder")


def test_the_adc_is_the_surveys_line_through_its_sar_converters():
    book = openpyxl.load_workbook(
        real_data("surveys/adc/ADCsurvey_rev20250609.xlsx"), True, False, True
    )
    keys = ("SNDR_plot [dB]", "fsnyq [Hz]", "TECHNOLOGY", "P/fsnyq [pJ]", "AREA [mm^2]")
    rows = []
    for heading, *papers in (book[name].values for name in ("ISSCC", "VLSI")):
        for paper in (dict(zip(heading, paper, strict=False)) for paper in papers):
            kind, figures = paper.get("ARCHITECTURE") or "", [paper.get(key) for key in keys]
            if (
                kind.startswith("SAR")
                and "TI" not in kind
                and len(numbers(dict(enumerate(figures)))) == 5
            ):
                rows.append(figures)
    dB, Hz, um, pJ, mm2 = np.array(rows).T
    kept = (dB >= 30) & (dB <= 66) & (Hz >= 1e6) & (Hz <= 5e8) & (um >= 0.028) & (um <= 0.18)
    ours = neuristor("cost", "quickstart", *TINY, *NO_CORE)["technology"]
    for key, at_65_nm in (
        ("conversion_pJ", pJ * 0.065 / um),
        ("area_mm2", mm2 * (0.065 / um) ** 2),
    ):
        line = np.exp(np.polyfit((dB[kept] - 1.76) / 6.02 + 0.5 - 8, np.log(at_65_nm[kept]), 1))
        assert [ours[f"adc.{name}"]["value"] for name in ("per_bit", key)] == pytest.approx(
            line, rel=0.02
        )


def test_a_users_technology_replaces_only_what_it_names(tmp_path):
    path = tmp_path / "mine.toml"
    options = ["cost", "memprop-cost", *NO_CORE, *settings(f"cost.technology={path}")]
    path.write_text('[adc]\narea_mm2 = { value = 0.001, basis = "measured", source = "our die" }')
    cost = neuristor(*options)
    assert cost["mixed_signal"]["area_mm2"] == pytest.approx(0.0277 + 40 * 0.001)
    assert cost["technology"]["adc.area_mm2"]["source"] == "our die"
    for text, message in {
        "\nadc.area_mm = 1": "mine.toml:2: unknown key adc.area_mm; did you mean adc.area_mm2?",
        "adc.area_mm2 = -1": "adc.area_mm2 is -1, expected a number from 0",
        "adc.area_mm2 = { basis = 'measured' }": "adc.area_mm2 has no value",
    }.items():
        path.write_text(text)
        assert message in refusal(*options)
