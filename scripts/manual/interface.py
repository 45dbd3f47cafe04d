"""The directions and widths of the core's ports, and its parameters' defaults, from the RTL."""

import re

from flows import RTL
from flows.core_parameters import parameters, sum_of

from manual.tables import Cells

PORT = re.compile(r"^  (in|out)put +logic +(signed)? *(?:\[(.*):0\])? *(\w+)", re.MULTILINE)


def width(top_bit: str) -> str:
    if top_bit.isdecimal():
        return str(int(top_bit) + 1)
    bits = re.sub(
        r"neuristor_pkg::(\w+)", lambda name: str(sum_of(name[1])), top_bit.removesuffix("-1")
    )
    return bits.replace("*", " \N{MULTIPLICATION SIGN} ") or "1"


def ports() -> dict[str, Cells]:
    source = (RTL / "top/neuristor_top.sv").read_text(encoding="utf-8")
    return {
        name: (direction, width(top_bit) + (", signed" if signed else ""))
        for direction, signed, top_bit, name in PORT.findall(source)
    }


def defaults() -> dict[str, Cells]:
    return {name: (value,) for name, value in parameters().items()}
