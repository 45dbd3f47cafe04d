"""Fits the quick estimate to synthesized cores, and tries it on ten that it has not seen.

usage: fit_quick.py NEURISTOR FOLDER

It writes model/cost/quick_fit.txt. Costs that FOLDER already holds are not measured again.
"""

import json
import random
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from manual.tables import publish
from scipy.optimize import nnls

FIT_FILE = Path(__file__).parents[2] / "model/cost/quick_fit.txt"
HEADING = """\
# The weights of the quick estimate, for the built-in cells. `make fit-quick` writes this file, and
# sim/eda/estimate/quick_estimate.cc defines the terms.
"""
TOLERANCE = 0.15
COMMON = ["--samples=4", "--set=cost.gate_cycles=60000", "--json"]
Json = dict[str, Any]


@dataclass(frozen=True)
class Design:
    name: str
    experiment: str
    settings: str = ""
    is_trained: bool = False  # On Fashion-MNIST. Otherwise it gets random input.


def drawn(seed: int) -> Design:
    pick = random.Random(seed).choice
    steps = pick([3, 4, 6, 8, 12])
    hidden = pick(["32", "64", "100", "128", "200", "256", "96,48"])
    choices: dict[str, list[object]] = {
        "core.lanes": [1, 1, 2, 2, 4],
        "core.skip_rows": ["true", "false"],
        "fixed.x_frac_bits": [15, 16, 18, 20],
        "fixed.sigmoid_bits": [6, 8, 10, 12],
        "fixed.reciprocal_bits": [5, 6, 8, 10],
        "fixed.current_frac_bits": [4, 6, 8, 11],
        "fixed.coefficient_bits": [12, 12, 14, 16],
        "fixed.v_frac_bits": [2, 2, 4],
        "converters.adc_bits": [6, 8, 10],
        "converters.dac_bits": [5, 7, 8],
        "tiles.rows": [64, 128, 256],
    }
    settings = (
        f"network.layers=784,{hidden},10 simulation.steps={steps} "
        f"simulation.step_us={1600 // steps} network.input_uA={32 / steps:.3g} "
    )
    settings += " ".join(f"{key}={pick(values)}" for key, values in choices.items())
    return Design(f"drawn-{seed}", "efficient-fashion", settings, is_trained=True)


FITTED = [
    *(drawn(seed) for seed in range(10)),
    Design("efficient", "efficient-fashion", is_trained=True),
    Design("many-steps", "quickstart", "simulation.steps=200", is_trained=True),
    Design("tiny", "quickstart", "network.layers=16,8,4 simulation.steps=100"),
    Design("convolution", "memprop-conv", "simulation.steps=2 train.step_multiple=1"),
    Design("recurrent", "spoken-digits"),
    Design("leaky", "spoken-digits-lif"),
    Design("leaky-narrow", "spoken-digits-lif", "fixed.current_frac_bits=8 core.lanes=1"),
    Design("threshold", "error-triggered-nmnist", "simulation.steps=10"),
    Design("learner", "memprop-retune", "simulation.steps=100"),
]
HELD_OUT = [
    *(drawn(seed) for seed in range(100, 107)),
    Design("many-steps-2", "quickstart", "simulation.steps=400 core.lanes=2", is_trained=True),
    Design("leaky-4", "spoken-digits-lif", "core.lanes=4 fixed.coefficient_bits=14"),
    Design("ecg", "ecg"),
]


def cost_of(program: str, folder: Path, design: Design, *options: str) -> Json:
    target = [design.experiment, *(f"--set={each}" for each in design.settings.split())]
    if design.is_trained:
        run = folder / design.name
        if not (run / "tiles.safetensors").exists():
            training = ["train", *target, "--set=train.epochs=2", f"--out={run}", "--force"]
            for command in (training, ["map", str(run)]):
                subprocess.run([program, *command], check=True, capture_output=True)
        target = [str(run)]
    done = subprocess.run([program, "cost", *target, *COMMON, *options], stdout=subprocess.PIPE)
    done.check_returncode()
    return dict(json.loads(done.stdout)["digital"])


def full_cost(program: str, folder: Path, design: Design) -> Json:
    kept = folder / f"{design.name}.json"
    if not kept.exists():
        kept.write_text(json.dumps(cost_of(program, folder, design)), encoding="utf-8")
    return dict(json.loads(kept.read_text(encoding="utf-8")))


def fit(kind: str, full: list[Json], quick: list[Json]) -> str:
    """The logic is what the quick estimate's memory leaves of the core. Errors are relative."""
    key = {"area": "area_mm2", "energy": "energy_uJ"}[kind]
    names = list(quick[0]["core"][f"{kind}_terms"])
    terms = np.array([[each["core"][f"{kind}_terms"][name] for name in names] for each in quick])
    cores = 1e6 * np.array([each["core"][key] for each in full])
    rams = 1e6 * np.array([q["parts"]["memory"][key] / q["core"][f"{kind}_scaling"] for q in quick])
    weights = nnls(terms / cores[:, None], 1 - rams / cores)[0]
    label = {"area": "area_um2", "energy": "energy_pJ"}[kind]
    return "".join(f"{label} {name} {w:.4g}\n" for name, w in zip(names, weights, strict=True))


def errors_of(program: str, folder: Path, design: Design) -> list[float]:
    start = time.perf_counter()
    quick = cost_of(program, folder, design, "--quick")
    seconds = time.perf_counter() - start
    full = full_cost(program, folder, design)
    pairs = [(quick, full), (quick["core"], full["core"])]
    errors = [ours[key] / its[key] - 1 for ours, its in pairs for key in ("energy_uJ", "area_mm2")]
    errors.append(quick["latency_ms"] / full["latency_ms"] - 1)
    figures = " | ".join(f"{error:+.1%}" for error in errors)
    print(f"| {design.name} | {full['energy_uJ']:.3g} | {figures} | {seconds:.2f} |")
    return errors


def main(program: str, folder_name: str) -> bool:
    folder = Path(folder_name)
    folder.mkdir(parents=True, exist_ok=True)
    with ThreadPoolExecutor(2) as pool:
        full = list(pool.map(lambda each: full_cost(program, folder, each), FITTED + HELD_OUT))
    quick = [cost_of(program, folder, design, "--quick") for design in FITTED]
    weights = "".join(fit(kind, full[: len(FITTED)], quick) for kind in ("area", "energy"))
    FIT_FILE.write_text(HEADING + weights, encoding="utf-8")
    errors: list[list[float]] = []
    for title, designs in (("Fitted", FITTED), ("Held out", HELD_OUT)):
        print(f"\n| {title} | µJ | Energy | Area | Core's energy | Core's area | Latency | s |")
        errors = [errors_of(program, folder, design) for design in designs]
    names = ("Energy", "Area", "The core's energy alone", "The core's area alone")
    rows = [
        (name, f"{min(column):+.1%}", f"{max(column):+.1%}")
        for name, column in zip(names, np.transpose(errors), strict=False)
    ]
    publish("quick-estimate", ("Quick against full", "Least", "Most"), rows)
    return bool(np.abs(errors).max() <= TOLERANCE)


if __name__ == "__main__":
    sys.exit(0 if main(*sys.argv[1:]) else 1)
