"""Sequence networks, from training to their answers at each step."""

import subprocess
from pathlib import Path

import nir
import numpy as np
import pytest
from browser import opened, plots
from conftest import PROGRAM, invoke, neuristor, refusal, settings, warning
from event_files import write
from safetensors.numpy import load_file
from sequence_files import SEQUENCE_EXPERIMENT, latch
from test_cluster import on_ranks

pytestmark = pytest.mark.usefixtures("own_folder")
LIF = settings("neuron.kind=lif", "network.input_uA=2", "network.coupling_mS=0.02")
BRIEF = settings("train.epochs=2")
AWARE = settings(
    "train.converter_aware=true",
    "train.conductance_noise=0.05",
    "train.stretch=0.2",
    "train.mask=0.1",
)


def train(*options, out="run", lengths=None, y_test=None):
    (x, y), (x_test, labels) = latch(160), latch(21, seed=2)
    extra = {} if lengths is None else {"lengths_test": lengths}
    np.savez(
        "sequences.npz",
        x_train=x,
        y_train=y,
        x_test=x_test,
        y_test=labels if y_test is None else y_test,
        **extra,
    )
    write("latch.toml", SEQUENCE_EXPERIMENT)
    return neuristor("train", "latch.toml", "--out", out, *options)


def accuracy(*options, out):
    return train(*options, out=out)["accuracy"]["float"]


@pytest.mark.parametrize("neurons", [[], LIF])
def test_it_learns_to_hold_the_latest_pulse(neurons):
    assert accuracy(*neurons, out="learnt") > 0.65
    assert accuracy(*neurons, *settings("train.learning_rate=0"), out="control") < 0.5


def test_each_step_of_each_sample_has_its_class_and_unlabelled_ones_do_not_count():
    lengths, (_, y) = np.arange(21) + 15, latch(21, seed=2)
    y[:, 3:9] = -1
    warning(train(*BRIEF, lengths=lengths, y_test=y), "126 of 525 steps have no label")
    result = neuristor("eval", "run", "--level=crossbar")
    targets = np.concatenate([row[:length] for row, length in zip(y, lengths, strict=True)])
    assert (result["samples"], result["steps"]) == (21, lengths.tolist())
    assert result["accuracy"] == pytest.approx(
        np.mean((result["classes"] == targets)[targets >= 0])
    )
    first = np.equal(result["classes"][:15], targets[:15])[targets[:15] >= 0]
    assert result["accuracy_by_sample"][0] == pytest.approx(first.mean())
    counted = neuristor("eval", "run", "--level=crossbar", "--set=data.unlabelled_steps=class_0")
    assert counted["accuracy"] == pytest.approx(np.mean(result["classes"] == targets.clip(0)))
    whole = neuristor("eval", "run", "--set=simulation.streaming=false")
    assert len(whole["classes"]) == 21
    warning(whole, "commonest label", "simulation.streaming=true")


def test_a_stream_may_be_longer_than_any_training_sample_and_its_answers_are_causal():
    train(*BRIEF)
    x = latch(1, steps=3000, seed=3)[0][0]
    np.save("long.npy", x)
    np.savetxt("short.csv", x[:50], delimiter=",", header="a,b,c", comments="")
    long, short = (
        neuristor("eval", "run", "--input", name)["classes"] for name in ("long.npy", "short.csv")
    )
    assert (len(long), long[:50], len(set(long))) == (3000, short, 3)
    assert f"sample 0: 0:{short[0]}" in invoke("eval", "run", "--input=short.csv").stdout
    warning(neuristor("eval", "run", "--input=short.csv"), "short.csv", "their order (a, b, c)")
    np.savetxt("bare.csv", x[:50], delimiter=",")
    assert "their order" not in invoke("eval", "run", "--input=bare.csv").stderr
    np.save("wide.npy", np.zeros((50, 4)))
    assert "expected steps x 3" in refusal("eval", "run", "--input=wide.npy")


