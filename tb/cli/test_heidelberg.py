"""Data sets in the HDF5 layout of SHD and SSC, and networks on a row of channels."""

import gzip
import io
import random
import shutil
from pathlib import Path

import h5py
import nir
import numpy as np
import pytest
from conftest import invoke, neuristor, refusal, settings, warning
from event_files import heidelberg_bytes, make_class_folders, spoken_samples, striped_samples, write
from nir_graphs import chain
from samples import zipped

EXPERIMENT = """
data = { kind = "events", path = "shd" }
events = { bin_ms = 200, pool = 35, full_count = 16 }
network = { layers = [20, 9, 4], input_uA = 10, coupling_mS = 0.05 }
simulation = { steps = 40, step_us = 50, inject_every_steps = 10 }
train = { epochs = 12, batch_size = 12, learning_rate = 0.03, shift_pixels = 1 }
"""
ONLINE = """
data = { kind = "events", path = "shd" }
events = { bin_ms = 80, pool = 10 }
network.layers = [70, 24, 24]
neuron.kind = "threshold"
threshold = { classes = 4, tau_p_ms = 160, tau_q_ms = 80, full_rate_hz = 25, burn_in_ms = 160 }
simulation.steps = 10
learn = { epochs = 3, level = "float" }
"""
TRAIN, TEST = list(spoken_samples(80)), list(spoken_samples(60, seed=2))
FILES = {"shd_train.h5": heidelberg_bytes(TRAIN), "shd_test.h5": heidelberg_bytes(TEST)}
TWO = [(0, [0.01, 0.02, 0.5], [3, 699, 10]), (1, [0.1], [5])]


