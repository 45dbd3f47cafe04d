"""Writes AEDAT 4 files with iniVation's own library."""

import struct
import tempfile
from pathlib import Path

import dv_processing
import numpy as np


def dv_store(events):
    store = dv_processing.EventStore()
    for x, y, t, p in events.tolist():
        store.push_back(t, x, y, bool(p))
    return store


def aedat_4_bytes(*cameras, compression="LZ4", size=(128, 128), has_other_streams=False):
    """With the events of one camera or two, in packets of 100."""
    configs = []
    for name in ("left", "right")[: len(cameras)]:
        method = getattr(dv_processing.CompressionType, compression)
        configs.append(dv_processing.io.MonoCameraWriter.Config(name, method))
        if has_other_streams:
            configs[-1].addFrameStream(size)
            configs[-1].addImuStream()
            configs[-1].addTriggerStream()
        if cameras[0] is not None:
            configs[-1].addEventStream(size)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "made.aedat4")
        write_aedat_4(str(path), configs, cameras, size if has_other_streams else None)
        return path.read_bytes()


def write_aedat_4(path, configs, cameras, frame_size):
    """The writer finishes the file when it is destroyed, on return."""
    if len(cameras) == 1:
        writers = [dv_processing.io.MonoCameraWriter(path, *configs)]
    else:
        pair = dv_processing.io.StereoCameraWriter(path, *configs)
        writers = [pair.left, pair.right]
    for start in range(0, 0 if cameras[0] is None else max(map(len, cameras)), 100):
        for writer, events in zip(writers, cameras, strict=True):
            if start < len(events):
                writer.writeEvents(dv_store(events[start : start + 100]))
            if frame_size:
                kind = dv_processing.TriggerType.EXTERNAL_SIGNAL_PULSE
                writer.writeFrame(dv_processing.Frame(start, np.ones(frame_size[::-1], np.uint8)))
                writer.writeImu(dv_processing.IMU(start, *[0.5] * 10))
                writer.writeTrigger(dv_processing.Trigger(start, kind))


def aedat_4_parts(contents):
    """Where the packets start, where the data table does, and where the header says the latter."""
    root = 18 + struct.unpack_from("<I", contents, 18)[0]
    fields = root - struct.unpack_from("<i", contents, root)[0]
    pointer = root + struct.unpack_from("<H", contents, fields + 6)[0]
    packets = 18 + struct.unpack_from("<I", contents, 14)[0]
    return packets, struct.unpack_from("<q", contents, pointer)[0], pointer


def without_table(contents):
    """An AEDAT 4 file as a recorder leaves it when it is cut off between two packets."""
    _, table, pointer = aedat_4_parts(contents)
    return contents[:pointer] + struct.pack("<q", -1) + contents[pointer + 8 : table]