def test_threads_ranks_and_a_kill_change_no_bit():
    def weights(run):
        return Path(run, "weights.safetensors").read_bytes()

    options = [*AWARE, *settings("train.epochs=20", "train.batch_size=40")]
    alone = train(*options, "--threads=1", out="one")
    shared = on_ranks(2, "train", "latch.toml", *options, "--threads=1", "--out=ranks")
    assert (shared["epochs"], weights("ranks")) == (alone["epochs"], weights("one"))

    command = [PROGRAM, "train", "latch.toml", *options, "--threads=3", "--out=killed"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        next(line for line in process.stderr if line.startswith("epoch"))
        process.kill()
    neuristor("train", "killed", "--resume")
    assert weights("killed") == weights("one")


def test_weights_from_a_file_bring_their_biases_and_time_constants():
    first = train(*BRIEF, *settings("train.learning_rate=1", "train.weight_decay=0"))
    stored = load_file("run/weights.safetensors")
    assert {name: part.shape for name, part in stored.items() if name.startswith("layers.0")} == {
        "layers.0.weight": (100, 103),
        "layers.0.bias": (100, 1),
        "layers.0.log_tau": (100, 2),
    }
    assert np.abs(stored["layers.0.log_tau"]).max() == pytest.approx(np.log(8))
    given = ["--weights=run/weights.safetensors", "--set=train.epochs=0"]
    assert train(*given, out="copy")["accuracy"] == first["accuracy"]
    warning(train(*given, "--set=network.biases=false", out="plain"), "did not use", "bias")
    exported = np.load(neuristor("export", "run", "--to=npz")["path"])
    assert np.array_equal(exported["layer1_bias"], stored["layers.1.bias"])


def test_knowing_the_converters_changes_the_loss_as_coarse_converters_would():
    train(out="trained")
    given = [
        "--weights=trained/weights.safetensors",
        *settings("train.epochs=1", "train.learning_rate=0"),
    ]

    def loss(*assignments):
        return train(*given, "--force", *settings(*assignments))["epochs"][0]["loss"]

    exact = loss()
    fine = ("train.converter_aware=true", "converters.adc_bits=16", "converters.dac_bits=16")
    assert loss(*fine, "converters.adc_range=2") == pytest.approx(exact, rel=0.01)
    for coarse in ("converters.adc_bits=2", "converters.dac_bits=2", "converters.adc_range=0.05"):
        assert loss(*fine, coarse) > 1.2 * exact


def test_a_lif_network_keeps_its_answers_through_nir():
    train(*LIF, *settings("train.epochs=5", "network.layers=3,12,3"))
    path = neuristor("export", "run", "--to=nir")["path"]
    graph = nir.read(path)
    assert {("lif0", "recurrent0"), ("recurrent0", "lif0")} < set(graph.edges)
    assert isinstance(graph.nodes["lif1"], nir.CubaLI)
    neuristor("import", path, "--out=graph", "--data=sequences.npz")
    own, imported = (neuristor("eval", run) for run in ("run", "graph"))
    assert len(set(own["classes"])) == 3
    assert np.mean(np.equal(own["classes"], imported["classes"])) > 0.995
    assert imported["accuracy"] == pytest.approx(own["accuracy"], abs=0.005)


def test_images_take_a_recurrent_layer_after_a_convolution(tiny):
    layers = settings(
        "network.layers=16,4,9,4",
        "network.kernels=3,0",
        "network.pools=2",
        "network.recurrent=[false,true,false]",
    )
    assert (
        neuristor("train", tiny, *layers, "--set=simulation.inject_every_steps=1", "--out=run")[
            "accuracy"
        ]["float"]
        > 0.9
    )
    assert neuristor("eval", "run", "--level=crossbar")["agreement_with_float"] > 0.95
    loops = [p for p in neuristor("describe", "run")["projections"] if p["source"] == p["target"]]
    assert [(p["source"], p["weights"]) for p in loops] == [("layer 1", 81)]


@pytest.mark.parametrize(
    ("assignments", "words"),
    [
        (["network.recurrent=[true,false,false]"], "has 3 entries"),
        (["network.recurrent=2"], "a list of true and false"),
        (["network.recurrent=true", "network.kernels=3,0"], "only dense layers"),
        (["network.biases=true", "neuron.kind=lif", "lif.leak_uA=1"], "no lif.leak_uA"),
        (["network.biases=true", "learn.epochs=1"], "trained by gradient"),
        (["network.biases=true", "train.step_multiple=2"], "train.step_multiple"),
        (["data.kind=sequences", "simulation.inject_every_steps=2"], "each frame"),
        (["simulation.streaming=true"], "simulation.streaming needs"),
    ],
)
def test_settings_that_do_not_go_together_are_refused(assignments, words):
    assert words in refusal("describe", "quickstart", *settings(*assignments))


def test_coefficients_get_more_bits_unless_the_user_chose_them():
    for run, options, bits in (
        ("usual", [], 16),
        ("chosen", ["--set=fixed.coefficient_bits=12"], 12),
    ):
        train(*options, "--set=train.epochs=0", out=run)
        assert f"coefficient_bits = {bits}" in Path(run, "experiment.toml").read_text()


def test_a_tape_that_is_too_large_is_refused_before_a_folder_is_made():
    np.savez("sequences.npz", x=np.random.default_rng(1).random((4, 200_000, 1)), y=[0, 1, 0, 1])
    write("long.toml", SEQUENCE_EXPERIMENT)
    assert "train.crop_steps" in refusal("train", "long.toml", "--out=run")
    assert not Path("run").exists()


def test_the_report_plots_a_signal_with_its_true_and_predicted_classes():
    lengths = np.full(21, 40)
    lengths[0] = 33
    train(*BRIEF, "--set=data.classes=<b>a|b|c", lengths=lengths)
    answers = neuristor("eval", "run")["classes"][:33]
    with opened(neuristor("report", "run")["path"]) as page:
        drawn = {whose: np.full(33, -1) for whose in ("true", "float")}
        for label, bars in plots(page)["A signal and its classes"]["series"].items():
            for bar in (bar for bar in bars if bar["y"] in drawn):
                drawn[bar["y"]][slice(*bar["x"])] = ["class <b>a", "class b", "class c"].index(
                    label
                )
    assert drawn["true"].tolist() == latch(21, seed=2)[1][0, :33].tolist()
    assert drawn["float"].tolist() == answers
