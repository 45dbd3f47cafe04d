"""A short part of the regression and the proofs, and that each of them can fail."""

import os
import re
import shutil
import subprocess
import sys
from xml.etree import ElementTree

import pytest
from conftest import ROOT, neuristor, refusal

SHORT = ["--variant", "mif", "--variant", "leaky-tiny"]
# Faults that only a corner shows: the file, its text, and the text with the fault.
CORNER_FAULTS = {
    "the last address": (
        "neuron/neuristor_neuron_lane.sv",
        "(new_state),",
        "(new_state & ~StoredBits'(FAULT && &write_group_i)),",
    ),
    "an acknowledgement beside its interrupt": (
        "registers/neuristor_system_registers.sv",
        ") | interrupt_status_i;",
        ") | interrupt_status_i & {2'b11, !(FAULT && write_data[0])};",
    ),
    "over 1,024 steps": (
        "top/neuristor_schedule.sv",
        "step_q == regs.last_step;",
        "FAULT ? step_q[9:0] == regs.last_step[9:0] : step_q == regs.last_step;",
    ),
    "over 16 classes": (
        "top/neuristor_class_decision.sv",
        "<= {index_q1, candidate}",
        "<= {FAULT ? ClassBits'(index_q1[3:0]) : index_q1, candidate}",
    ),
    "a clock that stops too soon": (
        "top/neuristor_sequencer.sv",
        "|| judged_i),",
        "|| (judged_i && !FAULT)),",
    ),
}


def faulty_copy(folder, name, right, wrong):
    path = shutil.copytree(ROOT / "rtl", folder / "<my> & rtl") / name
    assert right in path.read_text()
    path.write_text(path.read_text().replace(right, wrong))
    return path.parents[1]


def prove(*arguments):
    command = [sys.executable, "-m", "flows.formal", *arguments]
    environment = os.environ | {"PYTHONPATH": str(ROOT / "scripts")}
    return subprocess.run(command, env=environment, capture_output=True, text=True)


def test_the_regression_passes_on_every_variant(tmp_path):
    result = neuristor("regress", "--cases", 10, "--junit", tmp_path / "junit.xml")
    assert (result["cases"], result["failures"]) == (150, [])
    assert all(variant["samples"] > 10 for variant in result["variants"])
    assert len(ElementTree.parse(tmp_path / "junit.xml").findall("testcase")) == 150


def test_many_short_cases_pass_in_which_soft_resets_meet_every_other_event():
    assert neuristor("regress", "--variant", "leaky-tiny", "--cases", 1000)["failures"] == []


def test_the_regression_is_the_same_in_any_number_of_processes():
    one, three = (neuristor("regress", *SHORT, "--cases", 5, "--threads", n) for n in (1, 3))
    assert one == three != neuristor("regress", *SHORT, "--cases", 5, "--seed", 2)


def test_faults_in_corners_are_caught_within_100_cases(tmp_path):
    rtl = shutil.copytree(ROOT / "rtl", tmp_path / "rtl")
    for number, (name, right, wrong) in enumerate(CORNER_FAULTS.values()):
        text = (rtl / name).read_text()
        assert text.count(right) == 1, name
        switch = f"(neuristor_pkg::fault == {number})"
        (rtl / name).write_text(text.replace(right, wrong.replace("FAULT", switch)))
    package = rtl / "pkg/neuristor_pkg.sv"
    switch = 'int fault = $c32("atoi(getenv(\\"NEURISTOR_FAULT\\"))");\nendpackage'
    package.write_text(package.read_text().replace("endpackage", switch))

    def regress(number, cases, status):
        options = ["--variant=mif-large", "--fail-fast", "--cases", cases, "--rtl", rtl]
        environment = os.environ | {"NEURISTOR_FAULT": str(number)}
        return neuristor("regress", *options, status=status, env=environment)

    found = [
        regress(number, 100, status=1)["first_mismatch"] for number in range(len(CORNER_FAULTS))
    ]
    regress(-1, max(failure["case"] for failure in found) + 1, status=0)


def test_a_runs_own_core_is_checked(run):
    result = neuristor("regress", run, "--cases", 30, "--seed", 9)
    assert (result["cases"], result["seed"], result["failures"]) == (30, 9, [])
    assert (result["parameters"]["RowBits"], result["parameters"]["ClassBits"]) == (5, 2)
    assert "leave out --variant" in refusal("regress", run, "--variant", "mif")


def test_each_failure_names_its_register_and_has_a_line_that_replays_it(run, tmp_path):
    rtl = shutil.copytree(ROOT / "rtl", tmp_path / "<my> & rtl")
    path = rtl / "bus/neuristor_status.sv"
    path.write_text(re.sub(r"(\.samples_i *)\(class_taken_i\)", r"\1(1'b0)", path.read_text()))
    options = [run, "--cases", 10, "--rtl", rtl, "--junit", tmp_path / "junit.xml"]
    failures = neuristor("regress", *options, status=1)["failures"]
    replays = [node.text for node in ElementTree.parse(tmp_path / "junit.xml").iter("failure")]
    assert replays == [failure["replay"] for failure in failures]
    assert {failure["transfer"] for failure in failures} == {"the read of register Samples"}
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
        ("counter", "common/neuristor_counter.sv", " && !(&value_o)", ""),
        ("bus", "bus/neuristor_axi_lite_port.sv", "has_read && !axi_rvalid_o", "has_read"),
        (
            "write-controller",
            "learn/neuristor_write_controller.sv",
            "Pulsing && !raises",
            "Pulsing",
        ),
        ("programmer", "program/neuristor_programmer.sv", "error <= tol", "error < tol"),
        ("event-queue", "learn/neuristor_event_queue.sv", "ready_i && up_o == 1'(i)", "ready_i"),
    ],
)
def test_a_proof_fails_on_a_fault(tmp_path, proof, name, right, wrong):
    result = prove(proof, "--rtl", faulty_copy(tmp_path, name, right, wrong))
    assert result.returncode == 1
    assert "was asserted in frame" in result.stdout
