"""Runs the commands of each guide, and puts what they print into its page."""

import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

from flows import PROGRAM

from manual import DOCS
from manual.tables import write

# Commands, and then perhaps some lines of what they print, counted from the end.
STEP = re.compile(
    r"```sh\n(?P<commands>.*?)```\n"
    r"(?:\n<!-- output: last (?P<lines>\d+)(?: but (?P<after>\d+))? -->\n"
    r"```text\n(?P<output>.*?)```)?",
    re.DOTALL,
)
GUIDES = [page for page in sorted(DOCS.rglob("*.md")) if "<!-- output:" in page.read_text("utf-8")]


def with_real_output(page: Path, folder: Path) -> str:
    """Each block of commands gets a new shell, in `folder`, where this Python comes first."""
    path = os.pathsep.join(
        map(str, [PROGRAM.parent, Path(sys.executable).parent, *os.get_exec_path()])
    )
    environment = os.environ | {"PATH": path, "LC_ALL": "C.UTF-8"}

    def run(step: re.Match[str]) -> str:
        command = ["bash", "-ec", step["commands"]]
        done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
        if done.returncode != 0:
            sys.exit(f"{page}: these commands failed:\n{step['commands']}\n{done.stderr}")
        if not step["lines"]:
            return step[0]
        output = done.stdout.replace(f"{folder}/", "").replace(f"{PROGRAM.parent}/", "")
        lines = output.splitlines()
        end = len(lines) - int(step["after"] or 0)
        shown = "".join(f"{line.rstrip()}\n" for line in lines[:end][-int(step["lines"]) :])
        return f"{step[0][: step.start('output') - step.start()]}{shown}```"

    return STEP.sub(run, page.read_text(encoding="utf-8"))


def main() -> None:
    for page in [Path(name) for name in sys.argv[1:]] or GUIDES:
        with tempfile.TemporaryDirectory() as folder:
            write(page, with_real_output(page, Path(folder)))


if __name__ == "__main__":
    main()
