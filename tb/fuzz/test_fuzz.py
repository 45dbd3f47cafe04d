"""Fuzzes each reader for $FUZZ_SECONDS, from good files and from what earlier campaigns found."""

import io
import os
import re
import subprocess
import sys
import zipfile
from pathlib import Path

import h5py
import numpy as np
import pytest

ROOT = Path(__file__).parents[2]
sys.path.insert(0, str(ROOT / "tb/cli"))

from samples import SAMPLES  # noqa: E402

BUILD = ROOT / "build/address"
SECONDS = int(os.environ.get("FUZZ_SECONDS", "60"))
WORDS = ["nan", "inf", "-1", "0", "1e308", "1e-320", "2147483647", "4294967296", "9" * 19, "true"]


def spelt_out(hdf5):
    """As readers/tree_text.h describes it."""
    lines = []

    def add(path, item):
        if isinstance(item, h5py.Dataset) and "/" in path:
            is_text = item.dtype.kind in "OS"
            values = np.ravel(item.asstr()[()] if is_text else item[()])[: None if is_text else 4]
            shape = ",".join(map(str, item.shape)) or ","
            lines.append(" ".join([*path.rsplit("/", 1), "nt"[is_text], shape, *map(str, values)]))

    h5py.File(io.BytesIO(hdf5)).visititems(add)
    return "\n".join(lines).encode()


def bundle(files):
    """As readers/bundle.h describes it."""
    parts = {}
    for name, contents in files.items():
        if name.endswith((".npz", ".xlsx")):
            archive = zipfile.ZipFile(io.BytesIO(contents))
            parts |= {f"{name}/{member}": archive.read(member) for member in archive.namelist()}
        else:
            parts[name] = spelt_out(contents) if name.endswith(".nir") else contents
    return b"".join(f"\n@@ {name}\n".encode() + contents for name, contents in parts.items())


# Runs of the first release read the same files with a reader of their own.
SEEDS = SAMPLES | {"version_1_data": SAMPLES["own_data"]}


@pytest.mark.parametrize("reader", SEEDS)
def test_no_input_breaks_a_reader(reader, tmp_path):
    corpus = BUILD / "corpus" / reader
    corpus.mkdir(parents=True, exist_ok=True)
    for index, files in enumerate(SEEDS[reader]()):
        (corpus / f"seed-{index}").write_bytes(bundle(files))
    (tmp_path / "words").write_text("".join(f'"{word}"\n' for word in WORDS))
    # A fit also tries out write-verify on its cell, which takes long if the steps are tiny.
    timeout_s = 120 if reader == "pulses" else 10
    limits = [f"-max_total_time={SECONDS}", f"-timeout={timeout_s}", "-malloc_limit_mb=1024"]
    options = [
        "-seed=1",
        "-verbosity=0",
        "-print_funcs=0",
        "-print_final_stats=1",
        f"-dict={tmp_path}/words",
        f"-artifact_prefix={BUILD}/fault-{reader}-",
    ]
    done = subprocess.run(
        [BUILD / "bin/neuristor_fuzz", corpus, *limits, *options],
        env={**os.environ, "NEURISTOR_READER": reader},
        capture_output=True,
        encoding="ascii",
        errors="replace",
    )
    assert done.returncode == 0, done.stderr[:5000]
    print(reader, re.search(r"executed_units: (\d+)", done.stderr)[1], "inputs")
