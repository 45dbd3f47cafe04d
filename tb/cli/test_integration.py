"""What `export --to rtl` gives an integrator: driver, tiles, example chip and SystemRDL."""

import ctypes
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from conftest import neuristor, settings
from systemrdl import RDLCompiler, RegNode

NAMES = ['say "a"', "b??/", "c\\d*/", "é"]


def printed(*options):
    command = ["make", "-s", "-f", "example/Makefile", f"PYTHON={sys.executable}", *options]
    done = subprocess.run(
        [*command, "SAMPLES=samples.txt"], cwd="core", capture_output=True, text=True
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout.partition("- example/")[0].splitlines()  # The simulator's own lines follow.


@pytest.fixture
def measurements(own_folder):
    """A run on a table, with a scale for each input and names that C would trip over."""
    generator = np.random.default_rng(1)
    labels = np.arange(300) % 4
    values = generator.normal(size=(4, 140))[labels] + generator.normal(0, 2, (300, 140))
    values = (values * np.geomspace(1e-3, 1e3, 140) + 5).astype(np.float32)
    np.savez("table.npz", x=values, y=np.array(NAMES)[labels])
    chip = ("wires.row_ohm=2", "wires.column_ohm=2", "device.programming_spread=0.05")
    core = (
        "core.lanes=2",
        "core.skip_rows=true",
        "core.early_margin=100",
        "network.layers=140,9,4",
    )
    options = settings(*chip, *core, "train.epochs=5")
    neuristor(
        "train",
        "efficient-fashion",
        "--data=table.npz",
        "--out=run",
        *options,
        "--set=device.read_noise=0",
    )
    neuristor("export", "run", "--to=rtl", "--out=core")
    return values[:20]


def test_picorv32_gives_the_fixed_levels_classes_and_recovers_from_a_lost_event(measurements):
    np.save("samples.npy", measurements)
    np.savetxt("core/samples.txt", measurements)
    expected = neuristor("eval", "run", "--level=fixed", "--input=samples.npy")["labels"]
    assert set(expected) == set(NAMES)

    assert printed() == expected
    notice = "# no class came, so the sample is sent again"
    assert printed("LOSE=8") == [*expected[:7], notice, *expected[7:]]


def test_picorv32_programs_blank_tiles_and_reports_the_stuck_cells(tiny):
    chip = settings(
        *("device.model=soft_bounds", "device.pulse_steps=40", "device.pulse_us=0.05"),
        *("device.device_variation=0.3", "device.cycle_variation=0.3", "device.stuck_high=0.02"),
        *("wires.row_ohm=30", "wires.column_ohm=30", "programming.max_writes=20"),
    )
    neuristor("train", tiny, "--out=run", *chip)
    stuck = neuristor("map", "run")["stuck_cells"]
    neuristor("export", "run", "--to=rtl", "--out=core", "--set=core.programmer=true")
    images = np.fromfile("data/t10k-images-idx3-ubyte", np.uint8, offset=16).reshape(-1, 16)
    np.savetxt("core/samples.txt", images)
    mapped = np.array(neuristor("eval", "run", "--level=fixed")["classes"]).astype(str)

    assert printed() == list(mapped)
    report, *classes = printed("BLANK=1")
    assert np.mean(classes == mapped) >= 0.96
    cells, pulses, failed = map(int, re.findall(r"\d+", report))
    assert (cells, pulses > cells) == (2 * (16 * 9 + 9 * 4), True)
    assert 0 < failed <= stuck
    assert np.mean(printed("BLANK=1", "PROGRAM=0") == mapped) < 0.6


def test_the_driver_clips_codes_and_refuses_another_core(run):
    neuristor("export", run, "--to=rtl", "--out=core")
    flags = [
        "-std=c99",
        "-pedantic",
        "-Wall",
        "-Wextra",
        "-Wconversion",
        "-Werror",
        "-ffreestanding",
    ]
    command = [
        "cc",
        *flags,
        "-nostdlib",
        "-shared",
        "-fPIC",
        "-I.",
        "driver/neuristor.c",
        "-o",
        "driver.so",
    ]
    subprocess.run(command, cwd="core", check=True)
    driver = ctypes.CDLL(Path("core/driver.so").absolute())
    values = [0, 1, 2, 255, 1e30, -1.1, -255, -1e30, np.nan]
    codes = [driver.neuristor_code(0, ctypes.c_float(value)) for value in values]
    assert codes == [0, 0, 1, 127, 127, -1, -127, -128, 0]
    registers = (ctypes.c_uint32 * 1024)()
    assert driver.neuristor_start(registers) == 1
    assert not any(registers)


def test_the_systemrdl_has_the_registers_of_this_core(run):
    neuristor("export", run, "--to=rtl", "--out=core")
    compiler = RDLCompiler()
    compiler.compile_file("core/neuristor.rdl")
    nodes = compiler.elaborate().descendants(unroll=True)
    registers = {node.absolute_address: node for node in nodes if isinstance(node, RegNode)}
    assert registers[0x420].get_path().endswith("layer[1].last_neuron")
    assert [field.width for field in registers[0x420].fields()] == [5]
    assert not {0x440, 0x0C0, 0x080, 0x140} & registers.keys()

    for line in Path("core/registers.mem").read_text().splitlines()[1:]:
        address, data = (int(part, 16) for part in line.split("_"))
        (field,) = registers[address].fields()
        assert field.is_sw_writable
        assert data < 2**field.width

    needs = re.findall(
        r"\{(0x1\w\w)u, (\w+)u, (\w+)u, \d\}", Path("core/driver/neuristor_network.h").read_text()
    )
    assert len(needs) > 10
    for address, mask, value in ([int(word, 16) for word in need] for need in needs):
        fields = registers[address].fields()
        assert sum(field.get_property("reset") << field.lsb for field in fields) & mask == value
