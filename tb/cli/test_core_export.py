"""The exported core, in the hands of tools that are not ours."""

import json
import random
import subprocess
from pathlib import Path

import numpy as np
import pytest
from cocotb.runner import get_results, get_runner
from conftest import neuristor, refusal


def export(run, to, *options):
    return Path(neuristor("export", run, "--to", to, "--out", to, *options)["path"]).absolute()


def build_in_icarus(folder):
    command = ["iverilog", "-g2012", "-I", "rtl/pkg", "-f", "files.f", "neuristor_tb.sv"]
    subprocess.run(command, cwd=folder, check=True, capture_output=True)
    return lambda: subprocess.run(
        ["vvp", "a.out"], cwd=folder, capture_output=True, text=True, timeout=120
    )


def test_the_testbench_passes_in_icarus_and_fails_on_any_flipped_bit(run):
    folder = export(run, "vectors", "--samples", 2)
    simulate = build_in_icarus(folder)
    passed = simulate()
    assert (passed.returncode, passed.stdout.count("PASS")) == (0, 1), passed.stdout

    expected = folder / "expected.mem"
    lines = expected.read_text().splitlines()
    generator = random.Random(1)
    for number in [1, *generator.sample(range(1000, 1400), 4), len(lines) - 1]:
        digits = list(lines[number])
        place = generator.choice([index for index, digit in enumerate(digits) if digit != "_"])
        digits[place] = f"{int(digits[place], 16) ^ (1 << generator.randrange(4)):x}"
        expected.write_text("\n".join([*lines[:number], "".join(digits), *lines[number + 1 :], ""]))
        failed = simulate()
        assert failed.returncode != 0
        assert f"FAIL: line {number + 1} of" in failed.stdout

    expected.write_text("\n".join([*lines[:50], ""]))
    assert simulate().returncode != 0, "a file that was cut short must not pass"


def test_cocotbext_axi_configures_the_core_and_reads_its_classes(run):
    folder = export(run, "rtl")
    images = np.fromfile("data/t10k-images-idx3-ubyte", np.uint8, offset=16).reshape(-1, 16)[:4]
    classes = neuristor("eval", run, "--level", "fixed", "--samples", 4)["classes"]
    assert len(set(classes)) > 1
    codes = np.floor(images / 255 * 127 + 0.5).astype(int).tolist()
    (folder / "job.json").write_text(json.dumps({"codes": codes, "classes": classes}))

    runner = get_runner("icarus")
    runner.build(
        verilog_sources=[folder / name for name in (folder / "files.f").read_text().split()],
        includes=[folder / "rtl/pkg"],
        hdl_toplevel="neuristor_core",
        timescale=("1ns", "1ns"),
    )
    assert get_results(runner.test("cocotb_host", "neuristor_core", test_dir=folder)) == (1, 0)


def test_the_c_header_compiles_and_names_the_exported_registers(run):
    folder = export(run, "rtl")
    (folder / "main.c").write_text(
        '#include <stdio.h>\n#include "neuristor_registers.h"\n'
        'int main(void) { printf("%03x", NEURISTOR_LAST_NEURON(1)); }'
    )
    subprocess.run(["cc", "-Wall", "-Werror", "-std=c99", "main.c"], cwd=folder, check=True)
    address = subprocess.check_output([folder / "a.out"], text=True)
    assert f"{address}_00000003" in (folder / "registers.mem").read_text().split()


@pytest.mark.parametrize("to", ["rtl", "vectors"])
def test_an_export_replaces_nothing_unasked(run, to):
    edited = export(run, to) / "rtl/top/neuristor_sequencer.sv"
    export(run, to)
    edited.write_text("mine")
    assert "neuristor_sequencer.sv: already exists" in refusal(
        "export", run, "--to", to, "--out", to
    )
    assert edited.read_text() == "mine"
    export(run, to, "--force")
    assert "module neuristor_sequencer" in edited.read_text()
