"""The flows around the RTL that are not a command of the program."""

import os
import shutil
import subprocess
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import TypeVar

ROOT = Path(__file__).parents[2]
RTL = ROOT / "rtl"
PROGRAM = ROOT / "build/bin/neuristor"

Task = TypeVar("Task")
Result = TypeVar("Result")


def source_names(rtl: Path = RTL) -> list[str]:
    return (rtl / "files.f").read_text(encoding="utf-8").split()


def copy_variant(rtl: Path, to: Path, parameters: Iterable[str]) -> None:
    """Copies the RTL, with each NAME=VALUE set in its configuration."""
    config = subprocess.check_output([ROOT / "scripts/rtl-variant", *parameters])
    shutil.copytree(rtl, to, dirs_exist_ok=True)
    (to / "pkg/neuristor_config.svh").write_bytes(config)


def on_all_cores(work: Callable[[Task], Result], tasks: Iterable[Task]) -> Iterator[Result]:
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        yield from pool.map(work, tasks)
