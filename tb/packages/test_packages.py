"""Each package, made from a clone of HEAD that is then moved away, runs the main job."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


def call(*command, **options):
    clean = {
        key: text
        for key, text in os.environ.items()
        if not key.startswith(("NEURISTOR_", "PYTHON", "MAKE"))
    }
    return subprocess.run(
        command, check=True, stdout=subprocess.PIPE, text=True, env=clean, **options
    ).stdout


def pip_install(folder, source):
    call(sys.executable, "-m", "venv", folder)
    call(folder / "bin/pip", "install", "--quiet", source)
    return folder / "bin/neuristor"


@pytest.fixture(scope="module")
def programs(tmp_path_factory):
    place = tmp_path_factory.mktemp("packages")
    call("git", "clone", "--quiet", ROOT, clone := place / "clone")
    call("make", "packages", cwd=clone)
    from_git = pip_install(place / "git", f"git+file://{clone}")
    made = clone.rename(place / "moved") / "build/packages"
    call("dpkg-deb", "--extract", next(made.glob("*.deb")), place / "deb")
    return {
        "deb": place / "deb/usr/bin/neuristor",
        "git": from_git,
        "wheel": pip_install(place / "wheel", next(made.glob("*.whl"))),
    }


@pytest.mark.parametrize("kind", ["deb", "wheel", "git"])
def test_the_main_job_passes(programs, kind, tmp_path):
    result = json.loads(call(programs[kind], "run", "efficient-fashion", "--json", cwd=tmp_path))
    assert (result["verify"]["samples"], result["verify"]["mismatches"]) == (100, 0)
    assert result["accuracy"]["fixed"] > 0.88
    assert result["cost"]["digital"]["core"]["meets_clock"]
    assert (tmp_path / result["report"]).exists()
    if kind != "deb":
        verified = "neuristor.Run('runs/efficient-fashion').verify(samples=1)"
        script = f"import neuristor; print({verified}['mismatches'])"
        assert call(programs[kind].with_name("python"), "-c", script, cwd=tmp_path) == "0\n"
