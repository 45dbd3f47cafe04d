"""What a designer sees when the RTL is wrong."""

import re
import shutil
import subprocess
from pathlib import Path

import pytest
from conftest import ROOT, invoke, neuristor, refusal


@pytest.fixture
def rtl(tmp_path):
    return shutil.copytree(ROOT / "rtl", tmp_path / "my rtl")


@pytest.fixture
def faulty_rtl(rtl):
    """Drops a row that the tiles are not ready for, which only a stall can show."""
    path = rtl / "top/neuristor_tile_port.sv"
    path.write_text(
        path.read_text().replace("may_pass && (row_ready_i || queue_skipped_i)", "may_pass")
    )
    return rtl


def test_a_mismatch_exits_1_and_its_replay_shows_it_again(run, faulty_rtl):
    options = ["verify", run, "--rtl", faulty_rtl, "--first", 6, "--seed", 5]
    result = neuristor(*options, status=1)
    mismatch = result["first_mismatch"]
    assert result["mismatches"] > 0
    assert mismatch["sample"] == 7

    printed = invoke(*options).stdout
    difference = mismatch["differences"][0]
    assert f"cycle {mismatch['cycle']}: sample 7" in printed
    assert f"neuron {mismatch['neuron']}" in printed
    assert re.search(r"\n  at row \d+ of layer \d\n", printed)
    assert "{signal}: golden model {expected}, RTL {rtl}".format(**difference) in printed

    replay = subprocess.run(mismatch["replay"], shell=True, capture_output=True, text=True, cwd="/")
    assert replay.returncode == 1
    assert replay.stdout.split("replay:")[0] == printed.split("replay:")[0]
    assert neuristor(*options, "--set", "verify.stall_fraction=0")["mismatches"] == 0


def test_waves_end_at_the_mismatch(run, faulty_rtl):
    options = ["--rtl", faulty_rtl, "--waves", "fault.vcd", "--set", "verify.wave_cycles=100"]
    cycle = neuristor("verify", run, *options, status=1)["first_mismatch"]["cycle"]
    waves = Path("fault.vcd").read_text()
    times_ns = [int(line[1:]) for line in waves.splitlines() if line.startswith("#")]
    assert (times_ns[0], times_ns[-1]) == (10 * (cycle - 99), 10 * cycle + 5)
    assert "trace_v_o" in waves


def test_a_copy_from_before_neuristor_top_is_refused(run, rtl):
    (rtl / "top/neuristor_top.sv").unlink()
    assert "has no top/neuristor_top.sv" in refusal("verify", run, "--rtl", rtl)


def test_rtl_that_does_not_compile_is_bad_input(run, rtl):
    (rtl / "neuron/neuristor_sigmoid.sv").write_text("module sigmoid (")
    assert "neuristor_sigmoid.sv" in refusal("verify", run, "--rtl", rtl)
