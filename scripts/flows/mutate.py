"""Measures how many faults in the RTL the regression catches.

It fails below 95%, or if a survivor is not among tb/regress/equivalent_mutants.toml.
"""

import argparse
import json
import os
import shutil
import subprocess
import sys
import tempfile
import tomllib
from functools import partial
from hashlib import sha256
from pathlib import Path

from flows import PROGRAM, ROOT, RTL, on_all_cores
from flows.mutants import Mutant, build_in, find_mutants

GOAL = 0.95
NO_MUTANT = -1
# Most mutants fall at once, so all variants get a few cases before any gets the rest.
ROUNDS = ((0, 2), (2, 10), (12, 38), (50, 150))


def first_failure(
    rtl: Path, variants: list[str], number: int, rounds: tuple[tuple[int, int], ...] = ROUNDS
) -> str | None:
    for first, cases in rounds:
        options = f"--json --fail-fast --threads 1 --first {first} --cases {cases}".split()
        options += [f"--variant={variant}" for variant in variants]
        run = subprocess.run(
            [PROGRAM, "regress", "--rtl", rtl, *options],
            env=os.environ | {"NEURISTOR_MUTANT": str(number)},
            capture_output=True,
            text=True,
        )
        if run.returncode == 1:
            failure = json.loads(run.stdout)["first_mismatch"]
            return f"{failure['variant']} {failure['case']}, {failure['differences'][0]['signal']}"
        if run.returncode != 0:
            sys.exit(f"mutant {number}: {run.stderr}")
    return None


def sample_of(mutants: list[Mutant], count: int) -> list[Mutant]:
    """By a hash of each one's text, so that an edit elsewhere does not draw a new sample."""
    drawn = sorted(mutants, key=lambda m: sha256(f"{m.file} {m.wrong}".encode()).digest())[:count]
    return [mutant for mutant in mutants if mutant in drawn]


def why_equivalent(mutant: Mutant) -> str | None:
    path = ROOT / "tb/regress/equivalent_mutants.toml"
    line = (RTL / mutant.file).read_text(encoding="utf-8").splitlines()[mutant.line - 1]
    for entry in tomllib.loads(path.read_text(encoding="utf-8"))["equivalent"]:
        is_there = entry["file"] == mutant.file and entry.get("line_has", "") in line
        if is_there and [mutant.right, mutant.wrong] in entry["changes"]:
            return str(entry["why"])
    return None


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("report", type=Path, help="gets a line for each mutant")
    parser.add_argument("--mutants", type=int, default=300, help="the most to try (default: 300)")
    parser.add_argument(
        "--only", nargs="+", default=[""], metavar="PATH", help="those whose file starts so"
    )
    parser.add_argument("--variants", nargs="+", default=[], metavar="NAME", help="default: all")
    arguments = parser.parse_args()
    report: Path = arguments.report
    starts = tuple(arguments.only)
    chosen = [mutant for mutant in find_mutants(RTL) if mutant.file.startswith(starts)]
    mutants = sample_of(chosen, arguments.mutants)
    caught, unexplained = 0, 0
    with tempfile.TemporaryDirectory() as folder, report.open("w", encoding="utf-8") as lines:
        copy = Path(shutil.copytree(RTL, Path(folder) / "rtl"))
        build_in(mutants, copy)
        regress = partial(first_failure, copy, arguments.variants)
        if failure := regress(NO_MUTANT):
            sys.exit(f"the regression fails with no mutant on: {failure}")
        # Those that are argued to be equivalent would take most of the time.
        rounds = [ROUNDS[:-1] if why_equivalent(mutant) else ROUNDS for mutant in mutants]
        failures = on_all_cores(lambda n: regress(n, rounds[n]), range(len(mutants)))
        for mutant, failure in zip(mutants, failures, strict=True):
            if failure:
                caught += 1
                verdict = f"caught by {failure}"
            elif why := why_equivalent(mutant):
                verdict = f"equivalent: {why}"
            else:
                unexplained += 1
                verdict = "SURVIVED"
                print(f"{verdict}: {mutant}", flush=True)
            print(f"{mutant}\n  {verdict}", file=lines, flush=True)
    passes = caught >= GOAL * len(mutants) and unexplained == 0
    print(
        f"caught {caught} of {len(mutants)} mutants ({caught / len(mutants):.1%}); "
        f"{len(mutants) - caught - unexplained} are equivalent, and {unexplained} unexplained"
    )
    print(report, "PASS" if passes else "FAIL", sep="\n")
    sys.exit(0 if passes else 1)


if __name__ == "__main__":
    main()
