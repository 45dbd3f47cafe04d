"""The portable kernels beside this processor's best."""

from pathlib import Path

import pytest
from conftest import TYPICAL, neuristor, refusal

VARIABLE = "NEURISTOR_INSTRUCTION_SET"


def test_they_give_the_same_fixed_point_bits_and_nearly_the_same_loss(tiny, monkeypatch):
    def results(name):
        training = neuristor("train", tiny, "--set=train.epochs=1", "--out", name)
        neuristor("export", "run", "--to=vectors", "--samples=2", "--out", f"{name}.vectors")
        words = [
            Path(f"{name}.vectors", file).read_text() for file in ("stimuli.mem", "expected.mem")
        ]
        return training, words, neuristor("eval", "run", "--level=fixed")["signals"]

    neuristor("train", tiny, "--set=network.layers=16,70,4", "--out=run")
    neuristor("map", "run", *TYPICAL)
    best_training, *best_bits = results("best")
    monkeypatch.setenv(VARIABLE, "portable")
    training, *bits = results("portable")
    assert training["instruction_set"] == "portable"
    assert bits == best_bits
    assert training["epochs"][0]["loss"] == pytest.approx(best_training["epochs"][0]["loss"], 1e-4)


def test_one_that_the_processor_lacks_is_refused(tiny, monkeypatch):
    monkeypatch.setenv(VARIABLE, "MMX")
    assert "this processor has" in refusal("train", tiny)
