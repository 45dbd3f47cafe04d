"""What an event file leaves open or loses: the warnings, and the settings that settle them."""

import struct

import numpy as np
import pytest
from conftest import invoke, neuristor, refusal, settings, warning
from event_files import (
    AEDAT_3_HEADER,
    aedat_2_bytes,
    aedat_3_bytes,
    atis_bytes,
    delayed,
    events_of,
    make_class_folders,
    packet,
    polarity_packet,
    striped_samples,
    tonic_readers,
    write,
)
from test_recordings import EVENTS, columns, expect_events, plain_array, saved

THREE = events_of((10, 5, 100, 1), (20, 6, 200, 0), (30, 7, 300, 1))
NO_CHIP = b"#!AER-DAT2.0\r\n"
DAVIS_346 = NO_CHIP + b"# AEChip: eu.seebetter.ini.chips.davis.Davis346red\r\n"


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def turned_records(events, size, shifts=(12, 22, 11)):
    """With x from the right and y from below, as v2e writes them."""
    x, y = size[0] - 1 - events["x"], size[1] - 1 - events["y"]
    address = x << shifts[0] | y << shifts[1] | events["p"] << shifts[2]
    return np.stack([address, events["t"]], axis=1).astype(">u4").tobytes()


def test_a_davis_has_two_conventions_for_x_and_says_which_is_used():
    path = write("a.aedat", DAVIS_346 + turned_records(THREE, (346, 260)))
    stored = THREE.copy()
    stored["x"] = 335, 325, 315
    warning(expect_events(path, stored), "as stored", "345 - x", "events.davis_x")
    assert expect_events(path, stored, "events.davis_x=stored")["warnings"] == []
    mirrored = expect_events(path, THREE, "events.davis_x=mirrored")
    assert (mirrored["warnings"], mirrored["read_as"]["davis_x"]) == ([], "mirrored")
    expect_events(path, tonic_readers().read_davis_346(str(path))[2], "events.davis_x=mirrored")
    assert "read as events.davis_x=stored" in invoke("data", path).stdout


@pytest.mark.parametrize(
    ("header", "sensor", "size", "shifts"),
    [
        (NO_CHIP, "davis346", (346, 260), (12, 22, 11)),
        (NO_CHIP, "DAVIS240C", (240, 180), (12, 22, 11)),
        (NO_CHIP, "dvs640", (640, 480), (1, 11, 0)),
        (NO_CHIP + b"# AEChip: Davis208\r\n", "208x192", (208, 192), (12, 22, 11)),
    ],
)
def test_a_setting_names_the_sensor_that_the_header_does_not(header, sensor, size, shifts):
    path = write("a.aedat", header + turned_records(THREE, size, shifts))
    assert "set events.sensor" in refusal("data", path)
    result = expect_events(path, THREE, f"events.sensor={sensor}", "events.davis_x=mirrored")
    assert (result["width"], result["height"], result["warnings"]) == (*size, [])


def test_data_follows_the_settings_for_events():
    path = write("a.bin", atis_bytes(THREE))
    options = settings("events.sensor=41x9", "events.pool=4", "events.bin_ms=0.1")
    assert "66 inputs at events.pool=4, and 4 bins" in invoke("data", path, *options).stdout
    assert "outside its sensor of 30 x 9" in refusal("data", path, "--set=events.sensor=30x9")
    for wrong in ("big", "0", "34x", "4096x2"):
        assert f'events.sensor is "{wrong}"' in refusal(
            "data", path, f"--set=events.sensor={wrong}"
        )


LATE = delayed(THREE, 5_000_000)
RESET = packet(0, 8, struct.pack("<Ii", 1 << 1 | 1, 2**31 - 1), overflows=2**31 - 1)
RESETS = {
    "marked.aedat": AEDAT_3_HEADER + polarity_packet(LATE) + RESET + polarity_packet(THREE),
    "soon.aedat": AEDAT_3_HEADER + polarity_packet(THREE) + RESET + polarity_packet(THREE),
    "unmarked.aedat": AEDAT_3_HEADER + polarity_packet(LATE) + polarity_packet(THREE),
    "two.aedat": aedat_2_bytes(np.concatenate([LATE, THREE])),
    "like-a-wrap.aedat": aedat_2_bytes(np.concatenate([delayed(THREE, 3 * 10**9), THREE])),
    "joined.bin": atis_bytes(np.concatenate([LATE, THREE])),
    "joined.npy": saved(np.save, np.concatenate([LATE, THREE])),
}


@pytest.mark.parametrize("name", RESETS)
def test_a_clock_that_starts_again_is_counted(name):
    result = neuristor("data", write(name, RESETS[name]))
    warning(result, name, "1 time,", "after 3 of its 6 events", "2 stretches share one time axis")


