"""The processor's best kernels beside the portable ones: their speed and fixed-point bits."""

import sys
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from contests.harness import Program, Row, seconds, take_turns

TRAIN = "train memprop-fashion-typical --samples 2048 --set train.epochs=1 --force --out"
IMAGES = 400


def fixed_bits(program: Program, name: str) -> object:
    """Every image's class and every signal's range, and each word of one image in each cycle."""
    result = program(f"eval run --level fixed --samples {IMAGES}")
    program(f"export run --to vectors --samples 1 --out {name}")
    files = {
        path.name: path.read_bytes() for path in (program.folder / name).iterdir() if path.is_file()
    }
    return result["classes"], result["signals"], files


def rows(program: Program) -> Iterator[Row]:
    best = program(f"{TRAIN} run")["instruction_set"]
    program("map run")
    programs = {
        best: program,
        "portable": replace(program, environment={"NEURISTOR_INSTRUCTION_SET": "portable"}),
    }
    if fixed_bits(programs[best], "best") != fixed_bits(programs["portable"], "portable"):
        sys.exit(f"the {best} and portable kernels give different fixed-point bits")

    def training(one: Program) -> float:
        return float(one(f"{TRAIN} timed")["samples_per_s"])

    def fixed_level(one: Program) -> float:
        return IMAGES / seconds(lambda: one(f"eval run --level fixed --samples {IMAGES}"))

    for work, measure, agrees in (
        ("training", training, ""),
        ("the fixed level", fixed_level, "the same bits"),
    ):
        rates = take_turns(
            {name: partial(measure, one) for name, one in programs.items()}, rounds=3
        )
        yield Row(
            f"{work} on typical tiles, {best}",
            f"{rates[best]:,.0f} samples/s",
            f"portable: {rates['portable']:,.0f}",
            rates[best] / rates["portable"],
            agrees,
        )
