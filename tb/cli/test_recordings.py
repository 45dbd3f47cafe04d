"""Single event files, through `neuristor data`."""

import gzip
import io
import struct
import tarfile
from pathlib import Path

import faery
import numpy as np
import pytest
from aedat_4_files import aedat_4_bytes, dv_store
from conftest import invoke, neuristor, refusal, settings
from event_files import (
    AEDAT_3_HEADER,
    EVENT,
    aedat_2_bytes,
    aedat_3_bytes,
    atis_bytes,
    delayed,
    events_of,
    packet,
    polarity_packet,
    random_events,
    real_data,
    tonic_readers,
    write,
)

EVENTS = random_events(np.random.default_rng(1), 500, side=128, duration_us=400_000)


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def expect_events(path, expected, *assignments):
    """Returns the command's JSON."""
    result = neuristor("data", path, "--out", "decoded.npz", "--force", *settings(*assignments))
    with np.load("decoded.npz") as decoded:
        for name in "xytp":
            np.testing.assert_array_equal(decoded[name], expected[name], f"{name} of {path}")
    assert (result["events"], result["on_events"]) == (len(expected), expected["p"].sum())
    return result


def saved(save, *arrays, **named):
    stream = io.BytesIO()
    save(stream, *arrays, **named)
    return stream.getvalue()


def columns(events, dtype=np.int64):
    return {name: events[name].astype(dtype) for name in "txyp"}


def long_names(events):
    return {"Timestamps": events["t"], "x": events["x"], "y": events["y"], "polarity": events["p"]}


def plain_array(events):
    return np.stack([events["x"], events["y"], events["p"], events["t"] / 1e3], axis=1)


def structured(events, *fields, **options):
    array = np.zeros(len(events), np.dtype(list(fields), **options))
    for name in "xytp":
        array[name] = events[name]
    return array


def test_real_recordings_agree_with_tonic_event_for_event():
    read = tonic_readers().read_mnist_file
    with tarfile.open(real_data("n-mnist/n-mnist-sample.tar.xz")) as archive:
        recordings = [archive.extractfile(member).read() for member in archive if member.isfile()]
    assert len(recordings) == 1100
    for recording in recordings[::25]:
        expected = read(str(write("real.bin", recording)), EVENT)
        result = expect_events("real.bin", expected)
        assert (result["width"], result["height"]) == (34, 34)
        assert result["duration_us"] == expected["t"][-1]
    clip = real_data("dvs-gesture/clip01.bs2")
    assert expect_events(clip, read(str(clip), EVENT))["width"] == 128


def test_overflow_markers_add_up_and_are_not_events():
    marker = bytes([0, 240, 0, 0, 0])
    event = bytes.fromhex("07 0F 80 02 8E")
    path = write("marked.bin", event + marker + event + marker + marker + event)
    expected = events_of((7, 15, 654, 1), (7, 15, 654 + 8192, 1), (7, 15, 654 + 3 * 8192, 1))
    expect_events(path, expected)
    expect_events(path, tonic_readers().read_mnist_file(str(path), EVENT))


def test_the_aedat_3_files_of_these_tests_are_what_tonic_expects():
    path, tonic = write("a.aedat", aedat_3_bytes(EVENTS, 64)), tonic_readers()
    words = tonic.get_aer_events_from_file(path, *tonic.read_aedat_header_from_file(path)[:2])
    np.testing.assert_array_equal(words["timeStamp"], EVENTS["t"])
    np.testing.assert_array_equal(words["address"] >> 17, EVENTS["x"])


