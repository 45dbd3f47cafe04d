"""Lockstep beside the same Verilated RTL alone, which replays the recorded inputs of its ports."""

from collections.abc import Iterator
from functools import partial

from contests.harness import Program, Row, seconds, take_turns

TEST_SET = 10_000
TARGET_S = {"quickstart": 600, "efficient-fashion": 60}


def rows(program: Program) -> Iterator[Row]:
    for name in TARGET_S:
        program(f"train {name} --samples 4000 --set train.epochs=1 --out {name}")
        program(f"map {name}")
        program(f"verify {name} --samples 1")  # Builds the RTL.
    rates = take_turns(
        {
            "lockstep": lambda: program("verify quickstart --samples 8 --threads 1")[
                "cycles_per_s"
            ],
            "alone": lambda: program.native("rtl", "quickstart")["cycles_per_s"],
        },
        rounds=15,
    )
    yield Row(
        "lockstep on one core",
        f"{1e9 / rates['lockstep']:.0f} ns a cycle",
        f"the RTL alone: {1e9 / rates['alone']:.0f}",
        rates["alone"] / rates["lockstep"],
        "every port, in every cycle",
    )
    for name, target_s in TARGET_S.items():
        taken_s = seconds(partial(program, f"verify {name} --samples {TEST_SET}"))
        yield Row(
            f"lockstep of {TEST_SET:,} images of {name}",
            f"{taken_s:.0f} s",
            f"the target: {target_s}",
            taken_s / target_s,
        )
