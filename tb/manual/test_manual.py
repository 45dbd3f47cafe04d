"""Runs the shell commands of each page as they are written, on small stand-in data."""

import gzip
import os
import re
import subprocess
import sys
from pathlib import Path

import nir
import numpy as np
import pytest

ROOT = Path(__file__).parents[2]
sys.path[:0] = [str(ROOT / "tb/cli"), str(ROOT / "scripts")]

import samples  # noqa: E402
from conftest import PROGRAM, idx_bytes, neuristor  # noqa: E402
from event_files import (  # noqa: E402
    make_class_folders,
    make_gesture_folder,
    real_data,
    striped_samples,
    write,
)
from manual.transcripts import GUIDES  # noqa: E402
from measured_files import noisy_ramps  # noqa: E402
from nir_graphs import chain, lif  # noqa: E402
from sequence_files import chirp, wav_bytes  # noqa: E402

FASHION = Path("/usr/share/datasets/fashion-mnist")
# What this machine cannot do as it is written.
STAND_INS = {
    "mpirun -n 128": "mpirun --allow-run-as-root --oversubscribe -n 2",
    "accuracy=0.895": "accuracy=0.5",  # On 200 images.
    "/usr/share/neuristor": str(ROOT),
    "make ": f"make --dry-run -C {ROOT} >/dev/null ",  # These targets are tests themselves.
}


def commands_of(page):
    return "".join(re.findall(r"```sh\n(.*?)```", page.read_text(), re.DOTALL))


PAGES = [
    page
    for page in [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]
    if commands_of(page) and page not in GUIDES
]


def first_images(folder, counts):
    for split, count in counts.items():
        for name, start, shape in (("images-idx3", 16, (28, 28)), ("labels-idx1", 8, ())):
            packed = (FASHION / f"{split}-{name}-ubyte.gz").read_bytes()
            values = np.frombuffer(gzip.decompress(packed), np.uint8, offset=start)
            write(folder / f"{split}-{name}-ubyte", idx_bytes(values.reshape(-1, *shape)[:count]))


def write_users_files(folder):
    generator = np.random.default_rng(1)
    for name, contents in (next(samples.pulses()) | next(samples.neuropack())).items():
        write(folder / name, contents)
    for take in range(14):
        write(folder / f"fsdd/{6 + take % 2}_ann_{take // 2}.wav", wav_bytes(chirp("up", take)))
    (folder / "ramps").mkdir()
    for name, sign in (("set", 1), ("reset", -1)):
        read_A = 1e-7 * noisy_ramps(sign, 40, 0.5, 0.1, seed=1)
        np.savetxt(folder / f"ramps/{name}.csv", read_A, delimiter=",")
    write(folder / "test.txt", (folder / "stim.txt").read_bytes())
    write(folder / "mine.csv", next(samples.own_data())["mine.csv"])
    write(folder / "g.csv", "1e-5,2e-5\n3e-5,4e-5\n")
    np.save(folder / "v.npy", [[0.1, 0.2]])
    np.save(folder / "new.npy", [[1.5, -3]])
    nir.write(
        folder / "network.nir", chain([2312], nir.Linear(generator.random((4, 2312))), lif(4))
    )
    np.save(folder / "spikes.npy", generator.random((20, 2312)) < 0.01)
    (folder / "my-copy-of-rtl").symlink_to(ROOT / "rtl")
    make_class_folders(folder / "N-MNIST", striped_samples(2, 1), striped_samples(2, 1))
    trials = {name: list(striped_samples(2)) for name in ("user01_led", "user24_led")}
    gestures = make_gesture_folder(folder / "gestures", trials)
    subprocess.run(["tar", "czf", folder / "DvsGesture.tar.gz", "-C", gestures, "."], check=True)


@pytest.fixture(scope="module")
def data(tmp_path_factory):
    folder = tmp_path_factory.mktemp("data")
    first_images(folder / "fashion-mnist", {"train": 200, "t10k": 20})
    first_images(folder / "mnist", {"train": 12_000, "t10k": 20})
    return folder


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_its_commands_run(page, data, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("NEURISTOR_DATA", str(data))
    monkeypatch.setenv(
        "PATH", f"{PROGRAM.parent}:{Path(sys.executable).parent}:{os.environ['PATH']}"
    )
    write_users_files(tmp_path)
    Path("MNIST").symlink_to(data / "mnist")
    script = commands_of(page)
    if "ihp-sg13g2" in script:
        Path("ihp-sg13g2").symlink_to(real_data("pdk/ihp-sg13g2"))
    for experiment in ("quickstart", "memprop-fashion"):
        if f"runs/{experiment}" in script:
            neuristor("train", experiment)
    for written, here in STAND_INS.items():
        script = script.replace(written, here)
    done = subprocess.run(["bash", "-exc", script], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr[-2000:]
