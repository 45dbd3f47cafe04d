"""Writes event files and data sets, from the formats' descriptions and not from the readers."""

import importlib.util
import io
import os
import struct
from pathlib import Path

import h5py
import numpy as np
import pytest

EVENT = np.dtype([(name, np.int64) for name in "xytp"])
AEDAT_3_HEADER = (
    b"#!AER-DAT3.1\r\n#Format: RAW\r\n#Source 1: DVS128\r\n"
    b"#Start-Time: 2017-01-01 12:00:00 (TZ-0800)\r\n#!END-HEADER\r\n"
)


def real_data(name):
    """A path under $NEURISTOR_TEST_DATA. Skips the test if it is not there."""
    root = os.environ.get("NEURISTOR_TEST_DATA")
    if root is None or not Path(root, name).exists():
        pytest.skip(f"needs $NEURISTOR_TEST_DATA/{name}")
    return Path(root, name)


def tonic_readers():
    """tonic.io alone: the whole package would import many libraries that are not installed."""
    path = Path(importlib.util.find_spec("tonic").origin).with_name("io.py")
    spec = importlib.util.spec_from_file_location("tonic_io", path)
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def events_of(*rows):
    """From rows of x, y, t in us, and p."""
    return np.array(list(rows), EVENT)


def random_events(generator, count, side=34, duration_us=10_000):
    events = np.zeros(count, EVENT)
    events["x"], events["y"] = generator.integers(side, size=(2, count))
    events["t"] = np.sort(generator.integers(duration_us, size=count))
    events["p"] = generator.integers(2, size=count)
    return events


def delayed(events, delay_us):
    later = events.copy()
    later["t"] += delay_us
    return later


def atis_bytes(events):
    x, y, t, p = (events[name] for name in "xytp")
    return np.stack([x, y, p << 7 | t >> 16, t >> 8, t], axis=1).astype(np.uint8).tobytes()


def aedat_2_bytes(events, header=b"#!AER-DAT2.0\r\n"):
    """Of a DVS128, whose rows count from the bottom. Times wrap at 32 bits."""
    address = (127 - events["y"]) << 8 | events["x"] << 1 | events["p"]
    return header + np.stack([address, events["t"]], axis=1).astype(">u4").tobytes()


def packet(kind, event_bytes, payload, used=None, overflows=0, source=1):
    capacity = len(payload) // event_bytes
    used = capacity if used is None else used
    fields = (kind, source, event_bytes, 4, overflows, capacity, used, used)
    return struct.pack("<hh6i", *fields) + payload


def polarity_packet(events, valid=1, spare_slots=0, source=1):
    """The events must share one overflow count. Spare slots look like valid events."""
    data = events["x"] << 17 | events["y"] << 2 | events["p"] << 1 | valid
    payload = np.stack([data, events["t"] % 2**31], axis=1).astype("<u4").tobytes()
    spare = struct.pack("<II", 1, 0) * spare_slots
    return packet(1, 8, payload + spare, len(events), int(events["t"][0]) >> 31, source)


def aedat_3_bytes(events, packet_events=4096):
    starts = range(0, len(events), packet_events)
    return AEDAT_3_HEADER + b"".join(polarity_packet(events[i : i + packet_events]) for i in starts)


def write(path, contents):
    path = Path(path)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(contents.encode() if isinstance(contents, str) else contents)
    return path


def striped_samples(count, classes=4, seed=1, duration_us=10_000):
    """Labels and 34 x 34 recordings of noise, busier in the band of rows that the label names."""
    generator = np.random.default_rng(seed)
    band = 34 // classes
    for index in range(count):
        events = random_events(generator, 600, duration_us=duration_us)
        events["y"][::2] = events["y"][::2] % band + index % classes * band
        yield index % classes, events


def make_class_folders(folder, train, test):
    """N-MNIST's layout, from two lists of labels and recordings."""
    for split, samples in (("Train", train), ("Test", test)):
        for index, (label, events) in enumerate(samples):
            write(Path(folder, split, str(label), f"{index + 1:05}.bin"), atis_bytes(events))
    return Path(folder)


def make_gesture_folder(folder, trials):
    """DVS128 Gesture's layout. `trials` maps names like user01_led to labels and recordings."""
    lists = {"train": "", "test": ""}
    for name, samples in trials.items():
        rows, parts, start_us = "class,startTime_usec,endTime_usec\r\n", [], 53_036_986
        for label, events in samples:
            end_us = start_us + int(events["t"].max()) + 1
            rows += f"{label + 1},{start_us},{end_us}\r\n"
            between = events_of((64, 64, start_us - 1, 1)), events_of((64, 64, end_us, 0))
            parts += [between[0], delayed(events, start_us), between[1]]
            start_us = end_us + 1_234_567
        write(Path(folder, f"{name}.aedat"), aedat_3_bytes(np.concatenate(parts)))
        write(Path(folder, f"{name}_labels.csv"), rows)
        lists["train" if int(name[4:6]) <= 23 else "test"] += f"{name}.aedat\n"
    for split, names in lists.items():
        write(Path(folder, f"trials_to_{split}.txt"), names + "\n")
    return Path(folder)


def gesture_folder_from_clips(folder):
    """20 training and 10 test samples, all from the same ten real clips. The clips have no labels,
    so each is given its number: accuracy on this folder means nothing."""
    read = tonic_readers().read_mnist_file
    clips = [read(str(path), EVENT) for path in sorted(real_data("dvs-gesture").glob("*.bs2"))]
    names = ("user01_fluorescent_led", "user02_natural", "user24_lab")
    return make_gesture_folder(folder, {name: list(enumerate(clips)) for name in names})


def heidelberg_bytes(samples, time_type="f2", keys=None, **storage):
    """From labels, times in seconds and units, laid out as the data sets' authors describe."""
    file = io.BytesIO()
    with h5py.File(file, "w") as root:
        root.create_dataset("labels", data=[sample[0] for sample in samples], **storage)
        for column, name, kind in ((1, "times", time_type), (2, "units", "u2")):
            lists = root.create_dataset(
                f"spikes/{name}", len(samples), h5py.vlen_dtype(kind), **storage
            )
            for row, sample in enumerate(samples):
                lists[row] = np.asarray(sample[column], kind)
        if keys is not None:
            root["extra/keys"] = keys
    return file.getvalue()


def spoken_samples(count, classes=4, seed=1):
    """Noise on 700 channels for 0.8 s, busier in the band of channels that the label names."""
    generator = np.random.default_rng(seed)
    band = 700 // classes
    for index in range(count):
        units = generator.integers(700, size=600)
        units[::2] = units[::2] % band + index % classes * band
        yield index % classes, np.sort(generator.uniform(0, 0.8, 600)), units