GESTURE_FIELDS = (("x", "<i2"), ("y", "<i2"), ("p", "?"), ("t", "<i8"))
ODD_FIELDS = (("note", "U3"), ("t", ">u4"), ("pose", "f4", (2, 3)), *GESTURE_FIELDS[:3])
FORMS = {
    "a.bs2": atis_bytes,
    "A.BIN.GZ": lambda events: gzip.compress(atis_bytes(events)),
    "two.aedat": aedat_2_bytes,
    "three.aedat": aedat_3_bytes,
    "four.aedat4": aedat_4_bytes,
    "aedat-by-another-name.bin": aedat_3_bytes,
    "plain.npy": lambda events: saved(np.save, plain_array(events)),
    "by-columns.npy": lambda events: saved(np.save, np.asfortranarray(plain_array(events), ">f8")),
    "fields.npy": lambda events: saved(np.save, structured(events, *GESTURE_FIELDS)),
    "padded.npy": lambda events: saved(np.save, structured(events, *ODD_FIELDS, align=True)),
    "faery.npy": lambda events: saved(np.save, structured(events, *faery.EVENTS_DTYPE.descr)),
    "dv.npy": lambda events: saved(np.save, dv_store(events).numpy()),
    "dv.npz": lambda events: saved(np.savez, events=dv_store(events).numpy()),
    "long.npz": lambda events: saved(np.savez, **long_names(events)),
    "version-3": lambda events: saved(np.lib.format.write_array, events, version=(3, 0)),
    "stored.npz": lambda events: saved(np.savez, **columns(events)),
    "deflated": lambda events: saved(np.savez_compressed, **columns(events, np.int32)),
    "signed.npz": lambda events: saved(np.savez, **columns(events) | {"p": 2 * events["p"] - 1}),
}


@pytest.mark.parametrize("name", FORMS)
def test_every_format_gives_the_same_events(name):
    result = expect_events(write(name, FORMS[name](EVENTS)), EVENTS)
    assert (result["width"], result["height"]) == (128, 128)
    assert result["warnings"] == []
    assert result["start_us"] == (EVENTS["t"][0] if "aedat" in name else 0)
    assert result["start_us"] + result["duration_us"] == EVENTS["t"][-1]
    assert expect_events(write(name, FORMS[name](EVENTS[:0])), EVENTS[:0])["duration_us"] == 0


@pytest.mark.parametrize(("fields", "polarities"), [("txp", 1), ("xt", 1), ("pxt", 2)])
def test_an_array_with_no_y_is_a_row_of_channels(fields, polarities):
    events = events_of((3, 0, 1, 1), (699, 0, 2, polarities % 2), (10, 0, 3, 1))
    np.save("a.npy", events[list(fields)].astype([(name, int) for name in fields]))
    np.savez("a.npz", **{name: events[name] for name in fields})
    for path in ("a.npy", "a.npz", "decoded.npz"):
        result = expect_events(path, events)
        assert [result[key] for key in ("width", "height", "inputs")] == [700, 1, 700 * polarities]
        assert result["warnings"] == []


def test_arrays_cut_from_a_longer_recording_start_at_their_first_event():
    late = delayed(EVENTS, 53_000_000)
    result = expect_events(write("late.npz", saved(np.savez, **columns(late))), late)
    assert result["start_us"] == late["t"][0]


def test_aedat_2_tells_wraps_from_steps_back_and_drops_external_events():
    times = [2**31 - 5, 2**31 - 9, 2**31 + 3, 2**32 - 1, 2**32 + 7, 2**32 + 2**31 - 1, 2**33 - 9]
    events = events_of(*((1, 2, time, 1) for time in times))
    external = struct.pack(">II", 0x8000, 2**32 - 1)
    header = b"#!AER-DAT2.0\n# AEChip: ch.unizh.ini.jaer.chip.retina.DVS128\n#End of ASCII header\n"
    contents = aedat_2_bytes(events[:4], header) + external + aedat_2_bytes(events[4:], b"")
    assert expect_events(write("wrap.aedat", contents), events)["duration_us"] == 3 * 2**31


def test_davis_data_may_start_with_the_byte_of_a_comment():
    header = b"#!AER-DAT2.0\r\n# AEChip: eu.seebetter.ini.chips.davis.DAVIS240C\r\n"
    event, frame_sample = 140 << 22 | 200 << 12 | 1 << 11, 1 << 31
    data = struct.pack(">4I", event, 10, frame_sample, 11)
    assert data.startswith(b"#")
    result = expect_events(write("davis.aedat", header + data), events_of((200, 39, 10, 1)))
    assert (result["width"], result["height"]) == (240, 180)


def test_aedat_3_keeps_only_valid_polarity_events_and_counts_overflows():
    later = delayed(EVENTS, 3 * 2**31)
    contents = (
        AEDAT_3_HEADER
        + packet(ord("#"), 8, b"\xff" * 16)
        + polarity_packet(EVENTS, valid=np.arange(500) % 2, spare_slots=3)
        + packet(0, 8, b"\xff" * 8)
        + packet(3, 36, b"\xff" * 72)
        + packet(1, 8, b"")
        + polarity_packet(later)
    )
    expect_events(write("mixed.aedat", contents), np.concatenate([EVENTS[1::2], later]))


