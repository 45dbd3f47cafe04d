"""Proves the properties in tb/formal for all time, and finds a trace for each of their covers.

Yosys makes a circuit of each harness, and ABC checks it by induction or, failing that, by
property-directed reachability. The clock gates are left out, which changes no port.
"""

import argparse
import re
import subprocess
import sys
import tempfile
import time
import tomllib
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from flows import ROOT, RTL, copy_variant, on_all_cores, source_names

FORMAL = ROOT / "tb/formal"
LIMIT_S = 600
INDUCTION_CYCLES = 4


@dataclass(frozen=True)
class Proof:
    name: str
    harness: str
    variant: list[str] = field(default_factory=list)
    cut: list[str] = field(default_factory=list)
    quick: bool = True


def yosys_script(proof: Proof, rtl: Path) -> str:
    top = f"{proof.harness}_proof"
    sources = " ".join(f"rtl/{name}" for name in source_names(rtl))
    to_circuit = (
        "opt -keepdc -fast -nodffe -nosdff; techmap; opt_expr -keepdc; opt_clean; "
        "setundef -anyseq; aigmap; opt_clean; write_aiger -zinit"
    )
    return f"""
        read_verilog -defer -sv -formal -DSYNTHESIS -DNEURISTOR_UNGATED -Irtl/pkg {sources}
        read_verilog -defer -sv -formal -Irtl/pkg rules/*.sv {top}.sv
        hierarchy -check -top {top}
        {"".join(f"cutpoint */{cell}; " for cell in proof.cut)}
        hierarchy -top {top}; proc; memory_collect; memory_map; flatten
        opt_clean; setundef -undriven -anyseq; setundef -anyseq; async2sync; dffunmap
        design -save whole
        chformal -cover -remove
        {to_circuit} assertions.aig
        design -load whole
        chformal -assert -remove; techmap -map rules/cover_to_assertion.v t:$cover
        {to_circuit} covers.aig
    """


def lay_out(proof: Proof, rtl: Path, folder: Path) -> None:
    copy_variant(rtl, folder / "rtl", proof.variant)
    for path in FORMAL.iterdir():
        (folder / path.name).symlink_to(path)
    for bound in (FORMAL / "bound").iterdir():
        (module,) = (folder / "rtl").glob(f"*/neuristor_{bound.stem}.sv")
        end = f"{bound.read_text(encoding='utf-8')}endmodule"
        module.write_text(module.read_text(encoding="utf-8").replace("endmodule", end))


def count_properties(circuit: Path) -> int:
    return int(circuit.read_bytes().split(b"\n", 1)[0].split()[6])


def check(proof: Proof, rtl: Path) -> tuple[bool, str]:
    """Whether it holds, and a line about it."""
    started = time.monotonic()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)

        def run(*command: str) -> str:
            result = subprocess.run(command, cwd=folder, capture_output=True, text=True)
            if result.returncode != 0:
                sys.exit(f"{proof.name}: {command[0]} failed:\n{result.stdout}{result.stderr}")
            return result.stdout

        def solve(circuit: str, *steps: str) -> str:
            script = "; ".join([f"read {circuit}", "fold", "strash", *steps])
            return run("yosys-abc", "-c", script)

        lay_out(proof, rtl, folder)
        run("yosys", "-q", "-p", yosys_script(proof, rtl))
        assertions = count_properties(folder / "assertions.aig")
        covers = count_properties(folder / "covers.aig")
        base = solve("assertions.aig", f"bmc3 -F {INDUCTION_CYCLES + 1}")
        if not re.search(f"No output asserted in {INDUCTION_CYCLES + 1} frames|Explored all", base):
            return False, f"FAIL {proof.name}: {base.strip().splitlines()[-1]}"
        step = solve("assertions.aig", "orpos", f"ind -F {INDUCTION_CYCLES}")
        if "Networks are equivalent" not in step:
            verdict = solve("assertions.aig", "scorr", "dc2", f"pdr -T {LIMIT_S}")
            if "Property proved" not in verdict:
                return False, f"FAIL {proof.name}: {verdict.strip().splitlines()[-1]}"
        traces = solve("covers.aig", f"bmc3 -a -T {LIMIT_S}")
    reached = len(set(re.findall(r"Output +(\d+) was (?:trivially )?asserted", traces)))
    passes = reached == covers
    return passes, (
        f"{'PASS' if passes else 'FAIL'} {proof.name}: {assertions} assertions proved, "
        f"{reached} of {covers} covers reached, {time.monotonic() - started:.0f} s"
    )


def main() -> None:
    listed = tomllib.loads((FORMAL / "proofs.toml").read_text(encoding="utf-8"))
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="PROOF", help=", ".join(listed))
    parser.add_argument("--quick", action="store_true", help="only those that take seconds")
    parser.add_argument("--rtl", type=Path, default=RTL, help="a copy of the rtl folder")
    arguments = parser.parse_args()
    if unknown := set(arguments.names) - set(listed):
        parser.error(f"unknown proof {min(unknown)}; there are: {', '.join(listed)}")
    proofs = [Proof(name, **listed[name]) for name in arguments.names or listed]
    proofs = [proof for proof in proofs if proof.quick or not arguments.quick]
    all_pass = True
    for passes, line in on_all_cores(partial(check, rtl=arguments.rtl), proofs):
        print(line, flush=True)
        all_pass &= passes
    sys.exit(0 if all_pass else 1)


if __name__ == "__main__":
    main()
