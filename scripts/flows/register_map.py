"""Reads rtl/registers.toml."""

import re
import tomllib
from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path
from typing import Any

NOTICE = "Generated from rtl/registers.toml by `make registers`. Do not edit."


class Access(StrEnum):
    SETTING = "setting"
    CONTROL = "control"
    ADAPTIVE = "adaptive"
    COUNTER = "counter"
    FLAGS = "flags"
    STATUS = "status"
    CONSTANT = "constant"
    PORT = "port"
    INPUT = "input"
    COMMAND = "command"


MEANINGS = {
    Access.SETTING: "Read and write. A write is refused while Busy is 1.",
    Access.CONTROL: "Read and write, at any time.",
    Access.ADAPTIVE: "A setting that the core moves too.",
    Access.COUNTER: "Stops at all ones. A write, at any time, sets it and wins over a count.",
    Access.FLAGS: "The core sets bits, and writing 1 clears them. Setting wins.",
    Access.STATUS: "Read-only.",
    Access.CONSTANT: "Read-only, and never changes.",
    Access.PORT: "Write-only. A write is refused while Busy is 1.",
    Access.INPUT: "Write-only. A write is refused while Listening is 0.",
    Access.COMMAND: "Write-only, at any time.",
}
WRITE_ONLY = (Access.PORT, Access.INPUT, Access.COMMAND)
READ_ONLY = (Access.STATUS, Access.CONSTANT)


def snake_case(name: str) -> str:
    return re.sub(r"(?<=.)(?=[A-Z])", "_", name).lower()


@dataclass(frozen=True)
class Field:
    name: str
    bit: int
    bits: int = 1
    about: str = ""
    value: str = ""
    """Of a constant: the parameter that it shows, if that has another name."""


@dataclass(frozen=True)
class Register:
    name: str
    at: int
    about: str
    bits: int | str = 32
    signed: bool = False
    access: Access = Access.SETTING
    bundle: str | None = None
    fields: tuple[Field, ...] = ()

    @property
    def signal(self) -> str:
        return snake_case(self.name)


@dataclass(frozen=True)
class Block:
    """Registers that one module holds. With a stride, each layer has a copy."""

    name: str
    title: str
    registers: tuple[Register, ...]
    about: str = ""
    present: str = "1"
    """An expression over neuristor_pkg: the cores that have these registers."""
    base: int = 0
    stride: int = 0
    index: str = "layer"
    """What its copies are numbered by."""

    @property
    def prefix(self) -> str:
        return f"{self.name.title()}Reg" if self.stride else "Reg"

    @property
    def bundles(self) -> dict[str, list[Register]]:
        bundles: dict[str, list[Register]] = {}
        for register in self.registers:
            if register.bundle:
                bundles.setdefault(register.bundle, []).append(register)
        return bundles


def _register(name: str, keys: dict[str, Any]) -> Register:
    fields = tuple(Field(**field) for field in keys.pop("fields", ()))
    return Register(name, access=Access(keys.pop("access", "setting")), fields=fields, **keys)


def read_blocks(path: Path) -> list[Block]:
    blocks = []
    for name, keys in tomllib.loads(path.read_text(encoding="utf-8")).items():
        registers = tuple(_register(*entry) for entry in keys.pop("registers").items())
        blocks.append(Block(name, registers=registers, **keys))
    owners: dict[int, str] = {}
    for block in blocks:
        for register in block.registers:
            owner = owners.setdefault(block.base + register.at, register.name)
            if owner != register.name or register.at % 4:
                raise ValueError(f"{path}: {register.name} needs a word of its own")
    return blocks
