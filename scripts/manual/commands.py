"""Each command's usage and options, from its --help."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from manual import printed
from manual.tables import table

Entry = tuple[str, str]
FEWEST_SHARERS = 4


@dataclass(frozen=True)
class Help:
    words: tuple[str, ...]
    text: str

    def section(self, title: str) -> str:
        found = re.search(rf"^{title}:\n((?: .*\n)+)", self.text, re.MULTILINE)
        return found[1] if found else ""

    def entries(self, title: str) -> list[Entry]:
        """A description starts in column 30, on the same line or the next."""
        lines = re.findall(r"^  (.{27} |\S.*\n {30})(\S.*)", self.section(title), re.MULTILINE)
        noise = re.compile(r" (REQUIRED|Excludes:.*|Needs:.*)|:\S+", re.DOTALL)
        return [(noise.sub("", name).strip(), meaning.strip()) for name, meaning in lines]

    def options(self) -> list[Entry]:
        return [entry for entry in self.entries("Options") if not entry[0].startswith("-h")]


def helps(*words: str) -> Iterator[Help]:
    own = Help(words, printed(*words, "--help"))
    for name, _ in own.entries("Subcommands"):
        yield from helps(*words, name)
    if not own.section("Subcommands"):
        yield own


def code(name: str) -> str:
    return f"`{name.replace('|', '` or `')}`"


def listed(entries: Iterable[Entry]) -> str:
    return table(("Argument", "Meaning"), ((code(name), meaning) for name, meaning in entries))


def described(command: Help, common: list[Entry], shared: list[Entry]) -> Iterator[str]:
    yield f"## {' '.join(command.words)}\n"
    also = ", ".join(code(option[0].split()[0]) for option in shared if option in command.options())
    yield f"{command.text.splitlines()[0]}.{f' It also takes {also}.' if also else ''}\n"
    if examples := re.sub(r"(?m)^ +", "", command.section("Examples")):
        yield f"```text\n{examples}```\n"
    positionals = [(name.split()[0], meaning) for name, meaning in command.entries("Positionals")]
    own = [option for option in command.options() if option not in common + shared]
    yield listed(positionals + own)


def commands() -> str:
    everything = list(helps())
    uses = Counter(option for command in everything for option in command.options())
    common = [option for option, count in uses.items() if count == len(everything)]
    shared = [option for option, count in uses.items() if FEWEST_SHARERS <= count < len(everything)]
    parts = ["## Options of every command\n", listed(common)]
    parts += ["## Options of several commands\n", listed(shared)]
    for command in everything:
        parts += described(command, common, shared)
    return "\n".join(parts)
