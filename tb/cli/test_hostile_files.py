"""Files that are damaged, or made to take all of the time, the memory or the stack."""

import io
import json
import random
import resource
import struct
import tarfile
import zlib
from pathlib import Path

import h5py
import pytest
from aedat_4_files import aedat_4_bytes, aedat_4_parts, without_table
from conftest import SANITIZED, invoke, neuristor, refusal
from event_files import AEDAT_3_HEADER, events_of, heidelberg_bytes, write
from samples import SAMPLES, images, neuropack, pictures, tarred, zipped

MIB = 1 << 20
DEEP = 30_000
IMPORT = "import net.json --connectivity connmat.txt --stimuli stim.txt --force"


def capped():
    """The limit is on the processor's time, which a busy machine does not stretch."""
    if not SANITIZED:
        resource.setrlimit(resource.RLIMIT_AS, (512 * MIB, 512 * MIB))
        resource.setrlimit(resource.RLIMIT_CPU, (1, 1))


def gzip_bomb(start, zeros_MiB=8192):
    """A flushed block of zeros can be repeated. It ends early, but nobody should get that far."""
    packer = zlib.compressobj(9, wbits=31)
    first = packer.compress(start) + packer.flush(zlib.Z_FULL_FLUSH)
    return first + (packer.compress(bytes(MIB)) + packer.flush(zlib.Z_FULL_FLUSH)) * zeros_MiB


def tar_bomb(name):
    entry = tarfile.TarInfo(name)
    entry.size = 8191 * MIB
    return gzip_bomb(entry.tobuf())


def npy_claiming(shape, kind="'<f8'"):
    header = f"{{'descr': {kind}, 'fortran_order': False, 'shape': {shape}}}\n".encode()
    return b"\x93NUMPY\1\0" + struct.pack("<H", len(header)) + header


def tensors_with(header):
    return struct.pack("<Q", len(header)) + header.encode()


def hdf5_with(fill):
    file = io.BytesIO()
    with h5py.File(file, "w") as root:
        fill(root)
    return file.getvalue()


def hdf5_cycle(root):
    node = root.create_group("node")
    node["self"] = node


def zstd_bomb():
    """One packet of 8 GiB, in blocks of 4 bytes that each repeat a zero 128 Ki times."""
    empty = without_table(aedat_4_bytes(events_of(), compression="ZSTD"))
    frame = b"\x28\xb5\x2f\xfd\0\x38" + b"\2\0\x10\0" * (1 << 16)
    return empty[: aedat_4_parts(empty)[0]] + struct.pack("<II", 0, len(frame)) + frame


def hollow_heidelberg(root):
    for name in ("labels", "spikes/times", "spikes/units"):
        root.create_dataset(name, 1 << 40, "u1", chunks=True)


def heidelberg_claiming(count):
    contents = bytearray(heidelberg_bytes([(0, [0.5], [1])]))
    start = h5py.File(io.BytesIO(contents))["spikes/units"].id.get_offset()
    struct.pack_into("<I", contents, start, count)
    return contents


def idx_claiming(*shape):
    return struct.pack(">HBB3I", 0, 8, 3, *shape)


def png_claiming(side):
    contents = next(pictures())["cat/1.png"]
    header = b"IHDR" + struct.pack(">II", side, side) + contents[24:29]
    return contents[:12] + header + struct.pack(">I", zlib.crc32(header)) + contents[33:]


def jpeg_claiming(side):
    contents = bytearray(list(pictures())[2]["cat/1.jpeg"])
    struct.pack_into(">HH", contents, contents.index(b"\xff\xc0") + 5, side, side)
    return contents


