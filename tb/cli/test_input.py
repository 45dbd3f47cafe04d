"""Files and flags as people really give them, good and bad."""

import gzip
import shutil
from pathlib import Path

import numpy as np
import pytest
from conftest import idx_bytes, neuristor, refusal

IMAGES = "train-images-idx3-ubyte"


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--set train.epohcs=1", "unknown key train.epohcs; did you mean train.epochs?"),
        ("--set train.epochs=-1", "train.epochs is -1, expected a whole number from 0"),
        ("--set neuron.integrator=forward_euler", "unstable settings: forward Euler needs"),
        ("--set simulation.step_us=2000", "unstable settings"),
        ("--set network.layers=15,4", "15 inputs, but the images have 4 x 4 = 16 pixels"),
        ("--set network.layers=16,3", "3 outputs, but the data has the label 3"),
        ("--set network.layers=16", "expected the number of inputs and 1 to 64 layer sizes"),
        ("--set network.layers=16,60000,60000,4", "the limit is 50000000"),
        ("--set tiles.g_min_uS=500", "must be below tiles.g_max_uS"),
        ("--set neuron.e_reset_mV=900", "raise fixed.v_int_bits"),
        ("--data nowhere", "nowhere: no such folder or archive"),
        ("--data tiny.toml", "cannot read as a zip or tar archive"),
        ("--samples 0", "--samples is 0, expected all or a whole number"),
        ("--seed -1", "seed is -1"),
        ("--threads 0", "--threads"),
        ("--resmue", "unknown option --resmue; did you mean --resume?"),
    ],
)
def test_bad_options_are_refused_before_anything_is_written(tiny, options, message):
    assert message in refusal("run", tiny, *options.split())
    assert not Path("runs").exists()


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("", "name a command"),
        ("verfy x", "did you mean verify?"),
        ("run quikstart", "did you mean quickstart?"),
        ("run absent.toml", "absent.toml: no such experiment file"),
        ("eval absent", "absent: no such run folder"),
        ("eval data", "data: not a run folder"),
        ("neuron --alpha-uA nan", "--alpha-uA"),
        ("neuron --alpha-uA 1 --level fxed", "expected one of: float, crossbar, fixed, rtl"),
    ],
)
def test_bad_commands_name_their_cause(tiny, command, message):
    assert message in refusal(*command.split())


def test_a_trained_run_refuses_what_it_cannot_do(run):
    assert "train.epochs cannot change" in refusal("eval", run, "--set", "train.epochs=9")
    assert "the test set has 50 images" in refusal("verify", run, "--first", 50)
    assert "must end in .vcd or .fst" in refusal("verify", run, "--waves", "waves.txt")


def flip_checksum(packed):
    return packed[:-6] + bytes([packed[-6] ^ 1]) + packed[-5:]


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda plain: plain[:1000], "truncated: the header promises 6400 bytes of data"),
        (lambda plain: gzip.compress(plain)[:1000], "truncated: the gzip stream ends early"),
        (lambda plain: gzip.compress(plain)[:-4], "truncated: the gzip stream ends early"),
        (lambda plain: flip_checksum(gzip.compress(plain)), "damaged gzip stream"),
        (lambda plain: b"", "truncated"),
        (lambda plain: idx_bytes(np.zeros((399, 4, 4))), "has 399 images, but"),
    ],
)
def test_a_damaged_data_file_is_named(tiny, damage, message):
    path = Path("data", IMAGES)
    path.write_bytes(damage(path.read_bytes()))
    refused = refusal("train", tiny)
    assert IMAGES in refused
    assert message in refused


@pytest.mark.parametrize(
    "rename",
    [
        lambda name: f"{name}.gz",
        lambda name: name.replace("-idx", ".idx").upper(),
        lambda name: f"Données/数据/{name}",
        lambda name: f"{name}/{name}",
        lambda name: f"emnist-digits-{name}".replace("t10k", "test"),
    ],
)
@pytest.mark.parametrize("archive", [None, "zip", "xztar"])
def test_every_layout_of_a_data_set_reads_the_same(tiny, rename, archive):
    for index, source in enumerate(sorted(Path("data").iterdir())):
        target = Path("copy", rename(source.name))
        target.parent.mkdir(parents=True, exist_ok=True)
        target.write_bytes(gzip.compress(source.read_bytes()) if index % 2 else source.read_bytes())
    data = shutil.make_archive("packed", archive, "copy") if archive else "copy"
    assert neuristor("train", tiny, "--data", data)["epochs"] == neuristor("train", tiny)["epochs"]


def test_two_data_sets_in_one_folder_are_not_mixed(tiny):
    Path("data", f"other-{IMAGES}").write_bytes(idx_bytes(np.zeros((400, 4, 4))))
    assert "name a folder that holds one data set" in refusal("train", tiny)
