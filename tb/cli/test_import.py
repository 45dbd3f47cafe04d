"""NeuroPack's files, in each way that people save them, and with each fault."""

import json
import shutil
import tomllib

import numpy as np
import pytest
from conftest import neuristor, refusal, settings
from spiking_files import connectivity_text, stimulus_text

CONFIG = {"NETSIZE": 8, "LAYER": [6, 2], "FIRETH": 1e-4, "LEAKAGE": -0.3, "LEARNINGRATE": 5e-6}
IMPORT = ["import", "net.json", "--connectivity", "wiring.txt", "--stimuli", "stimuli.txt"]


def halves(seed, count):
    """Two inputs of the half that the target names, and one of any."""
    generator = np.random.default_rng(seed)
    steps = {neuron: set() for neuron in range(8)}
    for step, label in enumerate(generator.integers(2, size=count)):
        for neuron in (
            *(3 * label + generator.permutation(3)[:2]),
            generator.integers(6),
            6 + label,
        ):
            steps[neuron].add(step)
    return stimulus_text(steps)


@pytest.fixture
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "net.json").write_text(json.dumps(CONFIG, indent=1))
    synapses = [(pre, post) for post in (6, 7) for pre in range(6)]
    (tmp_path / "wiring.txt").write_text(connectivity_text(synapses))
    (tmp_path / "stimuli.txt").write_text(halves(1, 100))
    (tmp_path / "test.txt").write_text(halves(2, 40))
    return tmp_path


def imported(files, *options):
    """The import's JSON, its experiment, and the weights that this learns."""
    result = neuristor(*IMPORT, "--force", *options)
    neuristor("run", result["path"], "--out", "run", "--force")
    experiment = tomllib.loads((files / result["path"]).read_text())
    return result, experiment, (files / "run/weights.safetensors").read_bytes()


def test_an_imported_network_learns_and_can_move(files):
    (files / "made").mkdir()
    result = neuristor(
        *IMPORT, "--test-stimuli", "test.txt", "--out", "made/net.toml", "--set=learn.epochs=4"
    )
    assert (result["synapses"], result["steps"], result["rule"]) == (12, 100, "neuropack")
    assert "INITRES = 11000" in result["notes"][0]
    moved = shutil.copytree(files, files.parent / f"{files.name} moved")
    (files / "wiring.txt").unlink()
    learning = neuristor("run", moved / "made/net.toml")["learn"]
    assert (learning["samples"], learning["tested_on"]) == (40, "test")
    assert learning["accuracy"] >= 0.95 > learning["without_plasticity"]["accuracy"]


def test_the_keys_become_settings_in_our_units(files):
    config = CONFIG | {"INITRES": 5000, "DEVICEINITVARIATION": 2000, "RTOLERANCE": 0.03}
    config |= {"NORMALISE": True, "PFLOOR": 4000, "PCEIL": 8000, "WEIGHTSCALE": 0.5}
    config |= {"POSVOLTOFPULSELIST": [1], "POSPULSEWIDTHOFPULSELIST": [1e-4], "FIRETHRESH": 1}
    (files / "net.json").write_text(json.dumps(config))
    result, experiment, _ = imported(files)
    assert experiment["weights"]["range_uA"] == [0, 0.5]
    assert experiment["weights"]["initial_uA"] == pytest.approx([0.5 / 3, 0.5])
    assert experiment["tiles"] == {"g_min_uS": 125, "g_max_uS": 250}
    assert experiment["device"]["pulses"][:4] == [1, 1e-4, -0.9, 1e-6]
    assert (experiment["lif"]["leak_uA"], experiment["programming"]["tolerance"]) == (0.3, 0.03)
    assert "keys not used: FIRETHRESH" in result["notes"]
    assert json.loads((files / "run/results.json").read_text())["learn"]["tested_on"] == "training"


@pytest.mark.parametrize(
    ("changes", "neuron", "rule"),
    [
        ({"TEMPORALCODING_ENABLE": 1, "SPIKETRAIN": 5}, "tempotron", "tempotron"),
        ({"A": 0.1}, "izhikevich", "neuropack"),
        ({"LAYER": [4, 2, 2]}, "lif", "backprop"),
    ],
)
def test_the_keys_choose_the_neuron_and_the_rule(files, changes, neuron, rule):
    (files / "net.json").write_text(json.dumps(CONFIG | changes))
    result, _, _ = imported(files)
    assert (result["neuron"], result["rule"]) == (neuron, rule)


