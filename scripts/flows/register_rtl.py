"""The register map as SystemVerilog."""

from flows.core_parameters import derived, in_module, parameters
from flows.register_map import NOTICE, READ_ONLY, WRITE_ONLY, Access, Block, Register

PKG = "neuristor_pkg::"
SEPARATOR = ",\n"
HELD = (Access.SETTING, Access.CONTROL, Access.ADAPTIVE, Access.FLAGS)
IDLE_ONLY = (Access.SETTING, Access.ADAPTIVE, Access.PORT)
CLOCK = "gated_clk"


def _top_bit(register: Register) -> str:
    if isinstance(register.bits, int):
        return str(register.bits - 1)
    return in_module(register.bits).replace(" ", "") + "-1"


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


def _bundle_bits(bundle: str) -> str:
    return f"{bundle.title().replace('_', '')}RegsBits"


def parameter_list(blocks: list[Block]) -> str:
    formulas = derived() | {
        _bundle_bits(bundle): " + ".join(str(member.bits) for member in members)
        for block in blocks
        for bundle, members in block.bundles.items()
    }
    declared = [f"parameter int {name} = {PKG}{name}" for name in parameters()]
    declared += [
        f"`NEURISTOR_DERIVED {'bit' if name.startswith(('Is', 'Has')) else 'int'} {name} = "
        + in_module(formula)
        for name, formula in formulas.items()
    ]
    passed = ", \\\n".join(f"  .{name}({name})" for name in parameters())
    return f"""\
// Generated from rtl/pkg and rtl/registers.toml by `make registers`. Do not edit.
// The parameter list of each module that depends on the core's parameters.
// `NEURISTOR_PARAMETERS hands them down to an instance.
`ifndef NEURISTOR_PARAMETERS
`define NEURISTOR_PARAMETERS \\
{passed}
`ifdef __ICARUS__
`define NEURISTOR_DERIVED parameter
`else
`define NEURISTOR_DERIVED localparam
`endif
`endif
// verilator lint_off UNUSEDPARAM
{SEPARATOR.join(declared)}
// verilator lint_on UNUSEDPARAM
"""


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
        case Access.PORT | Access.INPUT | Access.COMMAND:
            return [("output logic", f"{name}_write_o")]
        case Access.CONSTANT:
            return []


def _value(register: Register) -> str:
    if register.access == Access.CONSTANT:
        fields = (
            f"(32'({f.value or f.name}) & {2**f.bits - 1}) << {f.bit}" for f in register.fields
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
    idle = " && !bus.busy" if register.access in IDLE_ONLY else ""
    idle = " && listening_i" if register.access == Access.INPUT else idle
    lines = ["", f"  assign hits_{name} = 32'(bus.write_word) == {_word(block, register)}{idle};"]
    written = f"bus.write && hits_{name}"
    data = "write_data[0]" if register.bits == 1 else f"write_data[{_top_bit(register)}:0]"
    if register.access in WRITE_ONLY:
        return [*lines, f"  assign {name}_write_o = {written};"]
    if register.access == Access.COUNTER:
        return [
            *lines,
            f"  neuristor_counter #(.Bits(CounterBits)) u_{name} (",
            f"    .clk_i, .rst_ni, .ungate_i, .count_i({name}_i), .value_o({name}_q),",
            f"    .load_i({written}), .value_i({data})",
            "  );",
        ]
    lines += [
        f"  always_ff @(posedge {CLOCK} or negedge rst_ni) begin",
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
    ports = [("input  logic", name) for name in ("clk_i", "rst_ni", "ungate_i")]
    ports += [(f"input  logic [{PKG}BusBits-1:0]", "bus_i")]
    ports += [(f"output logic [{PKG}ReplyBits-1:0]", "reply_o")]
    ports += [port for register in registers for port in _ports(register)]
    ports += [(f"output logic [{_bundle_bits(name)}-1:0]", f"{name}_o") for name in block.bundles]
    changes = ["bus.write"]
    changes += [f"|{r.signal}_i" for r in registers if r.access == Access.FLAGS]
    changes += [f"{r.signal}_moves_i" for r in registers if r.access == Access.ADAPTIVE]
    hits = [f"hits_{r.signal}" for r in registers if r.access not in READ_ONLY]
    signals = [
        ("reg_bus_t", "bus"),
        ("logic [31:0]", "write_data, read_data"),
        ("logic", f"{CLOCK}, readable, writable, unused_bus"),
    ]
    signals += [
        (_type(r), f"{r.signal}_q") for r in registers if r.access in (*HELD, Access.COUNTER)
    ]
    signals += [("logic", name) for name in hits]
    reads = [
        (f"{_word(block, r)}:", f"read_data = {_value(r)};")
        for r in registers
        if r.access not in WRITE_ONLY
    ]
    base = [f"  parameter int Base = {PKG}{block.prefix}Base,"] if block.stride else []
    lines = [
        f"// {NOTICE}",
        "// Latency: a write shows after 1 cycle.",
        "// The reply is combinational, and 0 for other addresses.",
        f"module neuristor_{block.name}_registers #(",
        *base,
        '  `include "neuristor_parameters.svh"',
        ") (",
        ",\n".join(_aligned(ports)),
        ");",
        '  `include "neuristor_types.svh"',
        "",
        *(f"{line};" for line in _aligned(signals)),
        "",
        "  neuristor_clock_gate u_gate (",
        f"    .clk_i, .ungate_i, .enable_i({' || '.join(changes)}), .clk_o({CLOCK})",
        "  );",
        "",
        "  assign bus        = bus_i;",
        "  assign write_data = bus.data;",
        "  assign unused_bus = ^{write_data, bus.busy};",
        "  assign reply_o    = {writable, readable, read_data};",
        *_joined("writable", "|{", hits),
    ]
    for bundle, members in block.bundles.items():
        lines += _joined(f"{bundle}_o", "{", [f"{r.signal}_q" for r in members])
    lines += [line for register in registers for line in _logic(block, register)]
    lines += ["", "  logic [31:0] read_word;", "  assign read_word = 32'(bus.read_word);"]
    lines += ["  always_comb begin", "    readable = 1'b1;", "    case (read_word)"]
    lines += [*_aligned([*reads, ("default:", "{readable, read_data} = '0;")], 6), "    endcase"]
    return "\n".join([*lines, "  end", "endmodule", ""])
