"""Counts a core's logic power again with OpenSTA, from the files that `cost --out` writes.

usage: power_check.py NEURISTOR STA RUN LIBRARY...

STA must be from 2024 or later: Debian's reads no SAIF, and counts internal power twice. Each
LIBRARY is a Liberty file or a kit's folder, and "built-in" is the default.
"""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

TOLERANCE = 0.05
SCRIPT = """
read_verilog netlist.v
link_design neuristor_top
read_sdc constraints.sdc
unset_case_analysis [get_ports test_enable_i]
read_sdc wires.sdc
set_propagated_clock [get_clocks clock]
read_saif -scope neuristor_top activity.saif
report_power -format json -digits 6 > power.json
"""


def typical_files(library: str, out: Path) -> list[Path]:
    """The cells come first, since their units are those of the constraints."""
    path = Path(library).absolute()
    own = [] if library == "built-in" else [path]
    if path.is_dir():
        own = [
            file
            for file in path.rglob("*.lib*")
            if not {"slow", "ss", "fast", "ff"} & set(file.name.lower().split("_"))
        ]
    made = [out / name for name in ("cells.lib", "gate.lib", "macros.lib")]
    return sorted(own, key=lambda file: -file.stat().st_size) + [f for f in made if f.exists()]


def compare(program: str, sta: str, run: str, library: str) -> float:
    with tempfile.TemporaryDirectory() as folder:
        out = Path(folder)
        options = [] if library == "built-in" else ["--liberty", library]
        command = [program, "cost", run, "--samples", "10", "--out", folder, "--json", *options]
        core = json.loads(subprocess.check_output(command))["digital"]["core"]
        reading = "".join(f"read_liberty {{{file}}}\n" for file in typical_files(library, out))
        (out / "power.tcl").write_text(reading + SCRIPT, encoding="utf-8")
        subprocess.run([sta, "-exit", "power.tcl"], cwd=out, check=True, capture_output=True)
        watts = json.loads((out / "power.json").read_text(encoding="utf-8"))
    ours = core["counted_power_mW"]
    ours["switching"] = ours["pins"] + ours["wires"]
    kinds = ("internal", "switching", "leakage")
    theirs = {kind: 1e3 * (watts["Total"][kind] - watts["Macro"][kind]) for kind in kinds}
    error = float(sum(ours[kind] for kind in kinds) / sum(theirs.values()) - 1)
    parts = ", ".join(f"{kind} {ours[kind] / theirs[kind] - 1:+.2%}" for kind in kinds)
    print(f"{core['library']}: OpenSTA {sum(theirs.values()):.4g} mW, ours {error:+.2%} ({parts})")
    return error


def main(program: str, sta: str, run: str, *libraries: str) -> bool:
    errors = [compare(program, sta, run, library) for library in libraries]
    return all(abs(error) <= TOLERANCE for error in errors)


if __name__ == "__main__":
    sys.exit(0 if main(*sys.argv[1:]) else 1)
