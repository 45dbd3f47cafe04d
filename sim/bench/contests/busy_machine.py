"""The default number of threads against one, while another process keeps each core busy."""

import os
import subprocess
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import partial

from contests.harness import Program, Row, seconds, take_turns

TRAIN = "train quickstart --force --set train.epochs=1"
JOBS = {
    "training": f"{TRAIN} --samples 5000 --out large",
    "training, in small batches": f"{TRAIN} --samples 2000 --set train.batch_size=16 --out small",
    "mapping, with wires": "map wired --set wires.row_ohm=1 --set wires.column_ohm=1",
    "the fixed level": "eval run --level fixed --samples 500",
}


@contextmanager
def busy_cores() -> Iterator[None]:
    with ExitStack() as stack:
        for core in os.sched_getaffinity(0):
            process = stack.enter_context(subprocess.Popen([sys.executable, "-c", "while 1: pass"]))
            stack.callback(process.kill)
            os.sched_setaffinity(process.pid, {core})
        yield


def rows(program: Program) -> Iterator[Row]:
    for run in ("run", "wired"):
        program(f"{TRAIN} --samples 500 --out {run}")
        program(f"map {run}")
    with busy_cores():
        for job, line in JOBS.items():
            times_s = take_turns(
                {
                    name: partial(seconds, partial(program, f"{line} {flags}"))
                    for name, flags in (("all", ""), ("one", "--threads 1"))
                }
            )
            yield Row(
                f"{job}, on a busy machine: time",
                f"{times_s['all']:.2f} s",
                f"one thread: {times_s['one']:.2f}",
                times_s["all"] / times_s["one"],
            )
