"""Killed at random moments, each command leaves a folder that opens and ends as an unbroken one."""

import json
import random
import shutil
import subprocess
import time
from pathlib import Path

import pytest
from conftest import PROGRAM, TYPICAL, contents, invoke, neuristor, settings

KILLS = 25  # Of each of the four commands.


def lasting(result):
    """Without what says how much was left to do, or how long it took."""
    passing = ("measured", "resumed")
    return {key: part for key, part in result.items() if key not in passing and "_per_s" not in key}


def kill_often(command, reset, check):
    """Kills that come too late do not count."""
    reset()
    start_s = time.monotonic()
    unbroken = neuristor(*command)
    span_s = time.monotonic() - start_s
    whole = contents(Path("out"))
    moments, kills = random.Random(1), 0
    while kills < KILLS:
        reset()
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        with subprocess.Popen([PROGRAM, *map(str, command)], **quiet) as process:
            try:
                assert process.wait(moments.uniform(0, span_s)) == 0
                span_s *= 0.9
                continue
            except subprocess.TimeoutExpired:
                process.kill()
        kills += 1
        check()
        assert lasting(neuristor(*command)) == lasting(unbroken)
        after = contents(Path("out"))
        assert after.keys() == whole.keys()
        timed = {"results.json", "learning.safetensors"}
        assert all(after[name] == whole[name] for name in whole.keys() - timed)


def remove():
    shutil.rmtree("out", ignore_errors=True)


def opens_or_says_how_to_go_on():
    done = invoke("eval", "out", "--samples=1")
    causes = ("no such run folder", "holds no run yet", "--resume")
    assert done.returncode == 0 or any(cause in done.stderr for cause in causes), done.stderr


def test_training(tiny):
    often = settings("train.checkpoint_batches=9", "train.epochs=2")
    kill_often(["train", tiny, *often, "--out=out", "--resume"], remove, opens_or_says_how_to_go_on)


def test_learning(online):
    often = settings("learn.checkpoint_samples=20", "learn.epochs=1", "learn.level=fixed")
    command = ["learn", online, *often, "--out=out", "--resume"]
    kill_often(command, remove, opens_or_says_how_to_go_on)


@pytest.fixture
def trained(tiny):
    neuristor("train", tiny, "--out=trained")
    neuristor("map", "trained")
    return "trained"


def test_mapping(trained):
    def copy():
        remove()
        shutil.copytree(trained, "out")

    kill_often(["map", "out", *TYPICAL], copy, lambda: neuristor("eval", "out", "--level=fixed"))


def test_sweeps(trained):
    def is_whole():
        for file in Path().glob("out/*.json"):
            json.loads(file.read_text())

    command = ["sweep", trained, *TYPICAL, "--chips=12", "--over=wires.row_ohm=1,9", "--out=out"]
    kill_often(command, remove, is_whole)


def together(count, *arguments, **options):
    """Each process's exit status, standard output and standard error."""
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True, **options}
    command = [PROGRAM, *map(str, arguments), "--json"]
    processes = [subprocess.Popen(command, **pipes) for _ in range(count)]
    outputs = [process.communicate() for process in processes]
    return [(process.returncode, *texts) for process, texts in zip(processes, outputs, strict=True)]


@pytest.mark.parametrize("option", ["--resume", "--force"])
def test_processes_that_race_for_one_run_leave_it_whole(tiny, option):
    neuristor("train", tiny, "--out=alone")
    for _ in range(5):
        remove()
        outcomes = together(3, "train", tiny, "--out=out", option)
        assert 0 in [status for status, _, _ in outcomes]
        for status, _, message in outcomes:
            assert status == 0 or "another process" in message or "already" in message, message
        for name in ("weights.safetensors", "checkpoint.safetensors"):
            assert Path("out", name).read_bytes() == Path("alone", name).read_bytes()


def test_processes_that_start_together_each_get_a_folder(tiny):
    runs = [json.loads(output)["run"] for _, output, _ in together(3, "train", tiny)]
    assert sorted(runs) == ["runs/tiny", "runs/tiny-2", "runs/tiny-3"]


def test_processes_that_share_a_new_cache_build_the_rtl_once(trained, monkeypatch):
    monkeypatch.setenv("NEURISTOR_CACHE", "cache")
    outcomes = together(3, "verify", trained, "--samples=2")
    assert [json.loads(output)["mismatches"] for _, output, _ in outcomes] == [0, 0, 0]
    assert sum("compiling" in message for _, _, message in outcomes) == 1
