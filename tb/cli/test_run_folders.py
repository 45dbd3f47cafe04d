"""Nothing is lost: runs survive kills, full disks, and one another."""

import fcntl
import os
import random
import resource
import shlex
import shutil
import subprocess
import time
from pathlib import Path

import pytest
from conftest import PROGRAM, contents, invoke, neuristor, refusal, warning
from event_files import write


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


def test_force_replaces_only_what_neuristor_wrote(tiny, run):
    for kind in ("npz", "spice", "rtl"):
        neuristor("export", run, "--to", kind)
    mine = ["notes.txt", "plots/a.png", "rtl/mine.sv", "tiles.npz", ".hidden", "report.html"]
    for name in mine:
        write(run / name, name)
    shutil.move("data", run / "data")
    result = neuristor("train", tiny, "--data", run / "data", "--out", run, "--force")
    assert [(run / name).read_text() for name in mine] == mine
    assert [path.name for path in (run / "rtl").iterdir()] == ["mine.sv"]
    assert not any((run / name).exists() for name in ("chip.cir", "tiles.safetensors"))
    warning(result, "kept", "tiles.npz")
    assert neuristor("eval", run)["accuracy"] == result["accuracy"]["float"]
    assert Path(neuristor("report", run)["path"]).name == "neuristor-report.html"


def test_a_killed_replacement_leaves_the_old_run_and_can_be_resumed(tiny, run):
    longer = [tiny, "--set=train.epochs=300", "--seed=2"]
    before = contents(run)
    command = [PROGRAM, "train", *longer, "--out", run, "--force"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        next(line for line in process.stderr if line.startswith("epoch"))
        process.kill()
    assert {name: (run / name).read_bytes() for name in before} == before
    resumed = invoke("train", *longer, "--out", run, "--resume")
    assert resumed.returncode == 0
    assert "epoch 30 of" not in resumed.stderr
    assert "epoch 30 of" in invoke("train", *longer, "--out=unbroken").stderr
    assert contents(run)["weights.safetensors"] == contents(Path("unbroken"))["weights.safetensors"]


def test_a_run_can_be_made_in_the_working_folder(tiny):
    for options in ([], ["--force"]):
        neuristor("train", tiny, "--out=.", *options)
    assert tiny.exists()
    assert neuristor("eval", ".")["accuracy"] > 0.9


def test_a_run_never_takes_the_name_of_a_users_file(tiny):
    write("results.json", "mine")
    assert "results.json: already exists" in refusal("train", tiny, "--out=.", "--force")
    assert Path("results.json").read_text() == "mine"


def test_names_that_are_not_utf_8_work(tiny):
    folder, data = os.fsdecode(b"r\xe9sultat"), os.fsdecode(b"donn\xe9es")
    Path("data").rename(data)
    done = invoke("run", tiny, "--data", data, "--out", folder, errors="replace")
    assert done.returncode == 0, done.stderr
    assert neuristor("eval", folder, errors="replace")["accuracy"] > 0.9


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
