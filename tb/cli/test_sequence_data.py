"""Sounds, and arrays with a time axis, as people keep them."""

import os
import shutil
from pathlib import Path

import h5py
import nir
import numpy as np
import pytest
from conftest import neuristor, refusal, settings, warning
from event_files import write
from nir_graphs import chain
from scipy import signal
from sequence_files import (
    SEQUENCE_EXPERIMENT,
    cells,
    chirp,
    latch,
    mat_bytes,
    wav_bytes,
    write_chirps,
)

pytestmark = pytest.mark.usefixtures("own_folder")
X, Y = latch(10, steps=12)
X += np.random.default_rng(1).uniform(-0.1, 0, X.shape).astype("f4")
LENGTHS = np.arange(10) + 3


def train(data, *options, out="run"):
    write("e.toml", SEQUENCE_EXPERIMENT)
    return neuristor("train", "e.toml", "--data", data, "--out", out, *options)


def splits(place):
    return {
        name: part["samples_by_label"] for name, part in neuristor("data", place)["splits"].items()
    }


def test_the_bands_are_those_of_a_mel_filter_bank_on_scipys_spectrogram():
    """A graph that only passes its inputs on shows them, step by step, as the loudest band."""
    sound = np.random.default_rng(1).normal(0, 0.1, 8000).astype("f4")
    write("noise.wav", wav_bytes(sound))
    nir.write("wire.nir", chain([32], nir.Linear(np.eye(32))))
    neuristor("import", "wire.nir", "--out=run", "--set=simulation.streaming=true")
    loudest = neuristor("eval", "run", "--input=noise.wav")["classes"]

    hertz, _, spectra = signal.stft(sound, 8000, "hann", 256, 128, padded=False)
    edges = 700 * (10 ** (np.linspace(0, 2595 * np.log10(1 + 4000 / 700), 34) / 2595) - 1)
    triangles = np.array(
        [np.interp(hertz, edges[band : band + 3], [0, 1, 0]) for band in range(32)]
    )
    power = triangles @ np.abs(spectra) ** 2
    assert len(set(loudest)) > 8
    assert power[loudest, np.arange(63)] == pytest.approx(power.max(0), rel=0.02)


def test_sounds_of_any_rate_and_format_get_their_class():
    write_chirps("sounds", 30)
    result = train("sounds", *settings("train.loss=sample", "train.epochs=10", "audio.bands=16"))
    assert (result["accuracy"]["float"], result["samples"], result["warnings"]) == (1, 12, [])
    for name in ("down", "up"):
        fast = chirp(name, 100, 44_100)
        write(f"new/{name} float.wav", wav_bytes(fast, 44_100))
        write(
            f"new/{name} quiet stereo.WAV",
            wav_bytes(np.int16(np.c_[fast, 0 * fast] * 3000), 44_100),
        )
        write(f"new/{name} wide.wav", wav_bytes(np.int32(chirp(name, 101, 16_000) * 2**31), 16_000))
    answers = neuristor("eval", "run", "--input=new")
    assert answers["labels"] == [Path(file).name.split()[0] for file in answers["files"]]
    assert len(answers["labels"]) == 6
    write("slow.wav", wav_bytes(chirp("up", 1, 4000), 4000))
    warning(neuristor("eval", "run", "--input=slow.wav"), "slow.wav", "audio.highest_Hz")

    shutil.make_archive("again", "zip", "sounds")
    assert neuristor("eval", "run", "--data=again.zip")["samples"] == 12
    write_chirps("more", 31)
    warning(neuristor("eval", "run", "--data=more"), "left 48 of 62", "training samples")


def test_names_and_lists_give_the_labels_and_the_split():
    write_chirps("folders", 3, "Train/{name}/{index}.wav")
    write("folders/test/up/0.wav", wav_bytes(chirp("up", 9)))
    assert splits("folders") == {"train": [3, 3], "test": [0, 1]}

    write_chirps("listed", 4)
    write("listed/testing_list.txt", "down\\1.wav\r\ndown/2.wav\r\nup/0.wav\r\n")
    write("listed/_background_noise_/hum.wav", wav_bytes(chirp("up", 9)))
    assert splits("listed") == {"train": [2, 3], "test": [2, 1]}
    warning(neuristor("data", "listed"), "hum.wav")

    for index in range(14):
        write(f"digits/{index % 2}_ann_{index // 2}.wav", wav_bytes(chirp("up", index)))
    shutil.make_archive("packed/digits", "xztar", "digits")
    assert splits("digits") == splits("packed") == {"train": [2, 2], "test": [5, 5]}

    write_chirps("named", 5, "{name}_{index}.wav")
    assert neuristor("data", "named")["class_names"] == ["down", "up"]
    assert sum(splits("named")["test"]) == 2


def test_faulty_sounds_are_named():
    write_chirps("sounds", 3)
    whole = wav_bytes(chirp("up", 9))
    write("sounds/up/cut.wav", whole[:2000])
    write("sounds/up/quiet.wav", wav_bytes(np.zeros(500, "i2")))
    result = neuristor("data", "sounds")
    warning(result, "cut.wav", "ends before")
    warning(result, "quiet.wav", "silence")
    for contents, words in (
        (b"text", "cannot read"),
        (wav_bytes(np.zeros(0, "i2")), "no sound"),
        (wav_bytes(np.float32([np.nan])), "finite"),
    ):
        write("sounds/up/bad.wav", contents)
        message = refusal("data", "sounds")
        assert "bad.wav" in message
        assert words in message
    write("bare/one.wav", whole)
    assert "LABEL_one.wav" in refusal("data", "bare")


