"""What `cmake --install` leaves, and what an installed program says when it lacks a tool."""

import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
import yaml
from conftest import ROOT, invoke, neuristor, refusal


def call(*command):
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


def test_an_installation_uses_its_own_files_and_can_be_linked(tiny):
    prefix = Path("my prefix").absolute()
    call("cmake", "--install", ROOT / "build", "--prefix", prefix)
    assert not [path for path in prefix.rglob("*") if path.is_symlink()]
    (prefix / "share/neuristor/sim/experiments/own.toml").write_text(tiny.read_text())
    result = neuristor("run", "own", "--data", "data", program=prefix / "bin/neuristor")
    assert result["verify"]["mismatches"] == 0

    call(
        "cmake",
        "-S",
        ROOT / "docs/examples/linking",
        "-B",
        "outside",
        f"-DCMAKE_PREFIX_PATH={prefix}",
    )
    call("cmake", "--build", "outside")
    assert float(call("outside/classify", result["run"])) == result["accuracy"]["float"]


@pytest.mark.parametrize(
    ("tool", "package"),
    [("verilator", "verilator"), ("g++", "g++"), ("yosys", "yosys"), ("sta", "opensta")],
)
def test_a_missing_tool_is_named_before_any_training(tiny, tool, package):
    (tools := Path("tools").absolute()).mkdir()
    for name in {"verilator", "make", "g++", "yosys", "sta"} - {tool}:
        (tools / name).symlink_to(shutil.which(name))
    message = refusal("run", tiny, "--set", "cost.gate_cycles=100", env={"PATH": str(tools)})
    assert f"{tool} is not installed; on Debian, run: apt-get install {package}" in message
    assert not Path("runs").exists()


def test_fusesoc_lints_the_files_of_the_core(tmp_path):
    core = yaml.safe_load((ROOT / "rtl/neuristor.core").read_text())
    sources = [name for name in core["filesets"]["rtl"]["files"] if isinstance(name, str)]
    assert sources == (ROOT / "rtl/files.f").read_text().split()
    assert invoke("--version").stdout == f"neuristor {core['name'].split(':')[-1]}\n"
    fusesoc = Path(sys.executable).with_name("fusesoc")
    call(
        fusesoc,
        "--cores-root",
        ROOT / "rtl",
        "run",
        "--build-root",
        tmp_path,
        "--target=lint",
        "neuristor",
    )


def test_every_command_has_examples_whose_flags_exist():
    commands = re.findall(
        r"^  (\w+) ",
        invoke("--help").stdout.split("Subcommands:")[1].split("\n\n")[0],
        re.MULTILINE,
    )
    assert len(commands) > 15
    for command in commands:
        examples = invoke(command, "--help").stdout.split("Examples:")[1].strip().splitlines()
        assert examples, command
        for example in examples:
            words = shlex.split(example)[1:]
            own_help = invoke(*words[: 2 if command == "device" else 1], "--help").stdout.split(
                "Examples:"
            )[0]
            assert all(word in own_help for word in words if word.startswith("--")), example
