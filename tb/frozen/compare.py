"""Shows every result in which two builds of the program differ: compare.py OLD NEW FOLDER.

Each bundled experiment runs at a small size, through every command and level that it has. The new
build may add JSON keys and files. It also opens the runs that the old build stored. The old build's
results stay in FOLDER, and are used again.
"""

import hashlib
import json
import os
import shutil
import subprocess
import sys
import tomllib
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import nir
import numpy as np

ROOT = Path(__file__).parents[2]
sys.path.insert(0, str(ROOT / "tb/cli"))
from event_files import make_class_folders, make_gesture_folder, striped_samples  # noqa: E402
from nir_graphs import chain, lif  # noqa: E402

FASHION = "/usr/share/datasets/fashion-mnist"
LEVELS = ("float", "crossbar", "fixed")
UNSTEADY = ("_per_s", "learning_s", "elapsed_s", "threads")
EXPERIMENTS = {path.stem: path for path in sorted((ROOT / "sim/experiments").glob("*.toml"))}


def write_inputs(folder):
    make_class_folders(folder / "n-mnist", striped_samples(24), striped_samples(12, seed=2))
    trials = {name: list(striped_samples(10)) for name in ("user01_led", "user24_led")}
    make_gesture_folder(folder / "dvs-gesture", trials)
    weights = np.random.default_rng(1).normal(0, 0.3, (12, 784))
    hidden = (nir.Linear(weights), lif(12), nir.Affine(weights[:10, :12], weights[0, :10]))
    leaky = nir.LI(tau=np.full(10, 1e-3), r=np.ones(10), v_leak=np.zeros(10))
    nir.write(folder / "spiking.nir", chain([784], *hidden, lif(10)))
    nir.write(folder / "leaky.nir", chain([784], *hidden, leaky))
    np.save(folder / "steps.npy", np.random.default_rng(2).random((2, 10, 784)))
    for name, path in EXPERIMENTS.items():
        settings = tomllib.loads(path.read_text())
        if settings["data"].get("kind") == "sequences":
            layers = settings["network"]["layers"]
            write_sequences(folder / f"{name}.npz", layers[0], layers[-1])


def write_sequences(path, inputs, classes):
    labels = np.arange(60) % classes
    steps = np.random.default_rng(3).random((60, 20, inputs)) + labels[:, None, None] / classes
    np.savez(path, x=steps, y=labels)


def making_of(name, inputs):
    """The commands that each make a run."""
    small = ["--set=cost.gate_cycles=0", "--set=verify.samples=1", "--set=cost.samples=2"]
    if name not in EXPERIMENTS:
        return [["import", inputs / name, "--data", FASHION, "--set=simulation.steps=20", *small]]
    settings = tomllib.loads(EXPERIMENTS[name].read_text())
    data, learn = settings["data"], settings.get("learn", {})
    run = ["run", name, "--samples=16" if "rule" in learn else "--samples=48"]
    if data.get("kind") == "sequences":
        run += ["--data", inputs / f"{name}.npz", "--set=data.ignored_columns=[]"]
    elif "name" in data:
        run += ["--data", inputs / data["name"] if data.get("kind") == "events" else FASHION]
    run += ["--set=learn.epochs=1"] if learn else []
    if "rule" in learn:
        return [[*run, f"--set=learn.level={level}"] for level in LEVELS[:2]]
    if not learn:
        return [[*run, *small, "--set=train.epochs=1"]]
    is_trained = "train" in settings
    run += [*small, "--set=learn.lockstep_samples=0", *["--set=train.epochs=1"] * is_trained]
    return [[*run, f"--set=learn.level={level}"] for level in LEVELS[is_trained:]]


def uses_of(name, inputs):
    uses = [["eval", "--samples=12", f"--level={level}"] for level in LEVELS]
    if name not in EXPERIMENTS:
        uses += [["eval", "--input", inputs / "steps.npy", f"--level={at}"] for at in LEVELS]
    uses += [["export", f"--to={to}", "--force"] for to in ("npz", "nir", "rtl")]
    uses += [["sweep", "--samples=12", "--over=device.read_noise=0,0.1", "--out=sweep"]]
    return [*uses, ["verify", "--samples=1"], ["cost"], ["report", "--samples=4"]]


def answer(program, command, folder):
    done = subprocess.run(
        [program, *command, "--json", "--threads=1"], cwd=folder, capture_output=True, text=True
    )
    return json.loads(done.stdout) if done.stdout else {"refusal": done.stderr.splitlines()[-1]}


def stored(run):
    """A checksum of each tensor file and export, and the report's data."""
    names = ("*.safetensors", "*.mem", "*.npz", "*.svg", "neuristor_config.svh")
    found = {
        str(path.relative_to(run)): hashlib.sha256(path.read_bytes()).hexdigest()
        for pattern in names
        for path in run.rglob(pattern)
        if path.name != "learning.safetensors"  # It holds a time.
    }
    if (page := run / "report.html").exists():
        text = page.read_text()
        start = text.index('{"name":"run"')
        found["report"] = json.JSONDecoder().raw_decode(text, start)[0]
        del found["report"]["settings"]
    return found


def use(program, name, inputs, folder):
    results = {
        " ".join(map(str, command)): answer(program, [command[0], "run", *command[1:]], folder)
        for command in uses_of(name, inputs)
    }
    return results | {"files": stored(folder / "run")}


def measure(program, name, inputs, folder):
    results = {}
    for index, command in enumerate(making_of(name, inputs)):
        (place := folder / name / str(index)).mkdir(parents=True)
        made = answer(program, [*command, "--out=run"], place)
        assert "refusal" not in made, (command, made)
        shutil.copytree(place / "run", place / "as-made/run")
        results[str(index)] = {"made": made} | use(program, name, inputs, place)
    return results


def differences(old, new, place=""):
    if isinstance(old, dict) and isinstance(new, dict):
        for key, value in old.items():
            if not key.endswith(UNSTEADY):
                yield from differences(value, new.get(key, "absent"), f"{place}/{key}")
    elif isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        for index, pair in enumerate(zip(old, new, strict=True)):
            yield from differences(*pair, f"{place}/{index}")
    elif old != new:
        yield f"{place}: {str(old)[:150]} -> {str(new)[:150]}"


def compare(name, old_program, new_program, folder):
    inputs, kept = folder / "inputs", folder / f"{name}.json"
    if not kept.exists():
        shutil.rmtree(folder / "old" / name, ignore_errors=True)
        kept.write_text(json.dumps(measure(old_program, name, inputs, folder / "old")))
    old = json.loads(kept.read_text())
    if old_program == new_program:
        return []
    found = list(differences(old, measure(new_program, name, inputs, folder / "new"), name))
    last = max(old)
    opened = folder / "new" / name / "opened"
    shutil.copytree(folder / "old" / name / last / "as-made", opened)
    del old[last]["made"]
    return found + list(
        differences(old[last], use(new_program, name, inputs, opened), f"old {name}")
    )


def main(old_program, new_program, folder):
    if not (folder / "inputs").exists():
        write_inputs(folder / "inputs")
    shutil.rmtree(folder / "new", ignore_errors=True)
    names = [*EXPERIMENTS, "spiking.nir", "leaky.nir"]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        found = pool.map(lambda name: compare(name, old_program, new_program, folder), names)
        lines = [line for each in found for line in each]
    print(*lines, f"{len(names)} experiments, {len(lines)} differences", sep="\n")
    return 1 if lines else 0


if __name__ == "__main__":
    sys.exit(main(*(Path(argument).absolute() for argument in sys.argv[1:])))
