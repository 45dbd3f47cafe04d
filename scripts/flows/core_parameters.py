"""The core's parameters, and the formulas that follow from them, as rtl/pkg has them."""

import re
from functools import cache

from flows import RTL

NAME = re.compile(r"\b[A-Z]\w+")


@cache
def constants(file: str) -> dict[str, str]:
    text = (RTL / "pkg" / file).read_text(encoding="utf-8")
    found = re.findall(r"^ *localparam \w+ (\w+) =([^;]+);", text, re.MULTILINE)
    return {name: " ".join(value.split()) for name, value in found}


def parameters() -> dict[str, str]:
    return constants("neuristor_config.svh") | constants("neuristor_defaults.svh")


@cache
def derived() -> dict[str, str]:
    """The formulas of the package that depend on a parameter."""
    formulas: dict[str, str] = {}
    for name, formula in constants("neuristor_pkg.sv").items():
        if set(NAME.findall(formula)) & {*parameters(), *formulas}:
            formulas[name] = formula
    return formulas


def in_module(formula: str) -> str:
    """Inside a module, only the true constants come from the package."""
    own = {*parameters(), *derived()}
    return NAME.sub(
        lambda name: name[0] if name[0] in own else f"neuristor_pkg::{name[0]}", formula
    )


def of_parameters(formula: str) -> str:
    """With no name left but those of the parameters."""
    formulas = constants("neuristor_spec.svh") | constants("neuristor_pkg.sv")

    def expanded(name: re.Match[str]) -> str:
        if name[0] in parameters():
            return name[0]
        text = of_parameters(formulas[name[0]])
        return f"({text})" if " " in text else text

    return NAME.sub(expanded, formula)


def sum_of(constant: str) -> int:
    """The value of a constant that only adds up numbers, such as a latency."""
    return sum(map(int, re.findall(r"\d+", of_parameters(constant))))