def test_jitter_a_wrap_and_an_array_in_another_order_are_no_resets():
    jittered = events_of(*((1, 1, time, 1) for time in (900, 880, 2**31 - 9, 2**31 + 9)))
    assert expect_events(write("a.aedat", aedat_2_bytes(jittered)), jittered)["warnings"] == []
    by_pixel = np.sort(EVENTS, order=["x", "y"])
    assert expect_events(write("a.npy", saved(np.save, by_pixel)), by_pixel)["warnings"] == []


def test_negative_times_are_counted():
    path = write("a.aedat", aedat_2_bytes(delayed(THREE, 3 * 10**9)))
    result = expect_events(path, delayed(THREE, 3 * 10**9 - 2**32))
    warning(result, "3 of its 3 events have negative times")
    assert result["duration_us"] == 200


def test_dropped_records_are_counted_by_kind():
    path = write("a.aedat", aedat_2_bytes(THREE) + struct.pack(">II", 0x8002, 400))
    warning(expect_events(path, THREE), "1 record is dropped (external events: 1)", "the 3 valid")
    others = struct.pack(">6I", 1 << 31, 1, 1 << 31, 2, 1 << 10, 3)
    write(path, DAVIS_346 + others + turned_records(THREE, (346, 260)))
    result = expect_events(path, THREE, "events.davis_x=mirrored")
    warning(result, "3 records", "external events: 1", "frame and IMU samples: 2")
    wrap_and_pulse = packet(0, 8, struct.pack("<4I", 1, 0, 2 << 1 | 1, 0))
    filtered = polarity_packet(THREE, valid=np.array([0, 1, 0]))
    write(path, AEDAT_3_HEADER + filtered + wrap_and_pulse + packet(3, 36, bytes(144)))
    warning(expect_events(path, THREE[1:2]), "7 records", "invalid: 2", "events: 1", "like: 4")


def test_one_of_two_cameras_in_aedat_3_can_be_chosen():
    path = write("a.aedat", aedat_3_bytes(EVENTS) + polarity_packet(THREE, source=2))
    assert "set events.stream to 1 or 2" in refusal("data", path)
    expect_events(path, EVENTS, "events.stream=1")
    expect_events(path, THREE, "events.stream=2")
    assert "events.stream is 0, expected 1 or 2" in refusal("data", path, "--set=events.stream=0")


@pytest.mark.parametrize(
    ("name", "contents", "unit"),
    [
        ("a.npz", saved(np.savez, **columns(EVENTS) | {"t": EVENTS["t"] / 1e6}), "s"),
        ("a.npz", saved(np.savez, **columns(EVENTS) | {"t": EVENTS["t"] / 1e3}), "ms"),
        ("a.npy", saved(np.save, plain_array(EVENTS) * [1, 1, 1, 1e-3]), "s"),
        ("a.npy", saved(np.save, plain_array(EVENTS) * [1, 1, 1, 1e3]), "us"),
        ("a.npy", saved(np.save, plain_array(EVENTS) * [1, 1, 1, 1e6]), "ns"),
    ],
    ids=["npz s", "npz ms", "npy s", "npy us", "npy ns"],
)
def test_times_in_another_unit_are_noticed(name, contents, unit):
    warning(neuristor("data", write(name, contents)), "events.time_unit")
    assert expect_events(name, EVENTS, f"events.time_unit={unit}")["warnings"] == []


def test_a_data_set_gives_one_warning_for_all_its_files(online):
    header = NO_CHIP + b"# AEChip: DVS128\r\n"
    for split, count in (("Train", 40), ("Test", 8)):
        for index, (label, events) in enumerate(striped_samples(count)):
            contents = aedat_2_bytes(events, header) + struct.pack(">II", 0x8000, 0) * 2
            write(f"set/{split}/{label}/{index:02}.aedat", contents)
    result = neuristor("data", "set")
    assert result["warnings"] == [warning(result, "Test/0/00.aedat", "48 recordings", "96 in all")]
    options = settings("events.sensor=34x34", "learn.epochs=1")
    warning(neuristor("learn", online, "--data", "set", *options), "40 recordings", "80 in all")


def test_bins_that_miss_nearly_all_events_are_noticed(online):
    long = list(striped_samples(8, duration_us=1_000_000))
    make_class_folders("long", long, long[:4])
    early = sum(np.count_nonzero(events["t"] < 10_000) for _, events in long)
    result = neuristor("learn", online, "--data", "long", *settings("learn.epochs=1"))
    warning(result, f"only {early} of 4800 events", "events.bin_ms")
