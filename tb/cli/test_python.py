"""The Python package, and the examples of its page."""

import json
import re
import shutil
import subprocess
import sys
from pathlib import Path

import neuristor
import numpy as np
import pytest
from conftest import ROOT, refusal
from conftest import neuristor as program
from tables import BRIEF, CLASSES, IRISES, SPECIES


@pytest.fixture(autouse=True)
def _in_own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_the_examples_of_the_docs_run():
    blocks = re.findall(
        r"```python\n(.*?)```", (ROOT / "docs/guides/python.md").read_text(), re.DOTALL
    )
    assert len(blocks) >= 4
    subprocess.run(
        [sys.executable, "-W", "error::ResourceWarning", "-c", "\n".join(blocks)],
        check=True,
        timeout=900,
    )


def test_a_run_answers_as_the_program_does(run):
    opened = neuristor.Run(run, quiet=True)
    images = np.fromfile("data/t10k-images-idx3-ubyte", np.uint8, offset=16).reshape(-1, 4, 4)
    labels = np.fromfile("data/t10k-labels-idx1-ubyte", np.uint8, offset=8)
    expected = program("eval", run, "--level", "fixed", "--set", "converters.adc_bits=3")
    given = opened.evaluate("fixed", images, labels, settings={"converters.adc_bits": np.int64(3)})
    assert (given.classes.tolist(), given.accuracy) == (expected["classes"], expected["accuracy"])
    assert opened.cost() == program("cost", run)
    assert opened.verify(images[:3])["samples"] == 3
    points = opened.sweep({"tiles.mapping": ["balanced", "unbalanced"]})
    assert [point["settings"]["tiles.mapping"] for point in points] == ["balanced", "unbalanced"]


@pytest.mark.parametrize("y", [SPECIES, CLASSES - 1, CLASSES / 2], ids=["text", "signed", "halves"])
def test_answers_come_in_the_users_labels(y):
    brief = {key: json.loads(value) for _, key, value in (flag.split("=") for flag in BRIEF)}
    run = neuristor.train(IRISES, y, hidden=[16], settings=brief)
    answers = run.evaluate("fixed", IRISES, y)
    assert answers.accuracy == np.mean(np.array(answers.labels).astype(y.dtype) == y) > 0.9
    with pytest.raises(neuristor.Error, match="label rose"):
        run.evaluate("fixed", IRISES[:1], ["rose"])


def test_bad_input_raises_the_programs_message(run):
    with pytest.raises(neuristor.Error, match=r"did you mean converters\.adc_bits"):
        neuristor.Run(run).evaluate(settings={"converters.adc_bit": 3})
    with pytest.raises(neuristor.Error, match=r"has nan at \[1, 0\]"):
        neuristor.train([[1], [np.nan]], [0, 1])
    with pytest.raises(neuristor.Error, match="one label for each sample"):
        neuristor.train([[1], [2]], [[0, 1], [1, 0]])
    with pytest.raises(neuristor.Error, match="do not fit"):
        neuristor.Crossbar(np.ones((2, 3)))(np.ones(4))
    with pytest.raises(ValueError, match=r"wires\.row_ohm is -1"):
        neuristor.vmm([[1e-4]], [0.1], wire_ohm=-1)


def test_a_bare_crossbar_follows_ohms_law():
    assert neuristor.vmm([[1e-3]], [0.2], wire_ohm=50) == pytest.approx([0.2 / (1e3 + 2 * 50)])
    generator = np.random.default_rng(1)
    cells_S, rows_V = generator.uniform(0, 1e-4, (200, 150)), generator.normal(size=(2, 3, 200))
    assert neuristor.vmm(cells_S.T.copy().T, rows_V) == pytest.approx(rows_V @ cells_S)

    weights = generator.normal(size=(70, 200))
    assert neuristor.Crossbar(weights)(rows_V) == pytest.approx(rows_V @ weights.T, abs=1e-3)
    noisy = neuristor.Crossbar([[1.0]], {"device.read_noise": 0.1})
    assert noisy.conductances_uS[0].tolist() == [[100, 10]]
    assert noisy(np.ones((20_000, 1))).std() == pytest.approx(
        0.1 * np.hypot(100, 10) / 90, rel=0.03
    )


def test_a_crossbar_reads_each_vector_of_a_batch_as_it_would_alone():
    generator = np.random.default_rng(1)
    weights, rows = generator.normal(size=(37, 150)), generator.random((75, 150))
    assert neuristor.Crossbar(weights)(rows) == pytest.approx(rows @ weights.T, abs=1e-3)
    noisy = [neuristor.Crossbar(weights, {"device.read_noise": 0.05}) for _ in range(2)]
    assert (noisy[0](rows)[:33] == noisy[1](rows[:33])).all()


def test_a_wheel_names_the_library_that_the_system_lacks():
    shutil.copytree(ROOT / "sim/python/neuristor_launcher", "site/neuristor_launcher")
    Path("site/neuristor/bin").mkdir(parents=True)
    Path("site/neuristor/libraries.txt").write_text("Debian 12\nlibrare.so librare1\n")
    Path("empty.cc").write_text("int main() {}")
    compiler = ["g++", "empty.cc", "-o"]
    subprocess.run([*compiler, "librare.so", "-shared"], check=True)
    linking = ["-Wl,--no-as-needed", "-L.", "-lrare"]
    subprocess.run([*compiler, "site/neuristor/bin/neuristor", *linking], check=True)
    launch = [sys.executable, "-c", "import neuristor_launcher; neuristor_launcher.main()"]
    done = subprocess.run(launch, cwd="site", capture_output=True, text=True)
    assert done.returncode == 2
    assert "lacks librare.so. The wheel was built on Debian 12" in done.stderr
    assert "apt-get install librare1" in done.stderr
    assert subprocess.run(launch, cwd="site", env={"LD_LIBRARY_PATH": ".."}).returncode == 0


def endless_training():
    x = np.random.default_rng(1).random((64, 8))
    neuristor.train(x, x[:, 0] > 0.5, settings={"train.epochs": 100_000}, out="endless", quiet=True)


def endless_solving():
    neuristor.vmm(np.full((6000, 6000), 1e-5), np.ones(6000), wire_ohm=1, threads=1)


@pytest.mark.parametrize("work", [endless_training, endless_solving])
def test_a_long_call_lets_other_threads_run_and_stops_on_ctrl_c(work):
    script = f"""if True:
        import os, signal, sys, threading
        sys.path.insert(0, {str(Path(__file__).parent)!r})
        import test_python
        signal.signal(signal.SIGINT, signal.default_int_handler)
        threading.Timer(1.5, os.kill, (os.getpid(), signal.SIGINT)).start()
        try:
            test_python.{work.__name__}()
        except KeyboardInterrupt:
            sys.exit(130)
    """
    # The timer is Python, so it can only fire if the call has let go of the interpreter.
    assert subprocess.run([sys.executable, "-c", script], timeout=60).returncode == 130
    if work is endless_training:  # The program has ended, or it would hold the run's lock.
        assert "not finished" in refusal("map", "endless")
