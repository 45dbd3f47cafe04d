"""Lockstep beside the same Verilated RTL alone, which replays the recorded inputs of its ports."""

from collections.abc import Iterator

from contests.harness import Program, Row, seconds, take_turns

TEST_SET = 10_000
TARGET_MINUTES = 10


def rows(program: Program) -> Iterator[Row]:
    program("train quickstart --samples 4000 --set train.epochs=1 --out run")
    program("map run")
    program("verify run --samples 1")  # Builds the RTL.
    rates = take_turns(
        {
            "lockstep": lambda: program("verify run --samples 8 --threads 1")["cycles_per_s"],
            "alone": lambda: program.native("rtl", "run")["cycles_per_s"],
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
    minutes = seconds(lambda: program(f"verify run --samples {TEST_SET}")) / 60
    yield Row(
        f"lockstep of {TEST_SET:,} images",
        f"{minutes:.1f} minutes",
        f"the target: {TARGET_MINUTES}",
        minutes / TARGET_MINUTES,
    )