@pytest.fixture(autouse=True)
def experiment(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, contents in FILES.items():
        write(f"shd/{name}", contents)
    write("shd.toml", EXPERIMENT)


def training(*options):
    """Figures that change with any event's bin, or with the order of the samples."""
    result = neuristor("train", "shd.toml", "--set=train.epochs=2", *options)
    return result["epochs"], result["accuracy"]


@pytest.mark.parametrize("time_type", ["f2", "f4", "f8"])
@pytest.mark.parametrize("storage", [{}, {"compression": "gzip"}, {"compression": "lzf"}])
def test_a_lone_file_is_shown_whole(time_type, storage):
    keys = np.array([b"zero", b"eins"])
    result = neuristor("data", write("a.h5", heidelberg_bytes(TWO, time_type, keys, **storage)))
    expected = {"samples": 2, "events": 4, "width": 700, "height": 1, "inputs": 700}
    expected |= {"duration_us": 500_000, "class_names": ["zero", "eins"], "warnings": []}
    assert {key: result[key] for key in expected} == expected


@pytest.mark.parametrize("time_type", ["f2", "f4"])
def test_a_graph_sees_the_spikes_that_are_in_its_bins(time_type):
    """It copies its input, so that its class is the busiest run of 8 channels in 300 ms."""
    times = [0.1, 0.2, 0.2998, 0.3001, 0.4, 0.5]
    samples = [(0, times, [7, 8 * run, 8 * run + 3, 0, 0, 0]) for run in (1, 40, 87)]
    write("shd_test.h5", heidelberg_bytes(samples, time_type))
    nir.write("copy.nir", chain([88], nir.Linear(np.eye(88))))
    options = settings("events.pool=8", "events.bin_ms=100", "simulation.steps=3")
    neuristor("import", "copy.nir", "--out", "run", "--data", "shd_test.h5", *options)
    assert neuristor("eval", "run")["classes"] == [1, 40, 87]


def with_shuffled_labels():
    labels = np.random.default_rng(1).permutation([sample[0] for sample in TRAIN])
    shuffled = [(label, *sample[1:]) for label, sample in zip(labels, TRAIN, strict=True)]
    write("control/shd_train.h5", heidelberg_bytes(shuffled))
    return write("control/shd_test.h5", FILES["shd_test.h5"]).parent


def test_memprop_learns_the_classes_but_not_from_shuffled_labels():
    result = neuristor("train", "shd.toml", "--out", "run", "--threads", 1)
    assert (result["samples"], result["warnings"]) == (60, [])
    assert result["accuracy"]["float"] > 0.9
    assert neuristor("train", "shd.toml", "--threads", 2)["epochs"] == result["epochs"]
    control = neuristor("train", "shd.toml", "--data", with_shuffled_labels())
    assert control["accuracy"]["float"] < 0.5
    write("more_test.h5.gz", gzip.compress(heidelberg_bytes(list(spoken_samples(24, seed=3)))))
    unseen = neuristor("eval", "run", "--data", "more_test.h5.gz", "--level", "crossbar")
    assert unseen["samples"] == 24
    assert unseen["accuracy"] > 0.9


def test_threshold_neurons_learn_the_classes_but_not_from_shuffled_labels():
    path = write("online.toml", ONLINE)
    assert neuristor("learn", path)["accuracy"] > 0.9
    assert neuristor("learn", path, "--data", with_shuffled_labels())["accuracy"] < 0.5
    assert "1 x 1 x 700 = 700" in refusal("learn", path, "--set=events.pool=1")


PACKINGS = {
    "gzipped": {f"{name}.gz": gzip.compress(file) for name, file in FILES.items()},
    "both": FILES | {f"{name}.gz": gzip.compress(file) for name, file in FILES.items()},
    "zipped": {f"{name}.zip": zipped({name: file}) for name, file in FILES.items()},
    "half unpacked": {"shd_train.h5": FILES["shd_train.h5"], "all.zip": zipped(FILES)},
    "in folders": {f"{name[4:-3]}/spikes.hdf5": file for name, file in FILES.items()},
    "among others": {
        "a/SscTraining.H5": FILES["shd_train.h5"],
        "a/ssc-test2.h5": FILES["shd_test.h5"],
        **dict.fromkeys(("ssc_valid.h5", "strain_latest.h5", "train_test.h5"), b""),
    },
}


@pytest.mark.parametrize("packing", PACKINGS)
def test_it_trains_the_same_however_it_is_packed(packing):
    for name, contents in PACKINGS[packing].items():
        write(f"copy/{name}", contents)
    expected = training()
    assert training("--data", "copy") == expected
    if packing != "zipped" and packing != "half unpacked":
        assert training("--data", shutil.make_archive("all", "gztar", "copy")) == expected


def test_a_folder_of_tonics_arrays_trains_as_the_file_does():
    for split, samples in (("train", TRAIN), ("test", TEST)):
        for index, (label, times, units) in enumerate(samples):
            events = np.ones(len(times), [(name, int) for name in "txp"])
            events["t"], events["x"] = np.round(times.astype("f2").astype(float) * 1e6), units
            np.save(write(f"arrays/{split}/{label}/{index:02}.npy", b""), events)
    assert training("--data", "arrays") == training()
    assert training("--data", "arrays", "--samples", 20) == training("--samples", 20)


def test_a_lone_file_is_divided_so_that_no_sample_is_in_both_splits():
    """Each sample has its own channel, which a graph that copies its input gives as its class."""
    nir.write("copy.nir", chain([60], nir.Linear(np.eye(60))))
    samples = [(index % 4, [0], [index]) for index in range(60)]

    def tested(count):
        write("one.h5", heidelberg_bytes(samples[:count]))
        options = ("--data", "one.h5", "--set=events.sensor=60")
        neuristor("import", "copy.nir", "--out", "run", "--force", *options)
        return set(neuristor("eval", "run")["classes"])

    earlier, held_out = tested(40), tested(60)
    assert earlier == {index for index in held_out if index < 40}
    assert np.bincount([index % 4 for index in held_out]).tolist() == [3, 3, 3, 3]
    options = settings("events.sensor=60", "events.pool=3", "train.epochs=1")
    whole = neuristor("train", "shd.toml", "--data", "one.h5", *options)
    warning(whole, "12 of its 60 samples are held out", "data.test_fraction")
    assert whole["training_samples"] + whole["validation_samples"] == 48
    others = [
        (label, times, [59] if units[0] in held_out else units) for label, times, units in samples
    ]
    write("one.h5", heidelberg_bytes(others))
    assert neuristor("train", "shd.toml", "--data", "one.h5", *options)["epochs"] == whole["epochs"]


def test_one_file_is_never_both_splits():
    assert "no training samples" in refusal("train", "shd.toml", "--data", "shd/shd_test.h5")
    write("shd/shd_test.h5", FILES["shd_train.h5"])
    assert "are the same" in refusal("train", "shd.toml")
    Path("shd/shd_test.h5").rename("shd/ssc_train.h5")
    assert "are two data sets" in refusal("train", "shd.toml")


def test_samples_that_were_trained_on_are_refused_as_a_test():
    neuristor("train", "shd.toml", "--set=train.epochs=1", "--out", "both")
    assert "learnt from 100%" in refusal("eval", "both", "--data", "shd/shd_train.h5")
    lone = write("one.h5", FILES["shd_train.h5"])
    neuristor("train", "shd.toml", "--set=train.epochs=1", "--data", lone, "--out", "lone")
    assert "learnt from 80%" in refusal("eval", "lone", "--set=data.test_fraction=0.9")
    assert "learnt from 80%" in refusal("eval", "lone", "--data", shutil.copy(lone, "test.h5"))
    assert neuristor("eval", "lone", "--data", shutil.copy(lone, "moved.h5"))["samples"] == 16
    unseen = ("--data", write("two.h5", FILES["shd_test.h5"]), "--set=data.test_fraction=1")
    assert neuristor("eval", "lone", *unseen)["samples"] == 60


def test_hdf5_files_beside_another_data_set_are_left_alone():
    make_class_folders("shd", striped_samples(8), [])
    assert list(neuristor("data", "shd")["splits"]) == ["train"]


def test_an_unlikely_number_of_channels_or_unit_of_time_is_noticed():
    path = write("a.h5", heidelberg_bytes([(0, [5, 700], [0, 31]), (0, [900], [4])]))
    result = neuristor("data", path)
    warning(result, "700 channels", "highest in use is 31", "events.sensor")
    warning(result, "sample 0", "read as s", "events.time_unit")
    result = neuristor("data", path, *settings("events.sensor=32", "events.time_unit=ms"))
    assert [result[key] for key in ("inputs", "duration_us", "warnings")] == [32, 900_000, []]


def changed(path, value):
    file = io.BytesIO(heidelberg_bytes(TWO))
    with h5py.File(file, "r+") as root:
        del root[path]
        if value is not None:
            root[path] = value
    return file.getvalue()


BAD_FILES = {
    "has no spikes/times": changed("spikes", None),
    "has no dataset labels": changed("labels", None),
    "has no dataset spikes/units": changed("spikes/units", h5py.ExternalLink("b.h5", "units")),
    "has 3 labels, but spikes/times has 2": changed("labels", [0, 1, 2]),
    "sample 1 has the label 256": changed("labels", [0, 256]),
    "labels: expected numbers": changed("labels", ["a", "b"]),
    "times: has 2 axes": changed("spikes/times", np.zeros((2, 3))),
    "times: expected lists of numbers": changed("spikes/times", [0.1, 0.2]),
    "sample 0: has 1 times, but 2 units": heidelberg_bytes([(0, [1], [1, 2])]),
    "sample 0: event 0 has x 1, y 0, p 1, t nan": heidelberg_bytes([(0, [np.nan], [1])]),
    "has no samples": heidelberg_bytes([]),
    "truncated": heidelberg_bytes(TWO)[:-9],
}


@pytest.mark.parametrize("cause", BAD_FILES)
def test_a_bad_file_is_named_with_its_cause(cause):
    message = refusal("data", write("a.h5", BAD_FILES[cause]))
    assert "a.h5" in message
    assert cause in message


def test_damage_that_would_crash_or_hang_the_hdf5_library_is_named():
    whole = heidelberg_bytes(TWO, keys=["a", "b"])
    used = [at for at in range(8, len(whole)) if any(whole[at - 4 : at + 1])]
    generator = random.Random(1)
    for _ in range(50):
        damaged = bytearray(whole)
        for at in generator.sample(used, 3):
            damaged[at] = generator.randrange(256)
        done = invoke("data", write("a.h5", damaged), "--json", errors="replace")
        assert done.returncode == 0 or (done.returncode == 2 and "a.h5" in done.stderr)
