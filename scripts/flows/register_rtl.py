"""The register map as SystemVerilog."""

import re

from flows.register_map import NOTICE, Access, Block, Register

PKG = "neuristor_pkg::"
HELD = (Access.SETTING, Access.CONTROL, Access.ADAPTIVE, Access.FLAGS)
IDLE_ONLY = (Access.SETTING, Access.ADAPTIVE, Access.PORT)
READ_ONLY = (Access.STATUS, Access.CONSTANT)


def _top_bit(register: Register) -> str:
    if isinstance(register.bits, int):
        return str(register.bits - 1)
    return re.sub(r"[A-Z]\w+", rf"{PKG}\g<0>", register.bits).replace(" ", "") + "-1"


def _type(register: Register) -> str:
    return "logic" if register.bits == 1 else f"logic [{_top_bit(register)}:0]"


def _aligned(rows: list[tuple[str, str]], indent: int = 2) -> list[str]:
    width = max((len(left) for left, _ in rows), default=0)
    return [f"{' ' * indent}{left:{width}} {right}" for left, right in rows]


def constants(blocks: list[Block]) -> str:
    lines = [f"// {NOTICE}", "// Addresses count bytes. A field is named by its lowest bit."]
    for block in blocks:
        values = {"Base": block.base, "Stride": block.stride} if block.stride else {}
        values |= {register.name: register.at for register in block.registers}
        lines.append("")
        lines += [
            f"localparam int {block.prefix}{name} = 'h{at:03X};" for name, at in values.items()
        ]
        lines += [
            f"localparam int {register.name}{field.name}Bit = {field.bit};"
            for register in block.registers
            for field in register.fields
        ]
    return "\n".join([*lines, ""])


def types(blocks: list[Block]) -> str:
    lines = [f"// {NOTICE}"]
    for block in blocks:
        for bundle, members in block.bundles.items():
            rows = [(_type(r), f"{r.signal};{'  // signed' if r.signed else ''}") for r in members]
            lines += ["", "typedef struct packed {", *_aligned(rows), f"}} {bundle}_regs_t;"]
    return "\n".join([*lines, ""])


def _ports(register: Register) -> list[tuple[str, str]]:
    name, kind = register.signal, _type(register)
    match register.access:
        case Access.SETTING | Access.CONTROL:
            return [] if register.bundle else [(f"output {kind}", f"{name}_o")]
        case Access.ADAPTIVE:
            moves = [("input  logic", f"{name}_moves_i"), (f"input  {kind}", f"{name}_i")]
            return [*moves, (f"output {kind}", f"{name}_o")]
        case Access.FLAGS:
            return [(f"input  {kind}", f"{name}_i"), (f"output {kind}", f"{name}_o")]
        case Access.COUNTER:
            return [("input  logic", f"{name}_i")]
        case Access.STATUS:
            return [(f"input  {kind}", f"{name}_i")]
        case Access.PORT:
            return [("output logic", f"{name}_write_o")]
        case Access.CONSTANT:
            return []


def _value(register: Register) -> str:
    if register.access == Access.CONSTANT:
        fields = (
            f"(32'({PKG}{f.value or f.name}) & {2**f.bits - 1}) << {f.bit}" for f in register.fields
        )
        return "\n          | ".join(fields)
    name = register.signal + ("_i" if register.access == Access.STATUS else "_q")
    return name if register.bits == 32 else f"32'({name})"


def _word(block: Block, register: Register) -> str:
    address = f"{PKG}{block.prefix}{register.name}"
    return f"(Base + {address}) / 4" if block.stride else f"{address} / 4"


def _logic(block: Block, register: Register) -> list[str]:
    name = register.signal
    if register.access in READ_ONLY:
        return []
    idle = " && !bus_i.busy" if register.access in IDLE_ONLY else ""
    lines = ["", f"  assign hits_{name} = 32'(bus_i.write_word) == {_word(block, register)}{idle};"]
    written = f"bus_i.write && hits_{name}"
    data = "write_data[0]" if register.bits == 1 else f"write_data[{_top_bit(register)}:0]"
    if register.access == Access.PORT:
        return [*lines, f"  assign {name}_write_o = {written};"]
    if register.access == Access.COUNTER:
        return [
            *lines,
            f"  counter u_{name} (",
            f"    .clk_i, .rst_ni, .count_i({name}_i), .value_o({name}_q),",
            f"    .load_i({written}), .value_i(write_data)",
            "  );",
        ]
    lines += [
        "  always_ff @(posedge clk_i or negedge rst_ni) begin",
        f"    if (!rst_ni) {name}_q <= '0;",
    ]
    if register.access == Access.FLAGS:
        lines.append(f"    else if ({written}) {name}_q <= ({name}_q & ~{data}) | {name}_i;")
        lines.append(f"    else {name}_q <= {name}_q | {name}_i;")
    else:
        lines.append(f"    else if ({written}) {name}_q <= {data};")
    if register.access == Access.ADAPTIVE:
        lines.append(f"    else if ({name}_moves_i) {name}_q <= {name}_i;")
    return [*lines, "  end", *([] if register.bundle else [f"  assign {name}_o = {name}_q;"])]


def _joined(target: str, opening: str, names: list[str], closing: str = "}") -> list[str]:
    rows = [", ".join(names[first : first + 4]) for first in range(0, len(names), 4)]
    return [
        f"  assign {target} = {opening}",
        ",\n".join(f"    {row}" for row in rows),
        f"  {closing};",
    ]


def module(block: Block) -> str:
    registers = block.registers
    ports = [("input  logic", "clk_i"), ("input  logic", "rst_ni"), ("input  reg_bus_t", "bus_i")]
    ports += [("output reg_reply_t", "reply_o"), *(port for r in registers for port in _ports(r))]
    ports += [(f"output {bundle}_regs_t", f"{bundle}_o") for bundle in block.bundles]
    hits = [f"hits_{r.signal}" for r in registers if r.access not in READ_ONLY]
    signals = [
        ("logic [31:0]", "write_data, read_data"),
        ("logic", "readable, writable, unused_bus"),
    ]
    signals += [
        (_type(r), f"{r.signal}_q") for r in registers if r.access in (*HELD, Access.COUNTER)
    ]
    signals += [("logic", name) for name in hits]
    reads = [
        (f"{_word(block, r)}:", f"read_data = {_value(r)};")
        for r in registers
        if r.access != Access.PORT
    ]
    parameter = f"#(\n  parameter int Base = {PKG}{block.prefix}Base\n) " if block.stride else ""
    lines = [
        f"// {NOTICE}",
        "// Latency: a write shows after 1 cycle.",
        "// The reply is combinational, and 0 for other addresses.",
        f"module {block.name}_registers {parameter}(",
        ",\n".join(_aligned(ports)),
        ");",
        *(f"{line};" for line in _aligned(signals)),
        "",
        "  assign write_data = bus_i.data;",
        "  assign unused_bus = ^{write_data, bus_i.busy};",
        "  assign reply_o    = {writable, readable, read_data};",
        *_joined("writable", "|{", hits),
    ]
    for bundle, members in block.bundles.items():
        lines += _joined(f"{bundle}_o", "{", [f"{r.signal}_q" for r in members])
    lines += [line for register in registers for line in _logic(block, register)]
    lines += ["", "  logic [31:0] read_word;", "  assign read_word = 32'(bus_i.read_word);"]
    lines += ["  always_comb begin", "    readable = 1'b1;", "    case (read_word)"]
    lines += [*_aligned([*reads, ("default:", "{readable, read_data} = '0;")], 6), "    endcase"]
    return "\n".join([*lines, "  end", "endmodule", ""])
