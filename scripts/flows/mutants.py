"""Finds small faults to make in the RTL, and builds them all into one copy of it.

Each is a change to one expression: the right side of an assignment, a condition, or what a port is
given. In the copy, the expression picks its mutant by $NEURISTOR_MUTANT, so one build serves all.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path

from flows import source_names

# A pattern, and what may take its place.
CHANGES = {
    r"&&": ["||"],
    r"\|\|": ["&&"],
    r"==": ["!="],
    r"!=": ["=="],
    r" <= ": [" < "],
    r" >= ": [" > "],
    r" < ": [" <= "],
    r" > ": [" >= "],
    r" \+ ": [" - "],
    r" - ": [" + "],
    r" & ": [" | "],
    r" \| ": [" & "],
    r" >>> ": [" >> "],
    r" >> ": [" << "],
    r" <<<? ": [" >> "],
    r"!(?!=)": [""],
    r"~": [""],
    r"(?<![\w|])\|(?=[\w({])": ["&"],
    r"(?<![\w&])&(?=[\w({])": ["|"],
    r"(?<!\w)'0": ["'1"],
    r"(?<!\w)'1": ["'0"],
    r"1'b0": ["1'b1"],
    r"1'b1": ["1'b0"],
    r"(&&|\|\|) !?[\w.]+(?=\s*($|[)?]|&&|\|\|))": [""],  # A term is forgotten.
    r"(^|(?<=\())!?[\w.]+ (&&|\|\|) ": [""],
}

# Comments, assertions, constants and names that are unused on purpose do nothing in a chip.
INERT = re.compile(
    r"//[^\n]*|`ifn?def.*?`endif|`NEURISTOR_(ASSERT|REQUIRE)\(.*?\)\n"
    r"|(localparam|parameter|typedef)[^;]*;|assign unused[^;]*;"
    r"|for \([^\n]*?;[^\n]*?;[^\n]*?\)|if \([^\n]*\) begin : gen_|if \(!rst_ni\)|#\([^\n]*",
    re.DOTALL,
)
STARTS = re.compile(r"(?<=[\w\]} ]) <?= |\bif \(|\.\w+_i *\(")
# Indices, replication counts and the sizes of casts must stay constant.
CONSTANT_PARTS = re.compile(r"\[[^\]]*\]|\([^()]*\)(?=')|(?<=\{)[^{},]*(?=\{)")


@dataclass(frozen=True)
class Mutant:
    file: str
    line: int
    start: int
    end: int
    right: str
    wrong: str

    def __str__(self) -> str:
        return f"{self.file}:{self.line}: {self.right}  ->  {self.wrong}"


def _blanked(pattern: re.Pattern[str], text: str) -> str:
    return pattern.sub(lambda found: "\0" * len(found[0]), text)


def _expressions(text: str) -> Iterator[tuple[int, int]]:
    end = 0
    for found in STARTS.finditer(text):
        if found.start() < end:
            continue
        end, depth = found.end(), 0
        while depth > 0 or text[end] not in ";)":
            depth += (text[end] == "(") - (text[end] == ")")
            end += 1
        yield found.end(), end


def _changes(right: str) -> Iterator[str]:
    for pattern, replacements in CHANGES.items():
        for found in re.finditer(pattern, _blanked(CONSTANT_PARTS, right)):
            yield from (right[: found.start()] + new + right[found.end() :] for new in replacements)


def find_mutants(rtl: Path) -> list[Mutant]:
    """Leaves the generated register blocks out: their many copies of one line would flatter."""
    mutants = []
    for name in source_names(rtl):
        if name.startswith(("pkg/", "registers/")):
            continue
        text = (rtl / name).read_text(encoding="utf-8")
        for start, end in _expressions(_blanked(INERT, text)):
            right = " ".join(text[start:end].split())
            line = text.count("\n", 0, start) + 1
            wrongs = dict.fromkeys(" ".join(wrong.split()) for wrong in _changes(right))
            mutants += [Mutant(name, line, start, end, right, wrong) for wrong in wrongs]
    return mutants


def build_in(mutants: list[Mutant], copy: Path) -> None:
    """Mutant n is on while $NEURISTOR_MUTANT is n."""
    numbered = list(enumerate(mutants))[::-1]  # From the end, so that the offsets stay true.
    for (name, start, end), group in groupby(numbered, lambda n: (n[1].file, n[1].start, n[1].end)):
        text = (copy / name).read_text(encoding="utf-8")
        choices = "".join(f"neuristor_pkg::mutant == {n} ? ({m.wrong}) : " for n, m in group)
        text = f"{text[:start]}{choices}({text[start:end]}){text[end:]}"
        (copy / name).write_text(text, encoding="utf-8")
    package = copy / "pkg/neuristor_pkg.sv"
    switch = 'int mutant = $c32("atoi(getenv(\\"NEURISTOR_MUTANT\\"))");\nendpackage'
    package.write_text(package.read_text(encoding="utf-8").replace("endpackage", switch))
