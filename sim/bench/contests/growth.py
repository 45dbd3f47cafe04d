"""Time and memory of a whole command, when its job is ten times the usual one."""

from collections.abc import Iterator

from contests.harness import Program, Row

TRAIN = "train memprop-fashion --force --set train.epochs=1 --set train.validation_fraction=0"
MAP = "--set programming.compensate_wires=true --set wires.row_ohm=1 --set wires.column_ohm=1"
MAP += " --set device.programming_spread=0.05 --samples 8"
TRAINING = f"{TRAIN} --out run --samples 5000"
JOBS = (
    ("training, neurons", TRAINING, f"{TRAINING} --set network.layers=784,1000,10"),
    ("training, steps", TRAINING, f"{TRAINING} --set simulation.steps=10000"),
    ("training, samples", TRAINING, f"{TRAIN} --out run --samples 50000"),
    ("the fixed level, samples", *(f"eval usual --level fixed --samples {n}" for n in (500, 5000))),
    ("lockstep, samples", *(f"verify usual --samples {n}" for n in (16, 160))),
    ("mapping, tiles", f"map usual {MAP}", f"map large {MAP}"),
)


def measure(program: Program, line: str) -> tuple[float, float]:
    """Seconds, and the most MiB of any one process."""
    report = program.launch(["/usr/bin/time", "--format=%e %M", *program.words(line)]).stderr
    time_s, memory_KiB = report.split()[-2:]
    return float(time_s), int(memory_KiB) / 1024


def rows(program: Program) -> Iterator[Row]:
    # These take 17 and 170 tiles.
    for run, hidden in (("usual", 128), ("large", 1280)):
        program(f"{TRAIN} --samples 128 --set network.layers=784,{hidden},10 --out {run}")
    program("map usual")
    program("verify usual --samples 1")
    for job, usual, large in JOBS:
        (usual_s, usual_MiB), (large_s, large_MiB) = (
            measure(program, usual),
            measure(program, large),
        )
        yield Row(f"{job} x 10: time", f"{large_s:.1f} s", f"x 1: {usual_s:.2f}", large_s / usual_s)
        yield Row(
            f"{job} x 10: memory",
            f"{large_MiB:.0f} MiB",
            f"x 1: {usual_MiB:.0f}",
            large_MiB / usual_MiB,
        )