def write_mat_7_3(path, **arrays):
    """An HDF5 file, with its axes reversed, behind MATLAB's header."""
    with h5py.File(path, "w", userblock_size=512) as file:
        for name, array in arrays.items():
            file.create_dataset(name, data=np.float64(array).T).attrs["MATLAB_class"] = np.array(
                "double", "S7"
            )
    with Path(path).open("r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM")


def test_every_form_of_the_same_sequences_trains_the_same_weights():
    padded = np.where(np.arange(12)[:, None] < LENGTHS[:, None, None], X, np.nan)
    own = [[row[:length] for row, length in zip(part, LENGTHS, strict=True)] for part in (X, Y)]
    np.savez("lengths.npz", x=X, y=Y, lengths=LENGTHS)
    np.savez("padded.npz", X=np.asfortranarray(padded), labels=np.eye(3)[Y])
    write("plain.mat", mat_bytes(x=X, y=np.eye(3, dtype=bool)[Y], lengths=LENGTHS))
    write("cells.mat", mat_bytes(x=cells(own[0]), y=cells(own[1])))
    write("toolbox.mat", mat_bytes(x=cells([part.T for part in own[0]]), y=cells(own[1])))
    write_mat_7_3("new.mat", x=padded, y=Y)
    weights = set()
    for path in (*Path().glob("*.npz"), *Path().glob("*.mat")):
        train(path, "--set=train.epochs=2", "--force")
        weights.add(Path("run/weights.safetensors").read_bytes())
    assert len(weights) == 1
    described = neuristor("data", "cells.mat")
    assert (described["fewest_steps"], described["most_steps"], described["inputs"]) == (3, 12, 3)
    assert described["steps_by_label"] == np.bincount(np.concatenate(own[1])).tolist()


@pytest.mark.parametrize("as_stored", [np.array, cells])
def test_labels_in_a_mat_file_stay_text(as_stored):
    names = as_stored(["géhen", "sit"] * 5)
    write("d.mat", mat_bytes(XTrain=X[:6], YTrain=names[:6], XTest=X[6:], YTest=names[6:], t=1))
    result = neuristor("data", "d.mat")
    assert (result["class_names"], result["splits"]["test"]["samples"]) == (["géhen", "sit"], 4)
    warning(result, "and not t;")
    assert neuristor("data", "d.mat", "--set=data.ignored_columns=t")["warnings"] == []


def test_one_hot_labels_as_wide_as_the_steps_are_in_doubt():
    write("d.mat", mat_bytes(x=X, y=np.eye(3)[Y[:, 0]]))
    assert "steps_by_label" not in neuristor("data", "d.mat")
    write("d.mat", mat_bytes(x=X[:, :3], y=np.eye(3)[Y[:, 0]]))
    warning(neuristor("data", "d.mat"), "may be one-hot")


def test_measurements_in_any_unit_reach_the_same_inputs():
    np.savez("volts.npz", x=8 * X, y=Y)
    np.savez("counts.npz", x=8 * X * [1024, 1, 1 / 64] + [512, 0, 0], y=Y)
    losses = [
        train(name, "--set=train.epochs=1", "--force")["epochs"][0]["loss"]
        for name in ("volts.npz", "counts.npz")
    ]
    assert losses[0] == pytest.approx(losses[1], rel=1e-3)


GAPPED = X.copy()
GAPPED[2, 5, 1] = np.nan


@pytest.mark.parametrize(
    ("arrays", "words"),
    [
        ({"x": GAPPED, "y": Y}, "x[2]: channel 1 of step 5 is nan"),
        ({"x": X, "y": Y[:9]}, "a label for each sample, or for each step"),
        ({"x": X, "y": Y + 0.5}, "expected a class from 0 to 255"),
        ({"x": X, "y": np.ones((10, 12, 3))}, "not one-hot"),
        ({"x": X, "y": Y, "lengths": LENGTHS + 1}, "x[9]: has the length 13"),
        ({"x": X, "y": 0 * Y - 1}, "no step has a label"),
        ({"x": X * 1j, "y": Y}, "not real numbers"),
        ({"x": X}, "no labels beside it"),
        ({"signal": X}, "has the arrays signal"),
    ],
)
def test_arrays_that_are_no_labelled_sequences_are_refused(arrays, words):
    write("d.mat", mat_bytes(**arrays))
    assert words in refusal("data", "d.mat")


def test_a_mat_file_that_is_cut_short_is_refused():
    whole = mat_bytes(y=Y, x=X)
    for size in (0, 100, len(whole) // 2, len(whole) - 40):
        write("d.mat", whole[:size])
        assert "cannot read as a MAT file" in refusal("data", "d.mat")


def test_an_experiment_of_images_names_the_way_out():
    write_chirps("sounds", 2)
    write("d.mat", mat_bytes(x=X, y=Y))
    np.savez("d.npz", x=X, y=Y)
    for place in ("sounds", "d.mat", "d.npz"):
        assert "data.kind=sequences" in refusal("train", "quickstart", "--data", place)


@pytest.mark.skipif(
    "NEURISTOR_TEST_DATA" not in os.environ, reason="NEURISTOR_TEST_DATA is not set"
)
@pytest.mark.parametrize(
    ("experiment", "folder", "samples", "least"),
    [
        ("ecg", "ecg", 141, 0.7),
        ("spoken-digits", "spoken-digits", 300, 0.6),
        ("spoken-digits-lif", "spoken-digits", 300, 0.6),
    ],
)
def test_the_bundled_experiments_learn_their_real_data(experiment, folder, samples, least):
    data = Path(os.environ["NEURISTOR_TEST_DATA"], folder)
    result = neuristor("train", experiment, "--data", data, "--set=train.epochs=4", "--out=run")
    assert (result["samples"], result["warnings"]) == (samples, [])
    assert neuristor("eval", "run", "--level=crossbar")["accuracy"] > least
