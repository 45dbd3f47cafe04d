"""AEDAT 4, as iniVation's library and faery write it, and as the aedat package reads it."""

import gzip
import re
import struct

import aedat
import faery
import numpy as np
import pytest
from aedat_4_files import aedat_4_bytes, aedat_4_parts, without_table
from conftest import invoke, neuristor, refusal, warning
from event_files import (
    EVENT,
    delayed,
    random_events,
    real_data,
    write,
)
from test_recordings import expect_events

SIZE = (320, 200)  # No usual sensor has it.
EPOCH_us = 1_700_000_000_000_000
EVENTS = delayed(random_events(np.random.default_rng(1), 450, side=200), EPOCH_us)
COMPRESSIONS = ["NONE", "LZ4", "LZ4_HIGH", "ZSTD", "ZSTD_HIGH"]


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_the_real_recording_equals_the_aedat_packages_reading():
    path = real_data("events/davis.aedat4")
    theirs = np.concatenate([each["events"] for each in aedat.Decoder(path) if "events" in each])
    assert len(theirs) == 117_667
    result = expect_events(path, theirs)
    assert (result["width"], result["height"], result["warnings"]) == (346, 260, [])
    assert result["other_streams"] == ["frames", "imu", "triggers"]


@pytest.mark.parametrize("compression", COMPRESSIONS)
def test_other_streams_are_passed_over_with_or_without_the_data_table(compression):
    whole = aedat_4_bytes(EVENTS, compression=compression, size=SIZE, has_other_streams=True)
    for name, contents in (("a.aedat4", whole), ("b.gz", gzip.compress(without_table(whole)))):
        result = expect_events(write(name, contents), EVENTS)
        assert [result[key] for key in ("format", "width", "height")] == ["AEDAT 4.0", *SIZE]
        assert (result["start_us"], result["warnings"]) == (EVENTS["t"][0], [])
    assert re.search("passed over: .*frames", invoke("data", "a.aedat4").stdout)


@pytest.mark.parametrize("compression", [None, ("lz4", 1), ("zstd", 3)])
def test_faery_may_write_one_large_packet(compression):
    events = random_events(np.random.default_rng(2), 100_000, side=200)
    array = np.zeros(len(events), faery.EVENTS_DTYPE)
    for name in EVENT.names:
        array[name] = events[name]
    stream = faery.events_stream_from_array(array, SIZE)
    stream.to_file("a.aedat4", compression=compression, zero_t0=False)
    expect_events("a.aedat4", events)


def test_the_first_of_two_cameras_is_read_with_a_warning_unless_one_is_chosen():
    path = write("stereo.aedat4", aedat_4_bytes(EVENTS, EVENTS[7:], size=SIZE))
    warning(expect_events(path, EVENTS), "2 streams", "events.stream", "0 (left", "1 (right")
    assert expect_events(path, EVENTS, "events.stream=0")["warnings"] == []
    assert expect_events(path, EVENTS[7:], "events.stream=1")["read_as"] == {"stream": "1"}
    assert "events.stream is 2, expected 0" in refusal("data", path, "--set=events.stream=2")


def test_a_file_with_no_events_is_empty_and_one_with_no_stream_of_them_is_refused():
    assert neuristor("data", write("a.aedat4", aedat_4_bytes(EVENTS[:0])))["events"] == 0
    message = refusal("data", write("a.aedat4", aedat_4_bytes(None, has_other_streams=True)))
    assert "a.aedat4: has no stream of events" in message


@pytest.mark.parametrize("compression", ["NONE", "LZ4", "ZSTD"])
def test_a_file_that_is_cut_anywhere_is_named(compression):
    whole = aedat_4_bytes(EVENTS, compression=compression, size=SIZE)
    packets, table, _ = aedat_4_parts(whole)
    cuts = [whole[:size] for size in (12, 16, 99, packets, table - 1, table, table + 9, -1)]
    cuts += [without_table(whole)[:size] for size in (packets + 3, packets + 20, -1)]
    for cut in cuts:
        assert re.search("a.aedat4: .*truncated", refusal("data", write("a.aedat4", cut))), len(cut)
    whole_bytes = int(re.search(r"at byte (\d+)", refusal("data", "a.aedat4"))[1])
    expect_events(write("a.aedat4", cuts[-1][:whole_bytes]), EVENTS[:400])


@pytest.mark.parametrize(
    ("compression", "offset", "word", "cause"),
    [
        ("NONE", 0, 9, "the header has no stream 9"),
        ("NONE", 4, 2**31, "runs into the data table"),
        ("NONE", 12, 2**20, "out of bounds"),
        ("NONE", 16, 0, "not marked EVTS"),
        ("NONE", 36, 101, "out of bounds"),
        ("NONE", 44, 2**31 - 1, "an event has the time"),
        ("NONE", 48, 320, "x 320, y 0, outside its sensor"),
        ("LZ4", 8, 0, "damaged"),
        ("ZSTD", 8, 0, "damaged"),
    ],
)
def test_a_damaged_packet_is_named(compression, offset, word, cause):
    contents = bytearray(aedat_4_bytes(EVENTS, compression=compression, size=SIZE))
    struct.pack_into("<I", contents, aedat_4_parts(contents)[0] + offset, word)
    assert re.search(f"a.aedat4: .*{cause}", refusal("data", write("a.aedat4", contents)))


def test_two_recordings_that_were_joined_share_a_time_axis():
    first = without_table(aedat_4_bytes(EVENTS, size=SIZE))
    path = write("a.aedat4", first + first[aedat_4_parts(first)[0] :])
    warning(expect_events(path, np.tile(EVENTS, 2)), "after 450 of its 900", "2 stretches")
