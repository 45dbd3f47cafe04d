"""Starts the program, after seeing that the system has the libraries that it was linked with.

This is a package of its own because `neuristor` cannot even be imported without those libraries.
"""

import os
import re
import signal
import subprocess
import sys
from pathlib import Path

PACKAGE = Path(__file__).parents[1] / "neuristor"
PROGRAM = PACKAGE / "bin/neuristor"
_BAD_INPUT = 2


def lack() -> str:
    """What the system lacks and how to get it, or nothing if the program can start."""
    # With this, the loader lists what it would load, and runs nothing.
    environment = {**os.environ, "LD_TRACE_LOADED_OBJECTS": "1", "LC_ALL": "C"}
    traced = subprocess.run([PROGRAM], env=environment, capture_output=True, text=True)
    missing = sorted(set(re.findall(r"(\S+) => not found", traced.stdout)))
    too_old = sorted(set(re.findall(r"version `(\S+)' not found", traced.stdout + traced.stderr)))
    if not missing and not too_old:
        return ""
    listing = PACKAGE / "libraries.txt"
    built_on, *lines = listing.read_text().splitlines() if listing.exists() else ["another system"]
    packages = sorted({line.split()[1] for line in lines if line.split()[0] in missing})
    message = (
        f"this system lacks {', '.join(missing + too_old)}. The wheel was built on {built_on}."
    )
    if packages and not too_old:
        message += f"\nOn that system, run: apt-get install {' '.join(packages)}"
    return message + "\nOn any other, build it from its source: see Installing in the manual."


def main() -> None:
    """The `neuristor` command: this process becomes the program."""
    if message := lack():
        print(f"neuristor: {message}", file=sys.stderr)
        sys.exit(_BAD_INPUT)
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)  # Python ignores it, and that would be inherited.
    os.execv(PROGRAM, ["neuristor", *sys.argv[1:]])