def test_a_ring_without_layers_learns_its_order_by_stdp(files):
    (files / "net.json").write_text('{"NETSIZE": 3, "FIRETH": 1, "LEAKAGE": -1,\n""}')
    pairs = [(0, 1), (1, 2), (2, 0), (1, 0), (2, 1), (0, 2)]
    (files / "wiring.txt").write_text(connectivity_text(pairs))
    (files / "stimuli.txt").write_text(stimulus_text({n: range(3 * n, 270, 9) for n in range(3)}))
    chosen = settings(f"probes.synapses={np.ravel(pairs).tolist()}")
    result, _, _ = imported(files, *chosen)
    assert (result["layers"], result["rule"]) == ([0, 3], "stdp")
    ohm = np.load("run/probes.npz")["resistance_ohm"]
    assert np.sign(ohm[-1] - ohm[0]).tolist() == [-1, -1, -1, 1, 1, 1]


@pytest.mark.parametrize(
    "resave",
    [
        lambda text: text.replace("\n", "\r\n").encode("utf-16"),
        lambda text: ("Two halves\n\n# note\n" + text.replace("\n", "\n\n")).encode("utf-8-sig"),
        lambda text: text.replace(", ", ";").strip().encode(),
        lambda text: text.replace(", ", "\t").replace(" - ", "-").encode(),
        lambda text: "".join(reversed(text.splitlines(keepends=True) * 2)).encode(),
    ],
)
def test_files_as_people_save_them_read_like_clean_ones(files, resave):
    clean = imported(files)
    for name in ("wiring.txt", "stimuli.txt"):
        (files / name).write_bytes(resave((files / name).read_text()))
    config = {
        key.lower(): str(value) if key == "FIRETH" else value for key, value in CONFIG.items()
    }
    (files / "net.json").write_text(json.dumps(config), encoding="utf-16")
    assert imported(files) == clean


def test_a_header_may_put_the_columns_in_another_order(files):
    clean = imported(files)
    lines = ["# PREID, POSTID, W, B, TYPE", *(files / "wiring.txt").read_text().splitlines()]
    (files / "wiring.txt").write_text("\n".join(",".join(line.split(",")[::-1]) for line in lines))
    assert imported(files) == clean


def test_a_later_line_replaces_or_removes_a_synapse(files):
    with (files / "wiring.txt").open("a") as wiring:
        wiring.write("1, 7, 0, 0, 1\n2, 7, 1, 1, -1\n")
    assert neuristor(*IMPORT)["synapses"] == 11


@pytest.mark.parametrize(
    ("name", "line", "message"),
    [
        ("wiring.txt", "9, 7, 5, 1, 1", "wiring.txt:13: column 1: neuron 9 is out of range"),
        ("wiring.txt", "1, 0, 5, 1, 1", "wiring.txt:13: column 2: neuron 0 is out of range"),
        ("wiring.txt", "7, 8, 101, 1, 1", "wiring.txt:13: column 3: word line 101 is out of"),
        ("wiring.txt", "7, 8, 5, 0, 1", "wiring.txt:13: column 4: bit line 0 is out of range"),
        ("wiring.txt", "7, 8, 5, 1, 2", "wiring.txt:13: column 5: the type is 2"),
        ("wiring.txt", "7, 8, 1, 2, 1", "wiring.txt:13: column 3: the cell at word line 1, bit"),
        ("wiring.txt", "7, 8, 5, 1", "wiring.txt:13: has 4 cells"),
        ("stimuli.txt", "100 - 1, 9", "stimuli.txt:101: neuron 9 is out of range"),
        ("stimuli.txt", "100 - 1, x", "stimuli.txt:101: neuron x is not a number"),
        ("stimuli.txt", "100 - 1-3", "stimuli.txt:101: neuron 1-3 is not a number"),
        ("stimuli.txt", "-1 - 1", "stimuli.txt:101: step -1 is out of range"),
        ("stimuli.txt", "100, 1", "stimuli.txt:101: expected a -"),
    ],
)
def test_a_faulty_line_is_named(files, name, line, message):
    with (files / name).open("a") as file:
        file.write(line)
    assert message in refusal(*IMPORT)
    assert not (files / "net.toml").exists()


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"NETSIZE": None}, "net.json: has no NETSIZE"),
        ({"LAYER": [6, 3]}, "net.json:3: LAYER adds up to 9, but NETSIZE is 8"),
        ({"FIRETH": "high"}, 'net.json:7: FIRETH has "high"'),
        ({"NEGVOLTOFPULSELIST": [1]}, "NEGVOLTOFPULSELIST has 1, expected a number from -20 to 0"),
        ({"POSVOLTOFPULSELIST": [1]}, "has 1 pulses, but POSPULSEWIDTHOFPULSELIST has 6"),
    ],
)
def test_a_faulty_key_is_named(files, changes, message):
    (files / "net.json").write_text(json.dumps(CONFIG | changes, indent=1))
    assert message in refusal(*IMPORT)


def test_another_experiment_is_not_overwritten_unasked(files):
    (files / "net.toml").write_text("seed = 2")
    assert "--force" in refusal(*IMPORT)
