"""Markdown tables, and the marked places in the manual where generated ones stand."""

import re
import sys
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from manual import DOCS

Cells = Sequence[object]


def _line(cells: Cells) -> str:
    return f"| {' | '.join(map(str, cells))} |\n"


def table(header: Cells, rows: Iterable[Cells]) -> str:
    return _line(header) + "|---" * len(header) + "|\n" + "".join(map(_line, rows))


def with_block(name: str, text: str) -> tuple[Path, str]:
    """The page that has the block of that name, and its text with the block replaced."""
    block = re.compile(rf"(?<=<!-- generated: {name} -->\n).*?(?=<!-- end -->)", re.DOTALL)
    for page in sorted(DOCS.rglob("*.md")):
        old = page.read_text(encoding="utf-8")
        if found := block.search(old):
            return page, f"{old[: found.start()]}\n{text}\n{old[found.end() :]}"
    sys.exit(f"no page has the block {name}")


def with_columns(page: Path, columns: Mapping[str, Cells]) -> tuple[Path, str]:
    """For tables of a name, some generated cells, and a meaning that is written on the page."""
    unlisted = dict(columns)

    def refreshed(row: re.Match[str]) -> str:
        name, meaning = row.groups()
        if name not in unlisted:
            sys.exit(f"{page} lists {name} twice, or it does not exist")
        return _line([f"`{name}`", *unlisted.pop(name), meaning])

    row = re.compile(r"^\| `([\w.]+)` \|.*\| ([^|]+) \|\n", re.MULTILINE)
    text = row.sub(refreshed, page.read_text(encoding="utf-8"))
    if unlisted:
        sys.exit(f"{page} needs a row that says what each of these means: {', '.join(unlisted)}")
    return page, text


def write(page: Path, text: str) -> None:
    draft = page.with_suffix(".part")
    draft.write_text(text, encoding="utf-8")
    draft.replace(page)


def publish(name: str, header: Cells, rows: Iterable[Cells], is_whole: bool = True) -> None:
    """Prints a table of results. A whole one also replaces the manual's."""
    text = table(header, rows)
    print(text, flush=True)
    if is_whole:
        write(*with_block(name, text))
