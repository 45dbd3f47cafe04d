"""Writes all that follows from rtl/registers.toml or, with --check, sees that it is current."""

import argparse
import re
import sys
from pathlib import Path

from flows import ROOT, RTL, register_rdl, register_rtl
from flows.register_map import MEANINGS, NOTICE, Block, Register, read_blocks, snake_case

HEX_PREFIX = "'h"


def c_header(blocks: list[Block]) -> str:
    lines = [f"/* {NOTICE} */", "#ifndef NEURISTOR_REGISTERS_H", "#define NEURISTOR_REGISTERS_H"]
    for block in blocks:
        lines += ["", f"/* {block.title}: offsets in bytes */"]
        for register in block.registers:
            name = f"NEURISTOR_{register.signal.upper()}"
            at = f"0x{block.base + register.at:03X}u"
            copy = f"({block.index}) ({at} + 0x{block.stride:X}u * ({block.index}))"
            value = copy if block.stride else f" {at}"
            lines.append(f"#define {name}{value}")
            for field in register.fields:
                field_name = f"{name}_{snake_case(field.name).upper()}"
                lines.append(f"#define {field_name}_SHIFT {field.bit}")
                lines.append(f"#define {field_name}_MASK 0x{(2**field.bits - 1) << field.bit:08X}u")
    return "\n".join([*lines, "", "#endif", ""])


def _row(register: Register) -> str:
    about = [register.about]
    for field in register.fields:
        last = field.bit + field.bits - 1
        bits = f"Bit {last}" if field.bits == 1 else f"Bits {last} to {field.bit}"
        about.append(f"{bits}: {field.about or f'`{field.name}`'}.")
    width = f"{register.bits}{', signed' if register.signed else ''}"
    cells = [f"0x{register.at:03X}", register.name, width, register.access, " ".join(about)]
    return f"| {' | '.join(cells)} |"


def manual(blocks: list[Block]) -> str:
    lines = [
        f"<!-- {NOTICE} -->",
        "# Registers",
        "",
        "[The core](ports.md#the-bus) has these on its AXI4-Lite port, and",
        "`rtl/include/neuristor_registers.h` has them for C. Addresses count bytes. Registers",
        "reset to 0, keep the low bits of a write, and read back with zeros above them, signed",
        "ones too. The widths are named as in `neuristor_pkg`.",
        "",
        "| Access | Means |",
        "|---|---|",
        *(f"| {access} | {meaning} |" for access, meaning in MEANINGS.items()),
    ]
    for block in blocks:
        place = f"Add 0x{block.base:X} + 0x{block.stride:X} · {block.index}."
        place = place if block.stride else ""
        about = f"{block.about} {place}".strip()
        lines += ["", f"## {block.title}", "", *([about, ""] if about else [])]
        lines += ["| Address | Register | Bits | Access | Holds |", "|---|---|---|---|---|"]
        lines += map(_row, block.registers)
    return "\n".join([*lines, ""])


def cpp_header(systemverilog: str, blocks: list[Block]) -> str:
    """`StepBits` becomes `neuristor::spec::kStepBits`."""
    constants = re.findall(r"^localparam int (\w+) += (.+);", systemverilog, re.MULTILINE)
    names = [
        f'    {{0x{block.base + r.at:03X}, 0x{block.stride:X}, "{r.name}"}},'
        for block in blocks
        for r in block.registers
    ]
    lines = [
        "// The constants that the core shares with C++. "
        "`make registers` writes this from rtl/pkg.",
        "#pragma once",
        "",
        "#include <array>",
        "",
        "namespace neuristor::spec {",
        "",
        *(f"inline constexpr int k{n} = {v.replace(HEX_PREFIX, '0x')};" for n, v in constants),
        "",
        "struct RegisterName {",
        "  int address;",
        "  int layer_stride;",
        "  const char* name;",
        "};",
        "",
        "// clang-format off",
        f"inline constexpr std::array<RegisterName, {len(names)}> kRegisterNames{{{{",
        *names,
        "}};",
        "// clang-format on",
        "",
        "}  // namespace neuristor::spec",
    ]
    return "\n".join([*lines, ""])


def generated_files(blocks: list[Block]) -> dict[Path, str]:
    addresses = register_rtl.constants(blocks)
    sources = (RTL / f"pkg/neuristor_{name}.svh" for name in ("defaults", "spec"))
    spec = "".join(path.read_text(encoding="utf-8") for path in sources)
    return {
        ROOT / "model/base/core_spec.h": cpp_header(spec + addresses, blocks),
        RTL / "pkg/neuristor_parameters.svh": register_rtl.parameter_list(blocks),
        RTL / "include/neuristor_top.rdl": register_rdl.description(blocks),
        RTL / "pkg/neuristor_registers.svh": addresses,
        RTL / "pkg/neuristor_register_types.svh": register_rtl.types(blocks),
        RTL / "include/neuristor_registers.h": c_header(blocks),
        ROOT / "docs/hardware/registers.md": manual(blocks),
    } | {RTL / f"registers/neuristor_{b.name}_registers.sv": register_rtl.module(b) for b in blocks}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--check", action="store_true")
    checks = parser.parse_args().check
    for path, text in generated_files(read_blocks(RTL / "registers.toml")).items():
        if path.exists() and path.read_text(encoding="utf-8") == text:
            continue
        if checks:
            sys.exit(f"{path}: differs from its source; run: make registers")
        path.parent.mkdir(exist_ok=True)
        path.write_text(text, encoding="utf-8")


if __name__ == "__main__":
    main()