IMAGES = "set/train-images-idx3-ubyte"
TENSOR = '{"layers.0.weight": {"dtype": "F32", "shape": [999999, 999999], "data_offsets": [0, 0]}}'
VMM = "vmm --conductance {} --voltage {}"
TRAIN_FROM = "train tiny.toml --weights {}"
HOSTILE = {
    "huge IDX": (IMAGES, "data set", lambda: idx_claiming(1 << 30, 1 << 15, 1 << 15), "limit"),
    "hollow IDX": (IMAGES, "data set", lambda: idx_claiming(2_000_000, 32, 32), "truncated"),
    "huge npy": ("m.npy", VMM, lambda: npy_claiming((1 << 40, 1 << 40)), "truncated"),
    "empty npy": ("m.npy", VMM, lambda: npy_claiming((1 << 40, 0)), "empty"),
    "huge tensor": ("w.safetensors", TRAIN_FROM, lambda: tensors_with(TENSOR), "does not match"),
    "huge tensor header": ("w.safetensors", TRAIN_FROM, lambda: b"\xff" * 16, "truncated"),
    "huge packet": (
        "r.aedat",
        "data {}",
        lambda: AEDAT_3_HEADER + struct.pack("<hh6i", 1, 1, 8, 4, 0, *[2**31 - 1] * 3),
        "truncated",
    ),
    "huge dataset": (
        "g.nir",
        "import {}",
        lambda: hdf5_with(lambda root: root.create_dataset("w", (1 << 20, 1 << 20), "f4")),
        "limit",
    ),
    "hollow dataset": (
        "g.nir",
        "import {}",
        lambda: hdf5_with(lambda root: root.create_dataset("w", (10_000, 10_000), "f4")),
        "limit",
    ),
    "hollow samples": ("s.h5", "data {}", lambda: hdf5_with(hollow_heidelberg), "limit"),
    "huge sample": ("s.h5", "data {}", lambda: heidelberg_claiming(2**31), "damaged"),
    "zstd bomb": ("r.aedat4", "data {}", zstd_bomb, "limit"),
    "HDF5 bomb": ("s.h5.gz", "data {}", lambda: gzip_bomb(b"\x89HDF"), "limit"),
    "gzip bomb": ("r.bin.gz", "data {}", lambda: gzip_bomb(b""), "limit"),
    "IDX bomb": (IMAGES, "data set", lambda: gzip_bomb(idx_claiming(2_000_000, 32, 32)), "limit"),
    "tar bomb": ("set.tar.gz", "data {}", lambda: tar_bomb("notes"), "limit"),
    "tar bomb in a recording": ("set.tgz", "data {}", lambda: tar_bomb("Train/0/1.bin"), "limit"),
    "zip bomb": ("mine.npz", "data {}", lambda: zipped({"x.npy": bytes(100 * MIB)}), "limit"),
    "bomb in a zip": ("mine.npz", "data {}", lambda: zipped({"x.npy": gzip_bomb(b"")}), "limit"),
    "table bomb": ("t.csv.gz", "data {}", lambda: gzip_bomb(b"1,2\n"), "limit"),
    "xlsx bomb": ("t.xlsx", "data {}", lambda: zipped({"xl/a.xml": bytes(100 * MIB)}), "limit"),
    "huge PNG": ("pets/cat/1.png", "data pets", lambda: png_claiming(900_000), "limit"),
    "hollow PNG": ("pets/cat/1.png", "data pets", lambda: png_claiming(8000), "limit"),
    "huge JPEG": ("pets/cat/1.jpg", "data pets", lambda: jpeg_claiming(60_000), "limit"),
    "deep TOML list": ("e.toml", "train {}", lambda: "seed = " + "[" * DEEP, "nested"),
    "deep TOML key": ("e.toml", "train {}", lambda: "a." * DEEP + "a = 1", "nested"),
    "deep TOML table": ("e.toml", "train {}", lambda: f"seed = [{{{'a.' * DEEP}a = 1}}]", "nested"),
    "deep JSON": ("net.json", IMPORT, lambda: "[" * 30 * DEEP, "nested"),
    "wide JSON": ("net.json", IMPORT, lambda: json.dumps(dict.fromkeys(range(60_000), 0)), "keys"),
    "long JSON": ("net.json", IMPORT, lambda: "[" + "{}," * 300_000 + "{}]", "one JSON object"),
    "deep tensor header": ("w", TRAIN_FROM, lambda: tensors_with('{"a":' * DEEP), "nested"),
    "deep npy type": ("m.npy", VMM, lambda: npy_claiming((1,), "[('a', " * 9000), "header"),
    "deep Liberty": ("c.lib", "synth tiny.toml --liberty {}", lambda: "a(){" * DEEP, "nested"),
    "endless HDF5 groups": ("g.nir", "import {}", lambda: hdf5_with(hdf5_cycle), "levels"),
}