def test_frames_are_counted():
    frames = np.random.default_rng(1).poisson(0.5, (3, 2, 5, 7)).astype(float)
    result = neuristor("data", write("frames.npz", saved(np.savez, frames=frames)))
    assert [result[key] for key in ("frames", "height", "width")] == [3, 5, 7]
    assert (result["events"], result["on_events"]) == (frames.sum(), frames[:, 1].sum())
    assert "no times to write" in refusal("data", "frames.npz", "--out", "events.npz")


@pytest.mark.parametrize("name", ["a.bs2", "two.aedat", "three.aedat", "fields.npy", "stored.npz"])
def test_a_truncated_file_is_named(name):
    whole = FORMS[name](EVENTS)
    for size in (3, 11, 61, 121, len(whole) - 1):
        message = refusal("data", write(name, whole[:size]))
        assert f"{name}: " in message
        assert "truncated" in message, size


def with_value(name, value):
    arrays = columns(EVENTS, float)
    arrays[name][7] = value
    return saved(np.savez, **arrays)


TWO_CAMERAS = aedat_3_bytes(EVENTS) + polarity_packet(EVENTS, source=2)
BAD_FILES = [
    ("a.aedat", b"#!AER-DAT3.0\r\n\x10\0\0\0", "AEDAT version 3.0 is not supported"),
    ("a.aedat", bytes(12), "AEDAT version 1.0"),
    ("a.aedat", b"", "truncated"),
    ("a.aedat", AEDAT_3_HEADER.replace(b"RAW", b"SerializedTS"), "serializedts is not supported"),
    ("a.aedat", b"#!AER-DAT2.0\r\n# AEChip: CochleaAMS1c\r\n", "cochleaams1c is not supported"),
    ("a.aedat", b"#!AER-DAT2.0\r\n\1\0\0\0\0\0\0\0", "byte 14: 01000000 is not a DVS128 address"),
    ("a.aedat", AEDAT_3_HEADER + packet(1, 8, bytes(8), used=2), "damaged packet"),
    ("a.aedat", aedat_3_bytes(events_of((128, 0, 0, 0))), "x 128, y 0, outside its sensor"),
    ("a.aedat", TWO_CAMERAS, "a second camera"),
    ("a.npy", b"\x93NUMPY\4\0" + bytes(20), "npy version 4 is not supported"),
    ("a.npy", saved(np.save, np.zeros((5, 3))), "has the shape (5, 3), expected the four columns"),
    ("a.npy", saved(np.save, np.zeros(2, EVENT.descr[:3])), "has no field p"),
    ("a.npy", saved(np.save, np.zeros(2, [*EVENT.descr[::2], ("row", "u2")])), "has no field y"),
    ("a.npy", saved(np.save, np.array([{}])), "has the type |O"),
    ("a.npz", saved(np.savez, weights=[1]), "has no array x"),
    ("a.npz", saved(np.savez, **columns(EVENTS) | {"t": [1]}), "t.npy: has the shape (1)"),
    ("a.npz", with_value("t", np.nan), "t nan us"),
    ("a.npz", with_value("x", 0.5), "event 7 has x 0.5"),
    ("a.npz", saved(np.savez, frames=np.full((1, 2, 1, 1), 0.5)), "expected a count of events"),
    ("a.npz", saved(np.savez, frames=np.full((9, 2, 1, 1), 1e8)), "more than the limit"),
    ("a.bs3", bytes(range(70)), "expected an event file"),
]


@pytest.mark.parametrize(("name", "contents", "cause"), BAD_FILES, ids=[b[2] for b in BAD_FILES])
def test_a_bad_file_is_named_with_its_cause(name, contents, cause):
    message = refusal("data", write(name, contents))
    assert name in message
    assert cause in message


def test_the_summary_is_readable_and_other_files_are_not_replaced():
    write("a.bin", atis_bytes(events_of((1, 2, 3000, 1))))
    assert invoke("data", "a.bin").stdout == "a.bin: ATIS, 34 x 34 pixels, 1 events in 3,000 us\n"
    assert "already exists" in refusal("data", "a.bin", "--out", write("mine.npz", "kept"))
    assert Path("mine.npz").read_text() == "kept"
    assert "absent.bin: cannot read" in refusal("data", "absent.bin")
