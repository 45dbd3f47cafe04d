"""Ranks under mpirun, on this machine."""

import json
import os
import shutil
import signal
import subprocess
import time
from pathlib import Path

import pytest
from conftest import PROGRAM, ROOT, TYPICAL, neuristor, settings


def mpirun(ranks, *arguments):
    launcher = ["mpirun", "--oversubscribe", "--allow-run-as-root", "--bind-to", "none"]
    launcher += ["-x", "ASAN_OPTIONS=detect_leaks=0"]  # Open MPI's plugins leak.
    launcher += ["--mca", "btl", "self,vader", "--mca", "pml", "ob1", "-n", ranks]
    return [*map(str, [*launcher, PROGRAM, *arguments]), "--json"]


def on_ranks(ranks, *arguments, status=0):
    result = subprocess.run(mpirun(ranks, *arguments), capture_output=True, text=True, timeout=600)
    assert result.returncode == status, result.stderr
    assert ranks == 1 or status == 2 or f"{ranks} ranks exchanged" in result.stderr
    return json.loads(result.stdout) if result.stdout else result.stderr


def untimed(result):
    return {
        key: value
        for key, value in result.items()
        if key not in ("run", "path", "threads") and "_per_s" not in key
    }


@pytest.mark.parametrize("ranks", [1, 2, 4])
def test_ranks_give_the_results_of_one_process(run, tiny, ranks):
    training = ["train", tiny, *settings("train.batch_size=21", "train.conductance_noise=0.05")]
    alone, shared = neuristor(*training), on_ranks(ranks, *training)
    assert untimed(shared) == untimed(alone)
    assert (
        len(
            {
                Path(result["run"], "checkpoint.safetensors").read_bytes()
                for result in (alone, shared)
            }
        )
        == 1
    )

    for command in (
        ["verify", run, "--first", 2, "--samples", 19],
        ["regress", "--variant", "mif", "--cases", 7],
    ):
        assert untimed(on_ranks(ranks, *command)) == untimed(neuristor(*command))

    sweep = ["sweep", tiny, *TYPICAL, "--chips", 3, "--over", "train.epochs=1,2,1", "--out"]
    assert on_ranks(ranks, *sweep, "shared")["points"] == neuristor(*sweep, "alone")["points"]
    assert json.loads(Path("shared/sweep.json").read_text()) == json.loads(
        Path("alone/sweep.json").read_text()
    )
    assert not list(Path("shared").glob("sweep.rank*"))


def test_the_whole_flow_and_a_mismatch_are_the_same_on_ranks(run, tiny):
    assert (
        on_ranks(2, "run", tiny)["accuracy"]
        == json.loads((run / "results.json").read_text())["accuracy"]
    )
    path = shutil.copytree(ROOT / "rtl", Path("rtl")) / "top/neuristor_tile_port.sv"
    path.write_text(
        path.read_text().replace("may_pass && (row_ready_i || queue_skipped_i)", "may_pass")
    )
    command = ["verify", run, "--rtl", "rtl", "--first", 6]
    assert untimed(on_ranks(3, *command, status=1)) == untimed(neuristor(*command, status=1))


def test_bad_input_ends_every_rank_with_one_message(tiny):
    assert on_ranks(3, "train", tiny, "--set", "train.epoch=1", status=2).count("did you mean") == 1
    assert "did you mean" in on_ranks(2, "sweep", tiny, "--over", "tiles.chips=1", status=2)


def test_ranks_explore_as_one_process_does(tiny):
    fixed = settings("network.input_uA=10", "train.learning_rate=0.02", "train.logit_per_mV=0.2")
    explore = ["explore", tiny, "--budget", "accuracy=0.8", *fixed, "--out"]
    assert on_ranks(3, *explore, "shared")["points"] == neuristor(*explore, "alone")["points"]


def test_a_sweep_whose_rank_is_killed_goes_on_with_nothing_lost(run):
    sweep = ["sweep", run, *TYPICAL, "--chips", 200, "--set", "simulation.steps=400", "--out"]
    with subprocess.Popen(mpirun(2, *sweep, "killed"), stdout=subprocess.DEVNULL) as launcher:
        while launcher.poll() is None and not Path("killed/sweep.rank-1.json").exists():
            time.sleep(0.02)
        time.sleep(0.6)
        ranks = Path(f"/proc/{launcher.pid}/task/{launcher.pid}/children").read_text().split()
        os.kill(int(ranks[-1]), signal.SIGKILL)
    assert launcher.returncode != 0
    kept = [
        len(json.loads(file.read_text())["accuracies"])
        for file in Path("killed").glob("sweep*.json")
    ]
    assert len(kept) == 2
    assert min(kept) > 0

    resumed = on_ranks(3, *sweep, "killed")
    assert (resumed["resumed"], resumed["measured"]) == (sum(kept), 200 - sum(kept))
    assert resumed["points"] == neuristor(*sweep, "unbroken")["points"]
