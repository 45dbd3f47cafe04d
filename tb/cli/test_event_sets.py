"""Event data sets in each layout, and MEMprop on their frames."""

import re
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest
from aedat_4_files import aedat_4_bytes
from conftest import invoke, neuristor, refusal, settings
from event_files import (
    atis_bytes,
    delayed,
    gesture_folder_from_clips,
    make_class_folders,
    make_gesture_folder,
    real_data,
    striped_samples,
    write,
)

EXPERIMENT = """
data = { kind = "events", path = "data" }
events = { bin_ms = 2.5, pool = 9, full_count = 16 }
network = { layers = [32, 9, 4], input_uA = 10, coupling_mS = 0.05 }
simulation = { steps = 40, step_us = 50, inject_every_steps = 10 }
train = { epochs = 8, batch_size = 12, learning_rate = 0.03 }
"""
SPLITS = {"train": list(striped_samples(60)), "test": list(striped_samples(20, seed=2))}


@pytest.fixture(autouse=True)
def experiment(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    make_class_folders("data", *SPLITS.values())
    write("events.toml", EXPERIMENT)


def training(*options):
    """Figures that change with any event's bin, or with the order of the samples."""
    result = neuristor("train", "events.toml", *options)
    return result["epochs"], result["accuracy"]


def each_sample():
    for split, samples in SPLITS.items():
        for index, (label, events) in enumerate(samples):
            yield split, index, label, events


def new_path(text):
    Path(text).parent.mkdir(parents=True, exist_ok=True)
    return text


def doubled_levels():
    for split in ("Train", "Test"):
        shutil.copytree(f"data/{split}", f"copy/N-MNIST/{split}/{split}")
    write("copy/N-MNIST/Train/Train/0/._00001.bin", "from macOS")


def slayer_lists():
    lists = dict.fromkeys(SPLITS, "#sample #class\n")
    for split, index, label, events in each_sample():
        number = index + (1 if split == "train" else 60001)
        write(f"copy/{number}.bs2", atis_bytes(events))
        lists[split] += f"{number}\t{label}\n"
    write("copy/train1K.txt", lists["train"])
    write("copy/test100.txt", lists["test"])


def tonic_arrays():
    for split, index, label, events in each_sample():
        rows = np.stack([events["x"], events["y"], events["p"], events["t"] / 1e3], axis=1)
        np.save(new_path(f"copy/ibmGesture{split.title()}/user{index // 4:02}_led/{label}"), rows)


def spikingjelly_events():
    for split, index, label, events in each_sample():
        path = new_path(f"copy/events_np/{split}/{label}/{index:02}")
        np.savez(path, **{name: events[name] for name in "txyp"})


def spikingjelly_frames():
    for split, index, label, events in each_sample():
        frames = np.zeros((4, 2, 34, 34))
        np.add.at(frames, (events["t"] // 2500, events["p"], events["y"], events["x"]), 1)
        np.savez_compressed(new_path(f"copy/frames/{split}/{label}/{index:02}"), frames=frames)


@pytest.mark.parametrize(
    "make_copy",
    [doubled_levels, slayer_lists, tonic_arrays, spikingjelly_events, spikingjelly_frames],
)
def test_every_layout_trains_the_same_from_a_folder_and_an_archive(make_copy):
    make_copy()
    expected = training()
    for place in ("copy", *(shutil.make_archive("all", kind, "copy") for kind in ("zip", "gztar"))):
        assert training("--data", place) == expected, place


def test_aedat_4_files_train_as_the_arrays_beside_them_do():
    for split, index, label, events in each_sample():
        late = delayed(events, 10**15)
        write(f"copy/{split}/{label}/{index:02}.aedat4", aedat_4_bytes(late, size=(34, 34)))
        np.save(new_path(f"arrays/{split}/{label}/{index:02}"), late)
    expected = training("--data", "arrays")
    assert training("--data", shutil.make_archive("all", "zip", "copy")) == expected
    assert training("--data", "copy") == expected
    shutil.copytree("arrays", "copy", dirs_exist_ok=True)
    assert training("--data", "copy") == expected


def test_a_folder_may_hold_an_archive_for_each_split():
    for split in ("Train", "Test"):
        shutil.make_archive(f"packed/{split}", "zip", "data", split)
    assert training("--data", "packed", "--samples", 30) == training("--samples", 30)
    shutil.copytree("data", "packed", dirs_exist_ok=True)
    assert neuristor("data", "packed")["samples"] == 80


def gestures():
    trials = {"user01_fluorescent_led": SPLITS["train"], "user24_lab": SPLITS["test"]}
    return make_gesture_folder("DvsGesture", trials)


def test_gestures_are_cut_by_their_labels_though_an_archive_has_these_last():
    folder = gestures()
    subprocess.run(["tar", "czf", "all.tgz", *sorted(folder.iterdir())], check=True)
    shutil.copytree("data", "wide")
    far_corner = delayed(SPLITS["train"][0][1][:1], 20_000)  # After the last frame.
    far_corner["x"] = 127
    for path in Path("wide").rglob("00001.bin"):
        path.write_bytes(path.read_bytes() + atis_bytes(far_corner))
    options = settings("network.layers=450,4")
    expected = training("--data", "wide", *options)
    assert training("--data", folder, *options) == expected
    assert training("--data", "all.tgz", *options) == expected


@pytest.mark.parametrize(
    "resave",
    [
        lambda text: text.encode("utf-16"),
        lambda text: text.replace(",", ";").replace("\n", ";\r\n").encode("utf-8-sig"),
        lambda text: re.sub(r"(?m)^(.*),(.*),(.*)$", r"\3,\2,\1", text).encode(),
        lambda text: re.sub(r"class.*\n", "", text).rstrip().encode(),
    ],
)
def test_labels_and_lists_read_as_people_save_them(resave):
    folder = gestures()
    expected = neuristor("data", folder)
    assert expected["events"] == 80 * 600
    for path in (*folder.glob("*.csv"), *folder.glob("*.txt")):
        path.write_bytes(resave(path.read_text()))
    assert neuristor("data", folder) == expected


def test_the_real_label_file_gives_eleven_classes():
    folder = gestures()
    labels = real_data("dvs-gesture/user01_natural_labels.csv")
    write(folder / "user24_lab_labels.csv", labels.read_bytes())
    test = neuristor("data", folder)["splits"]["test"]
    assert test["samples_by_label"] == [1, 1, 1, 1, 1, 1, 1, 2, 1, 1, 1]


@pytest.mark.parametrize(
    ("name", "contents", "message"),
    [
        ("trials_to_test.txt", "\nuser25_lab.aedat", "test.txt:2: there is no recording user25"),
        ("trials_to_test.txt", "", "trials_to_test.txt: names no recording"),
        ("trials_to_test.txt", "user24_lab.aedat\n" * 2, "test.txt:2: names user24_lab again"),
        ("user24_lab_labels.csv", None, "there is no user24_lab_labels.csv"),
        ("user24_lab_labels.csv", "1,5,9\n0,5,9", "labels.csv:2: column 1: the class is 0"),
        ("user24_lab_labels.csv", "1,9,5", "labels.csv:1: column 3: the end is 5"),
        ("user24_lab_labels.csv", "1,9", "has 2 columns, expected class, start, end"),
        (
            "user24_lab_labels.csv",
            "class,start,end\nabout 1,x,5\n1,5,9",
            'labels.csv:2: column 1: "about 1" is not a finite number',
        ),
        ("user24_lab_labels.csv", "one,two,9\n1,5,9", "both text and a number"),
        ("train/cat/1.bin", "", 'its label is "cat"'),
        ("train/0/1.bin", "", "are two data sets"),
    ],
)
def test_a_faulty_data_set_is_refused_with_its_cause(name, contents, message):
    path = gestures() / name
    if contents is None:
        path.unlink()
    else:
        write(path, contents)
    assert message in refusal("data", "DvsGesture")


def test_data_describes_event_sets_and_image_sets(tmp_path):
    result = neuristor("data", "data")
    assert [result[key] for key in ("samples", "classes", "events", "width")] == [80, 4, 48000, 34]
    assert result["splits"]["test"]["samples_by_label"] == [5, 5, 5, 5]
    assert re.search(r"train +60 +4 +15 15 15 15", invoke("data", "data").stdout)
    images = neuristor("data", "/usr/share/datasets/fashion-mnist")
    assert [images[key] for key in ("samples", "classes", "height")] == [70000, 10, 28]
    assert "holds no data set" in refusal("data", tmp_path / "data/Train/0")
    assert "is not one recording" in refusal("data", "data", "--out", "all.npz")


def test_the_real_archive_has_all_its_recordings():
    result = neuristor("data", real_data("n-mnist/n-mnist-sample.tar.xz"))
    assert [split["samples"] for split in result["splits"].values()] == [1000, 100]
    assert [result[key] for key in ("classes", "width", "duration_us")] == [10, 34, 336040]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--set events.pool=2", "32 inputs, but after events.pool the frames have 2 x 17 x 17"),
        ("--set simulation.steps=1e6 --set network.layers=2312,4", "limit is 16777216 values"),
        ("--set simulation.steps=1e6 --set train.batch_size=9000", "lower train.batch_size"),
        ("--data /usr/share/datasets/fashion-mnist", "holds no event data set"),
    ],
)
def test_settings_that_do_not_fit_are_refused_before_anything_is_written(options, message):
    assert message in refusal("train", "events.toml", *options.split())
    assert not Path("runs").exists()


def test_memprop_learns_what_only_the_order_of_the_frames_tells():
    def samples(count, seed):
        stripes = list(striped_samples(2 * count, classes=2, seed=seed, duration_us=5000))
        for index in range(count):
            label = index % 2
            first, second = stripes[2 * index + label][1], stripes[2 * index + 1 - label][1]
            yield label, np.concatenate([first, delayed(second, 5000)])

    make_class_folders("ordered", samples(60, 1), samples(40, 2))
    options = ("--data", "ordered", *settings("events.full_count=32", "train.epochs=50"))
    one_thread = training(*options, "--threads", 1, "--out", "run")
    assert one_thread[1]["float"] > 0.9
    assert training(*options, "--threads", 2) == one_thread

    neuristor("map", "run", *settings("device.read_noise=0.01"))
    assert neuristor("eval", "run", "--level", "crossbar")["agreement_with_float"] > 0.9
    grid = ("--over", "events.bin_ms=2.5,1000", "--level", "float")
    framed, merged = neuristor("sweep", "events.toml", *options, *grid)["points"]
    assert framed["accuracy"] == one_thread[1]["float"]
    assert merged["accuracy"] < 0.75


def test_ngspice_follows_the_frames():
    fine = settings("simulation.steps=400", "simulation.step_us=10", "network.input_uA=3")
    fine += settings("simulation.inject_every_steps=100", "network.coupling_mS=0.02")
    neuristor("train", "events.toml", "--out", "run", *fine)
    ours = neuristor("export", "run", "--to", "spice")
    printed = subprocess.check_output(["ngspice", "-b", ours["path"]], text=True)
    rows = np.array([line.split()[1:] for line in re.findall(r"^\d+\t.*", printed, re.M)], float)
    solved_mV = [np.interp(ours["t_ms"], 1e3 * rows[:, 0], 1e3 * column) for column in rows.T[1:]]
    one_frame = neuristor("export", "run", "--to", "spice", "--force", "--set=events.bin_ms=10")

    def rms_mV(result):
        return np.sqrt(np.mean((np.array(result["v_mV"]) - solved_mV) ** 2))

    assert rms_mV(ours) < 1 < rms_mV(one_frame)


def test_memprop_gesture_trains_on_a_folder_in_the_real_layout():
    folder = gesture_folder_from_clips("DvsGesture")
    result = neuristor("train", "memprop-gesture", "--data", folder, "--set", "train.epochs=4")
    assert (result["training_samples"] + result["validation_samples"], result["samples"]) == (
        20,
        10,
    )
    assert result["epochs"][-1]["loss"] < result["epochs"][0]["loss"]
