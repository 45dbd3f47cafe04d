"""The netlist: its area, its timing, and that it does what the golden model does."""

import gzip
import re
import shutil
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import pytest
from conftest import PROGRAM, ROOT, neuristor, refusal, settings
from event_files import real_data
from samples import LIBERTY


def test_the_core_meets_100_mhz_and_yosys_finds_the_same_area_in_its_netlist(tmp_path):
    result = neuristor("synth", "quickstart", "--out", tmp_path)
    assert (result["clock_MHz"], result["slack_ns"] > 0) == (100, True)
    assert (result["lockstep"]["mismatches"], result["lockstep"]["cycles"] > 10_000) == (0, True)
    script = "read_verilog netlist.v; stat -liberty cells.lib"
    report = subprocess.check_output(["yosys", "-p", script], cwd=tmp_path, text=True)
    area_um2 = float(re.search(r"Chip area for module .*: (\S+)", report)[1])
    assert result["logic_mm2"] == pytest.approx(area_um2 * 1e-6)
    reported_ns = re.search(r"(\S+) +slack", (tmp_path / "worst-path.txt").read_text())[1]
    assert result["slack_ns"] == pytest.approx(float(reported_ns), abs=1e-3)

    # The quick estimate has RAMs of the same shapes, with 15% of their place for wires.
    quick = neuristor("cost", "quickstart", "--quick")["digital"]
    ram_mm2 = quick["parts"]["memory"]["area_mm2"] / quick["core"]["area_scaling"]
    assert ram_mm2 * 0.85 == pytest.approx(result["ram_mm2"], rel=1e-4)
    assert quick["core"]["area_mm2"] == pytest.approx(result["area_mm2"], rel=0.15)


@pytest.mark.parametrize("constant", ["ram.access_ns = 6", "wires.fF_per_um = 3"])
def test_the_rams_and_the_wires_are_timed(tiny, constant):
    Path("slow.toml").write_text(constant)
    result = neuristor("synth", tiny, *settings("cost.technology=slow.toml"), status=1)
    assert "misses 100 MHz" in result["failure"]


def test_a_netlist_that_differs_from_the_golden_model_fails(tiny):
    queue = Path(shutil.copytree(ROOT / "rtl", "rtl"), "common/neuristor_credit_queue.sv")
    queue.write_text(queue.read_text().replace("entry_q <= data_i", "entry_q <= ~data_i"))
    result = neuristor("synth", tiny, "--rtl", "rtl", status=1)
    assert "differs from the golden model" in result["failure"]


def test_ihps_kit_is_placed_and_the_built_in_cells_stand_for_it(tiny):
    kit = real_data("pdk/ihp-sg13g2")
    if not (PROGRAM.parent / "coloquinte").exists():
        pytest.skip("needs the placer")
    options = ["cost", tiny, "--samples=2", *settings("cost.gate_cycles=10000")]
    result = neuristor(*options, "--pdk", kit, "--out", "placed")
    real, built_in = result["digital"]["core"], neuristor(*options)["digital"]["core"]
    assert (real["wires"], real["rams"], real["node_nm"]) == ("placed", "library", 130)
    assert ("_slow_" in real["timing_library"], real["meets_clock"]) == (True, True)
    assert result["digital"]["parts"]["neurons"]["basis"].startswith("scaled")
    for key in ("energy_uJ", "area_mm2"):
        assert built_in[key] == pytest.approx(real[key], rel=0.15)

    netlist = Path("placed/netlist.v").read_text()
    assert "sg13g2_lgcp_1 " in netlist
    assert ".A_MEN(1'b1)" in netlist
    assert netlist.count("RM_IHPSG13_2P_") == len(
        ElementTree.parse("placed/placement.svg").findall("{*}rect[@fill='#e3e7ec']")
    )
    assert Path("placed/activity.saif").read_text().count("(INSTANCE") > 20_000


def test_ram_and_control_shrink_with_the_network(tiny):
    def areas_mm2(target):
        result = neuristor("synth", target)
        blocks = (block for block in result["blocks"] if not block["block"].startswith("neurons"))
        return result["ram_mm2"], sum(block["logic_mm2"] for block in blocks)

    small, large = areas_mm2(tiny), areas_mm2("quickstart")
    assert small[0] < large[0] / 2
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
    Path("cut.lib.gz").write_bytes(gzip.compress(LIBERTY[:300]))
    assert "cut.lib.gz:6: the file ends" in refusal("cost", "quickstart", "--liberty", "cut.lib.gz")
    assert "has no Liberty file" in refusal("synth", tiny, "--pdk", "data")


def test_the_search_measures_the_lane_that_the_core_has(run):
    first = neuristor("search", run, "--neuron-mV", 1e-6)["points"][0]
    blocks = neuristor("synth", run)["blocks"]
    neurons_mm2 = sum(
        block["logic_mm2"] for block in blocks if block["block"].startswith("neurons")
    )
    # The rest of that is the tags and the clocks, which the lanes share.
    assert 0.9 * neurons_mm2 < first["neuron_logic_mm2"] < neurons_mm2
