"""The flows around the RTL that are not a command of the program."""

import os
import re
import shutil
import sys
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
    """Copies the RTL, with each NAME=VALUE as that parameter's default."""
    shutil.copytree(rtl, to, dirs_exist_ok=True)
    paths = [to / f"pkg/neuristor_{name}.svh" for name in ("config", "defaults")]
    texts = {path: path.read_text(encoding="utf-8") for path in paths}
    for parameter in parameters:
        name, _, value = parameter.partition("=")
        default = re.compile(rf"(?<= {re.escape(name)} = )\d+")
        holder = next((path for path in paths if default.search(texts[path])), None)
        if holder is None or not value.isdecimal():
            sys.exit(f"{parameter} is not NAME=NUMBER for a parameter of the core")
        texts[holder] = default.sub(value, texts[holder])
    for path, text in texts.items():
        path.write_text(text, encoding="utf-8")


def on_all_cores(work: Callable[[Task], Result], tasks: Iterable[Task]) -> Iterator[Result]:
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        yield from pool.map(work, tasks)
