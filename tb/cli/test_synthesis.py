"""The netlist: its area, its timing, and that it does what the golden model does."""

import re
import subprocess
import tomllib
from pathlib import Path

import pytest
from conftest import ROOT, neuristor, refusal, settings

TECHNOLOGY = tomllib.loads((ROOT / "model/cost/technology.toml").read_text())
LIBERTY = TECHNOLOGY["cells"]["liberty"]


def test_the_core_meets_100_mhz_and_yosys_finds_the_same_area_in_its_netlist(tmp_path):
    result = neuristor("synth", "quickstart", "--out", tmp_path)
    assert (result["clock_MHz"], result["slack_ns"] > 0) == (100, True)
    script = f"read_verilog netlist.v; stat -liberty {LIBERTY}"
    gates_um2 = (tmp_path / "netlist.v").read_text().count("neuristor_clock_gate ") * (96 + 24)
    report = subprocess.check_output(["yosys", "-p", script], cwd=tmp_path, text=True)
    area_um2 = float(re.search(r"Chip area for module .*: (\S+)", report)[1])
    assert result["logic_mm2"] == pytest.approx((area_um2 + gates_um2) * 1e-6)
    assert "LATCH" not in report
    reported_ns = re.search(r"(\S+) +slack", (tmp_path / "worst-path.txt").read_text())[1]
    assert result["slack_ns"] == pytest.approx(float(reported_ns), abs=1e-3)

    too_fast = neuristor("synth", "quickstart", *settings("core.clock_MHz=500"), status=1)
    assert too_fast["slack_ns"] < 0


def test_the_rams_are_timed(tiny):
    Path("slow.toml").write_text("ram.access_ns = 10")
    result = neuristor("synth", tiny, *settings("cost.technology=slow.toml"), status=1)
    assert result["slack_ns"] < 0


def test_ram_and_control_shrink_with_the_network():
    def areas_mm2(layers):
        result = neuristor("synth", "quickstart", *settings(f"network.layers={layers}"))
        control = (block for block in result["blocks"] if not block["block"].startswith("neurons"))
        return result["ram_mm2"], sum(block["logic_mm2"] for block in control)

    small, large = areas_mm2("4,16,3"), areas_mm2("784,100,10")
    assert small[0] < large[0] / 3
    # Most of the control is the registers, the counters and the DACs' scaler, which both need.
    assert sum(small) < sum(large) * 2 / 3


def test_the_gates_match_the_golden_model_through_aborts_and_resets(tiny):
    result = neuristor("regress", tiny, "--gates", "--first", 3, "--cases", 6)
    assert (result["cases"], result["failures"]) == (6, [])


def test_the_gates_match_the_golden_model_on_whole_images(run):
    saturating = ["--samples", 4, *settings("network.input_uA=500")]
    gates = neuristor("verify", run, "--gates", *saturating)
    assert (gates["mismatches"], gates["samples"]) == (0, 4)
    assert gates["classes"] == neuristor("eval", run, "--level", "fixed", *saturating)["classes"]


def test_a_file_that_is_no_library_is_refused(tiny):
    assert "tiny.toml:2: expected" in refusal("synth", tiny, "--liberty", tiny)
    Path("cut.lib").write_text(Path(LIBERTY).read_text()[:20_000])
    assert re.search(
        r"cut.lib:\d+: the file ends", refusal("cost", "quickstart", "--liberty", "cut.lib")
    )


def test_the_search_measures_the_lane_that_the_core_has(run):
    first = neuristor("search", run, "--neuron-mV", 1e-6)["points"][0]
    blocks = neuristor("synth", run)["blocks"]
    neurons_mm2 = sum(
        block["logic_mm2"] for block in blocks if block["block"].startswith("neurons")
    )
    # The rest of that is the tags and the clocks, which the lanes share.
    assert 0.9 * neurons_mm2 < first["neuron_logic_mm2"] < neurons_mm2
