"""The register map as SystemRDL 2.0."""

from flows.core_parameters import of_parameters, parameters
from flows.register_map import NOTICE, READ_ONLY, WRITE_ONLY, Access, Block, Register, snake_case

PROPERTIES = {
    Access.SETTING: "sw = rw; hw = r; reset = 0;",
    Access.CONTROL: "sw = rw; hw = r; reset = 0;",
    Access.ADAPTIVE: "sw = rw; hw = rw; we; reset = 0;",
    Access.COUNTER: "sw = rw; hw = na; counter; incrsaturate; reset = 0;",
    Access.FLAGS: "sw = rw; hw = r; hwset; precedence = hw; onwrite = woclr; reset = 0;",
    **dict.fromkeys(READ_ONLY, "sw = r; hw = w;"),
    **dict.fromkeys(WRITE_ONLY, "sw = w; hw = r; swacc;"),
}


def _quoted(text: str) -> str:
    return '"' + text.replace('"', r"\"") + '"'


def _fields(register: Register) -> list[str]:
    properties = PROPERTIES[register.access]
    if not register.fields:
        return [f"field {{ {properties} }} value[{of_parameters(str(register.bits))}];"]
    lines = []
    for field in register.fields:
        own = f"desc = {_quoted(field.about or field.name)}; {properties}"
        if register.access == Access.CONSTANT:
            own = f"sw = r; hw = na; reset = {of_parameters(field.value or field.name)};"
        place = f"[{field.bit + field.bits - 1}:{field.bit}]"
        lines.append(f"field {{ {own} }} \\{snake_case(field.name)}{place};")
    return lines


def _register(register: Register, present: str = "1") -> list[str]:
    return [
        "reg {",
        f"  desc = {_quoted(register.about)};",
        *([] if present == "1" else [f"  ispresent = {of_parameters(present)};"]),
        *(f"  {line}" for line in _fields(register)),
        f"}} \\{register.signal} @ 0x{register.at:03X};",
    ]


def _block(block: Block) -> list[str]:
    if not block.stride:
        return [line for register in block.registers for line in _register(register, block.present)]
    copies = f"[{of_parameters('MaxLayers')}] @ 0x{block.base:03X} += 0x{block.stride:X}"
    return [
        "regfile {",
        f"  ispresent = {of_parameters(block.present)};",
        *(f"  {line}" for register in block.registers for line in _register(register)),
        f"}} {block.name}{copies};",
    ]


def description(blocks: list[Block]) -> str:
    listed = ",\n".join(f"  longint unsigned {name} = {v}" for name, v in parameters().items())
    lines = [f"// {NOTICE}", "addrmap neuristor_top #(", listed, ") {"]
    for block in blocks:
        lines += [f"  // {block.title}", *(f"  {line}" for line in _block(block))]
    return "\n".join([*lines, "};", ""])
