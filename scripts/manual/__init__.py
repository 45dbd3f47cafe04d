"""Writes the parts of the manual that follow from the program, the RTL or a measurement."""

import json
import subprocess
from typing import Any

from flows import PROGRAM, ROOT

DOCS = ROOT / "docs"


def printed(*arguments: object) -> str:
    """What the program prints."""
    command = [str(PROGRAM), *map(str, arguments)]
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


def result(*arguments: object) -> Any:
    return json.loads(printed(*arguments, "--json"))
