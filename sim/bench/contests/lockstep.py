"""Lockstep beside the same Verilated RTL alone, which replays the recorded inputs of its ports."""

from collections.abc import Iterator

from contests.harness import Program, Row, take_turns


def rows(program: Program) -> Iterator[Row]:
    program("train quickstart --samples 4000 --set train.epochs=1 --out quickstart")
    program("map quickstart")
    program("verify quickstart --samples 1")  # Builds the RTL.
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
