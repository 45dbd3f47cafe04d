"""The examples of docs/developing/extending.md, in our program with just those files added."""

import re
import shutil
from pathlib import Path

import numpy as np
import pytest
from conftest import PROGRAM, ROOT, neuristor, refusal, settings

EXTENDED = PROGRAM.with_name("neuristor_extended")
CORE_EXAMPLE = ROOT / "docs/examples/adaptive_core"


def extended(*arguments):
    return neuristor(*arguments, program=EXTENDED)


def test_the_examples_are_not_in_the_plain_program():
    assert "expected one of" in refusal("neuron", "--alpha-uA=1", "--set=neuron.kind=adaptive")


def test_the_new_neuron_takes_its_own_key_and_trains_by_memprop(tiny):
    def spikes(jump_uA):
        chosen = settings("neuron.kind=adaptive", f"adaptive.jump_uA={jump_uA}")
        return np.sum(np.array(extended("neuron", "--alpha-uA", 20, *chosen)["v_mV"]) > 25)

    assert spikes(0) > spikes(2) > 0
    run = extended("train", tiny, *settings("neuron.kind=adaptive", "network.coupling_mS=0.5"))[
        "run"
    ]
    assert extended("eval", run, "--level=crossbar")["accuracy"] > 0.9


def test_the_new_device_takes_its_own_key():
    chosen = settings("device.model=geometric", "geometric.factor=1.25")
    result = extended("device", "pulse", "--ohm=20000", "--volt=1.2", "--seconds=2e-6", *chosen)
    assert result["ohm"] == pytest.approx(20000 * 1.25**2)


def test_the_new_rule_teaches_the_new_neuron_on_the_new_device(tiny):
    result = extended(
        *("run", "neuropack-izhikevich", "--data", "data"),
        *settings("network.layers=16,4", "coding.crop_pixels=0", "neuron.kind=adaptive"),
        *settings("learn.rule=perceptron", "device.model=geometric"),
    )
    assert min(result["accuracy"].values()) > 0.9
    assert result["learn"]["without_plasticity"]["accuracy"] < 0.5
    assert result["learn"]["device_pulses"] > 0


def test_the_new_neuron_reaches_the_rtl_with_the_files_that_the_manual_lists(tiny):
    manual = (ROOT / "docs/developing/extending.md").read_text()
    listed = re.findall(r"^\| \[?`((?:model|rtl)/\S+)`", manual, re.MULTILINE)
    examples = [ROOT / "docs/examples/adaptive_neuron.cc", *CORE_EXAMPLE.iterdir()]
    used = {path.name for path in examples} | {"files.f", "neuristor.core"}
    assert {Path(path).name for path in listed} == used
    assert len(listed) <= 6
    rtl = shutil.copytree(ROOT / "rtl", Path("rtl"))
    shutil.copy(CORE_EXAMPLE / "neuristor_adaptive_update.sv", rtl / "neuron")
    with (rtl / "files.f").open("a") as files:
        files.write("neuron/neuristor_adaptive_update.sv\n")

    chosen = settings("neuron.kind=adaptive", "adaptive.jump_uA=2", "network.coupling_mS=0.5")
    run = extended("train", tiny, *chosen)["run"]
    assert extended("eval", run, "--level=fixed")["agreement_with_float"] >= 0.95
    assert extended("verify", run, "--rtl", rtl, "--samples=8")["mismatches"] == 0
    assert extended("regress", "--variant=adaptive", "--cases=30", "--rtl", rtl)["failures"] == []


def test_the_new_neuron_spikes_as_often_in_fixed_point_as_in_float():
    def spikes(level, jump_uA):
        chosen = settings("neuron.kind=adaptive", f"adaptive.jump_uA={jump_uA}")
        chosen += settings("fixed.current_frac_bits=16", "fixed.coefficient_bits=16")
        v_mV = np.array(extended("neuron", "--alpha-uA=20", "--level", level, *chosen)["v_mV"])
        return np.sum(np.diff(v_mV) < -15)

    assert spikes("fixed", 0) == spikes("float", 0) > spikes("fixed", 2) == spikes("float", 2) > 0
