"""Runs the program's commands.

Each is a process of its own, since lockstep forks and SystemC elaborates once in a process. So the
interpreter is free meanwhile, and Ctrl-C ends the work at once.
"""

import json
import os
import signal
import subprocess
import sys
import tempfile
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import numpy as np
from neuristor_launcher import PROGRAM

from neuristor._native import Error

Place = str | os.PathLike[str]
Settings = Mapping[str, object]
"""Experiment keys and their values, such as {"train.epochs": 5}."""
Result = dict[str, Any]
"""What the command prints with --json."""

_CHECK_FAILED = 1
_ERROR_MARK = "neuristor: "
_WARNING_MARK = "warning: "
# With these, the program would try to join the MPI job that this interpreter is a part of.
_RANK_VARIABLES = ("OMPI_COMM_WORLD_", "PMI_", "PMIX_")


def value_text(value: object) -> str:
    if isinstance(value, str | os.PathLike):
        return json.dumps(os.fspath(value), ensure_ascii=False)
    return json.dumps(np.asarray(value).tolist())


def assignments(settings: Settings | None) -> list[str]:
    return [f"{key}={value_text(value)}" for key, value in (settings or {}).items()]


def _flags(options: Mapping[str, object]) -> list[str]:
    given = {f"--{name.replace('_', '-')}": value for name, value in options.items()}
    return [
        flag if value is True else f"{flag}={value}"
        for flag, value in given.items()
        if value is not None and value is not False
    ]


def _follow(process: subprocess.Popen[str], quiet: bool) -> str:
    """Passes its progress and warnings on, and gives its error message, if any."""
    assert process.stderr is not None
    for line in process.stderr:
        if line.startswith(_ERROR_MARK):
            return (line.removeprefix(_ERROR_MARK) + process.stderr.read()).strip()
        if not quiet or line.startswith(_WARNING_MARK):
            print(line, end="", file=sys.stderr, flush=True)
    return ""


def command(
    *words: Place, settings: Settings | None = None, quiet: bool = False, **options: object
) -> Result:
    """Any command, such as command("sweep", run.path, chips=5). An option is a flag's name.

    Raises Error for bad input. A failed check is a result, with `mismatches` or `failure`.
    """
    arguments = [*(os.fspath(word) for word in words), "--json", *_flags(options)]
    arguments += [f"--set={assignment}" for assignment in assignments(settings)]
    with (
        tempfile.TemporaryFile() as output,
        subprocess.Popen(
            [PROGRAM, *arguments],
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=subprocess.PIPE,
            encoding="utf-8",
            errors="replace",
            env={
                key: text for key, text in os.environ.items() if not key.startswith(_RANK_VARIABLES)
            },
            process_group=0,
        ) as process,
    ):
        try:
            message = _follow(process, quiet)
            status = process.wait()
        except BaseException:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGTERM)  # Its tools too.
            raise
        if message:
            raise Error(message)
        if status not in (0, _CHECK_FAILED):
            raise RuntimeError(f"{PROGRAM} ended with the status {status}")
        output.seek(0)
        result: Result = json.load(output)
        return result