@pytest.mark.parametrize("case", HOSTILE)
def test_it_is_refused_within_a_second_and_512_MiB(tiny, case):
    name, command, make, cause = HOSTILE[case]
    for path, contents in next(neuropack()).items():
        write(path, contents)
    for path, contents in next(images()).items():
        write(f"set/{path}", contents)
    write(name, make())
    message = refusal(*command.replace("{}", name).split(), "--threads=1", preexec_fn=capped)
    assert name in message
    assert cause in message


def test_a_deep_value_on_the_command_line_is_refused(tiny):
    for value in ("[" * DEEP + "]" * DEEP, f"[{{{'a.' * 2 * DEEP}a=1}}]"):
        for option in ("--set", "--over"):
            assert "seed" in refusal("sweep", tiny, option, f"seed={value}", preexec_fn=capped)


@pytest.mark.parametrize("pack", [tarred, zipped])
def test_no_member_of_an_archive_is_written_anywhere(tmp_path, pack):
    inner = tmp_path / "a/b"
    files = {f"../{name}": idx for name, idx in next(images()).items()}
    write(inner / "set", pack(files | {"../../escaped": b"!", f"{tmp_path}/absolute": b"!"}))
    before = sorted(tmp_path.rglob("*"))
    assert neuristor("data", "set", cwd=inner, env={"TMPDIR": str(inner)})["samples"] == 24
    assert sorted(tmp_path.rglob("*")) == before


COMMANDS = {
    "archive": "data {}",
    "event_set": "data sample",
    "graph": "import {} --out run --force",
    "heidelberg": "data {}",
    "images": "data sample",
    "matrix": "vmm --conductance {} --voltage v.csv",
    "neuropack": "import {} --connectivity sample/connmat.txt --stimuli sample/stim.txt --force",
    "own_data": "data {}",
    "pictures": "data sample",
    "pulses": "device fit sample --force",
    "recording": "data {}",
    "sequences": "data sample --set data.kind=sequences",
    "weights": "train tiny.toml --set train.epochs=0 --weights {} --out run --force",
    "workbook": "data {}",
}


def damaged(contents, generator):
    changed = bytearray(contents)
    for _ in range(generator.choice([1, 2, len(changed) // 100 + 1])):
        changed[generator.randrange(len(changed))] = generator.choice(b"\0\1\x7f\xff-9e,\n")
    return bytes(changed[: generator.choice([None] * 4 + [generator.randrange(len(changed))])])


@pytest.mark.parametrize("reader", COMMANDS)
def test_random_damage_gives_a_result_or_a_message(tiny, monkeypatch, reader):
    generator = random.Random(1)
    for index, files in enumerate(SAMPLES[reader]()):
        monkeypatch.chdir(write(tiny.parent / f"{index}/v.csv", "0.1,0.2\n").parent)
        write("tiny.toml", tiny.read_text().replace('"data"', '"../data"'))
        command = COMMANDS[reader].replace("{}", f"sample/{next(iter(files))}").split()
        for trial in range(12):
            for name, contents in files.items():
                write(f"sample/{name}", contents)
            if trial > 0:
                victim = Path("sample", generator.choice(list(files)))
                write(victim, damaged(victim.read_bytes(), generator))
            done = invoke(*command, "--json", errors="replace")
            assert done.returncode in ((0, 2) if trial > 0 else (0,)), done.stderr
            assert done.returncode == 0 or "sample" in done.stderr or "v.csv" in done.stderr
            assert "null" not in done.stdout  # JSON's spelling of NaN.


def test_damage_that_would_crash_or_hang_the_hdf5_library_is_named(tmp_path):
    """About one such file in twenty does."""
    whole = next(SAMPLES["graph"]())["network.nir"]
    used = [at for at in range(8, len(whole)) if any(whole[at - 4 : at + 1])]
    generator = random.Random(1)
    for _ in range(50):
        changed = bytearray(whole)
        for at in generator.sample(used, 3):
            changed[at] = generator.randrange(256)
        write(tmp_path / "g.nir", changed)
        done = invoke("import", "g.nir", "--force", cwd=tmp_path, errors="replace")
        assert done.returncode == 0 or (done.returncode == 2 and "g.nir" in done.stderr)
