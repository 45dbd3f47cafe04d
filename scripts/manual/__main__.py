"""Brings the reference pages up to date with the program and the RTL."""

import argparse
import re
import sys
from collections.abc import Iterator
from pathlib import Path

from manual import DOCS, result
from manual.commands import commands
from manual.interface import defaults, ports
from manual.levels import levels
from manual.tables import Cells, with_block, with_columns, write

# These take in a file's settings, and have no value of their own.
INCLUDING_KEYS = ("device.file", "device.preset", "device.relaxation_file")


def settings() -> dict[str, Cells]:
    def tidy(text: str) -> str:
        return re.sub(r"e\+?(-?)0*(\d)", r"e\1\2", text.strip('"'))

    own: dict[str, Cells] = {
        setting["key"]: (tidy(setting["value"]), tidy(setting["accepts"]))
        for setting in result("settings")["settings"]
    }
    return own | dict.fromkeys(INCLUDING_KEYS, ("", "text"))


def pages() -> Iterator[tuple[Path, str]]:
    yield with_block("levels", levels())
    yield with_block("commands", commands())
    yield with_columns(DOCS / "reference/settings.md", settings())
    yield with_columns(DOCS / "hardware/ports.md", ports())
    yield with_columns(DOCS / "hardware/parameters.md", defaults())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--check", action="store_true", help="only say whether a page is stale")
    checks = parser.parse_args().check
    for page, text in pages():
        if not checks:
            write(page, text)
        elif text != page.read_text(encoding="utf-8"):
            sys.exit(f"{page} is stale; run: make manual")


if __name__ == "__main__":
    main()
