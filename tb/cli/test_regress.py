"""A short part of the regression and the proofs, and that each of them can fail."""

import os
import shutil
import subprocess
import sys
from xml.etree import ElementTree

import pytest
from conftest import ROOT, neuristor, refusal

# Other tests build these too.
SHORT = ["--variant", "mif", "--variant", "threshold", "--variant", "mif-windows"]


def faulty_copy(folder, name, right, wrong):
    path = shutil.copytree(ROOT / "rtl", folder / "<my> & rtl") / name
    assert right in path.read_text()
    path.write_text(path.read_text().replace(right, wrong))
    return path.parents[1]


def prove(*arguments):
    command = [sys.executable, "-m", "flows.formal", *arguments]
    environment = os.environ | {"PYTHONPATH": str(ROOT / "scripts")}
    return subprocess.run(command, env=environment, capture_output=True, text=True)


def test_the_regression_passes_the_same_in_any_number_of_processes(tmp_path):
    result = neuristor("regress", *SHORT, "--cases", 40, "--junit", tmp_path / "junit.xml")
    assert (result["cases"], result["failures"]) == (120, [])
    assert all(variant["samples"] > 40 for variant in result["variants"])
    assert len(ElementTree.parse(tmp_path / "junit.xml").findall("testcase")) == 120
    one, three = (neuristor("regress", *SHORT, "--cases", 5, "--threads", n) for n in (1, 3))
    assert one == three != neuristor("regress", *SHORT, "--cases", 5, "--seed", 2)


def test_each_failure_has_a_line_that_replays_it(tmp_path):
    rtl = faulty_copy(tmp_path, "bus/frame_buffer.sv", "adds_q && row_q == event_row_i", "1'b0")
    options = ["--variant", "mif", "--cases", 10, "--rtl", rtl, "--junit", tmp_path / "junit.xml"]
    failures = neuristor("regress", *options, status=1)["failures"]
    replays = [node.text for node in ElementTree.parse(tmp_path / "junit.xml").iter("failure")]
    assert replays == [failure["replay"] for failure in failures]
    replay = subprocess.run(replays[-1], shell=True, capture_output=True, text=True)
    assert replay.returncode == 1
    assert f"mismatch in cycle {failures[-1]['cycle']}:" in replay.stdout


def test_the_gates_have_no_coverage(tmp_path):
    assert "cannot go with --gates" in refusal("regress", "--gates", "--coverage", tmp_path / "out")


def test_an_unknown_variant_is_refused():
    assert "did you mean threshold?" in refusal("regress", "--variant", "treshold")


def test_the_quick_proofs_hold():
    result = prove("--quick")
    assert result.returncode == 0, result.stdout + result.stderr
    assert result.stdout.count("PASS") >= 8


@pytest.mark.parametrize(
    ("proof", "name", "right", "wrong"),
    [
        ("counter", "common/counter.sv", " && !(&value_o)", ""),
        ("bus", "bus/axi_lite_port.sv", "has_read && !axi_rvalid_o", "has_read"),
        ("write-controller", "learn/write_controller.sv", "Pulsing && !raises", "Pulsing"),
        ("event-queue", "learn/event_queue.sv", "ready_i && up_o == 1'(i)", "ready_i"),
    ],
)
def test_a_proof_fails_on_a_fault(tmp_path, proof, name, right, wrong):
    result = prove(proof, "--rtl", faulty_copy(tmp_path, name, right, wrong))
    assert result.returncode == 1
    assert "was asserted in frame" in result.stdout
