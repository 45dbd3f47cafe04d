"""Measures compute and message sizes on this machine, and estimates the speed-up on many ranks.

usage: scaling.py PROGRAM
"""

import re
import sys
import tempfile
from dataclasses import dataclass
from math import ceil, log2
from pathlib import Path

from contests.harness import Program, seconds
from manual.tables import Cells, table

RANKS = (2, 16, 128, 1000)
LATENCY_S = 5e-6  # Assumed, as for InfiniBand, of one hop.
BYTES_PER_S = 1e9  # Assumed, into each rank.
START_S = 5.0  # Assumed, to launch the ranks.


@dataclass(frozen=True)
class Job:
    name: str
    parts: int
    part_s: float
    repeated_s: float
    """What every rank does whatever its share."""
    part_bytes: float
    rounds: int = 1

    def speed_up(self, ranks: int) -> float:
        # The sizes go round first, and then the messages.
        exchange_s = 2 * LATENCY_S * ceil(log2(ranks)) + self.parts * self.part_bytes / BYTES_PER_S
        round_s = self.repeated_s + ceil(self.parts / ranks) * self.part_s + exchange_s
        return (
            self.rounds
            * (self.repeated_s + self.parts * self.part_s)
            / (START_S + self.rounds * round_s)
        )

    def cells(self) -> Cells:
        times_ms = (f"{1e3 * time_s:.4g}" for time_s in (self.part_s, self.repeated_s))
        speed_ups = (f"{self.speed_up(ranks):.3g}" for ranks in RANKS)
        return self.name, f"{self.parts:,}", *times_ms, f"{self.part_bytes:,.0f}", *speed_ups


def one_core_s(program: Program, line: str) -> float:
    return seconds(lambda: program(f"{line} --threads 1"))


def exchanged_bytes(program: Program, line: str) -> int:
    launcher = ["mpirun", "--oversubscribe", "--allow-run-as-root", "-n", "2"]
    notes = program.launch([*launcher, *program.words(line)]).stderr
    return int(re.findall(r"exchanged (\d+) bytes", notes)[0])


def batch_job(program: Program, name: str, line: str, parts: int, per_part: int, tried: int) -> Job:
    """`line` has a place for a count, of which `per_part` make a part, and one for a new name."""
    one_core_s(program, line.format(per_part, "warm"))
    one_s, many_s = (
        one_core_s(program, line.format(count * per_part, count)) for count in (1, tried)
    )
    part_s = (many_s - one_s) / (tried - 1)
    part_bytes = exchanged_bytes(program, line.format(tried * per_part, "ranks")) / tried
    return Job(name, parts, part_s, max(one_s - part_s, 0), part_bytes)


def training_job(program: Program, batch: int) -> Job:
    """What does not grow with the steps is the work that every rank repeats."""
    samples, groups = 16_000, batch // 8
    line = f"train quickstart --samples {samples} --set train.epochs=1"
    line += " --set train.validation_fraction=0"
    line += f" --set train.batch_size={batch} --set simulation.steps="
    short_s, long_s = (
        batch / program(f"{line}{steps} --threads 1")["samples_per_s"] for steps in (1, 1000)
    )
    group_bytes = exchanged_bytes(program, f"{line}1") / (samples / 8)
    name = f"training, 20 epochs in batches of {batch:,}"
    return Job(
        name, groups, (long_s - short_s) / groups, short_s, group_bytes, 20 * ceil(55_200 / batch)
    )


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        program = Program(Path(sys.argv[1]).resolve(), Path(folder))
        program("train quickstart --samples 4000 --set train.epochs=1 --out run")
        program("map run")
        sweep = "sweep run --samples all --set device.stuck_high=0.001 --chips {} --out sweep-{}"
        jobs = [
            batch_job(program, "sweep, 10,000 chips", sweep, 10_000, 1, 5),
            batch_job(program, "verify, 10,000 images", "verify run --samples {}", 2500, 4, 21),
            batch_job(
                program,
                "regress, 10⁶ cases of a variant",
                "regress --variant mif --cases {}",
                10**6,
                1,
                1000,
            ),
            training_job(program, 128),
            training_job(program, 8000),
        ]
    header = ("Job", "Parts", "A part (ms)", "Repeated (ms)", "A part's bytes")
    print(table((*header, *(f"{ranks:,} ranks" for ranks in RANKS)), map(Job.cells, jobs)))


if __name__ == "__main__":
    main()
