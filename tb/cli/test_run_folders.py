"""Nothing is lost: runs survive kills, full disks, and one another."""

import fcntl
import os
import random
import resource
import shlex
import subprocess
import time
from pathlib import Path

import pytest
from conftest import PROGRAM, contents, neuristor, refusal


def test_training_killed_again_and_again_ends_with_the_same_bits(tiny):
    train = ["train", tiny, "--set", "train.epochs=100", "--set", "train.checkpoint_batches=7"]
    unbroken = neuristor(*train, "--out", "unbroken")
    checkpoint = Path("killed/checkpoint.safetensors")

    def saved():
        return checkpoint.read_bytes() if checkpoint.exists() else None

    moments = random.Random(1)
    for threads in "121212":
        before = saved()
        command = [PROGRAM, *train, "--out", "killed", "--resume", "--threads", threads]
        with subprocess.Popen(command, stderr=subprocess.DEVNULL) as process:
            while saved() == before and process.poll() is None:
                time.sleep(0.001)
            time.sleep(moments.uniform(0, 0.01))
            process.kill()
    assert "training has not finished" in refusal("eval", "killed")

    assert neuristor("train", "killed", "--resume")["epochs"] == unbroken["epochs"]
    assert contents(Path("killed")).keys() == contents(Path("unbroken")).keys()
    for name in ("weights.safetensors", "checkpoint.safetensors"):
        assert Path("killed", name).read_bytes() == Path("unbroken", name).read_bytes()


def test_resume_refuses_other_settings_and_other_data(tiny, run):
    resume = ["train", tiny, "--out", run, "--resume"]
    assert "began with train.epochs=4" in refusal(*resume, "--set", "train.epochs=5")
    images = Path("data/train-images-idx3-ubyte")
    images.write_bytes(images.read_bytes()[:-1000] + bytes(1000))
    assert "other training data" in refusal(*resume)


def test_a_run_is_replaced_only_when_asked(tiny, run):
    before = contents(run)
    assert "--force" in refusal("train", tiny, "--out", run)
    assert "neither a run nor an empty folder" in refusal("train", tiny, "--out", "data", "--force")
    assert contents(run) == before
    neighbours = set(Path().iterdir())
    assert neuristor("train", tiny, "--out", run, "--force", "--seed", 2)["run"] == str(run)
    assert contents(run)["weights.safetensors"] != before["weights.safetensors"]
    assert set(Path().iterdir()) == neighbours


def test_without_out_each_run_gets_a_new_folder_and_resume_takes_the_last(tiny):
    assert [neuristor("train", tiny)["run"] for _ in range(2)] == ["runs/tiny", "runs/tiny-2"]
    assert neuristor("train", tiny, "--resume")["run"] == "runs/tiny-2"


def test_two_processes_cannot_write_one_run(run):
    lock = os.open(run, os.O_RDONLY)
    fcntl.flock(lock, fcntl.LOCK_EX)
    assert "another process is writing" in refusal("map", run)
    assert neuristor("eval", run)["accuracy"] > 0.9
    os.close(lock)


def test_failed_writes_leave_the_run_whole(tiny, run):
    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (500, 500))

    before = contents(run)
    for command in (["map", run, "--seed", 2], ["train", tiny, "--out", run, "--force"]):
        assert "cannot write: File too large" in refusal(*command, preexec_fn=limit)
        assert contents(run) == before


def test_a_full_disk_is_named_and_leaves_the_run_whole(run):
    private = ["unshare", "--map-root-user", "--mount"]
    Path("disk").mkdir()
    (run / "report.html").unlink()  # It would not fit.
    mount = "mount -t tmpfs -o size=100k tmpfs disk"
    if subprocess.run([*private, "sh", "-c", mount], capture_output=True).returncode != 0:
        pytest.skip("this user may not mount a small file system")
    program, source = shlex.quote(str(PROGRAM)), shlex.quote(str(run))
    script = f"""{mount}; cp -r {source} disk/run; cat /dev/zero >disk/filler 2>/dev/null
        {program} map disk/run --seed 2; echo $?
        {program} train tiny.toml --out disk/run --force; echo $?
        diff -r {source} disk/run; echo $?"""
    result = subprocess.run([*private, "sh", "-c", script], capture_output=True, text=True)
    assert result.stdout.split() == ["2", "2", "0"]
    assert result.stderr.count("No space left on device") == 2


def test_a_newer_format_is_refused_by_its_version(run):
    manifest = run / "run.json"
    manifest.write_text(manifest.read_text().replace('"format_version": 1', '"format_version": 99'))
    assert "format version 99" in refusal("eval", run)


@pytest.mark.parametrize("name", ["run.json", "weights.safetensors", "tiles.safetensors"])
def test_a_damaged_file_is_named(run, name):
    (run / name).write_bytes((run / name).read_bytes()[:-9])
    assert name in refusal("eval", run, "--level", "fixed")
