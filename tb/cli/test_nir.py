"""NIR graphs in and out, against Norse's trace, PyTorch, closed forms and the nir package."""

from pathlib import Path

import h5py
import nir
import numpy as np
import pytest
import torch
from conftest import ROOT, TYPICAL, contents, neuristor, refusal, settings
from event_files import real_data
from nir_graphs import DT_S, LEVELS, chain, imported, in_own_folder, lif, normal, respond, spikes  # noqa: F401
from torch.nn import functional


@pytest.mark.parametrize("level", LEVELS)
def test_norses_neuron_spikes_in_exactly_its_steps(level):
    trace = np.loadtxt(real_data("nir/lif_norse.csv"), delimiter=",")
    run = neuristor("import", real_data("nir/lif_norse.nir"))["run"]
    assert respond(run, trace[:, :1], level=level).tolist() == trace[:, 2:].tolist()


def test_the_sinabs_network_classifies_real_recordings_and_is_costed():
    data = ["--data", real_data("n-mnist/n-mnist-sample.tar.xz"), "--set", "simulation.steps=300"]
    run = neuristor("import", real_data("nir/cnn_sinabs.nir"))["run"]
    result = neuristor("eval", run, *data)
    assert result["samples"] == 100
    assert result["accuracy"] >= 0.95
    cost = neuristor("cost", run, *data, "--samples", 2, "--set=cost.gate_cycles=0")
    # Each kernel needs 1 or 2 tiles, and the dense layers 4 and 2.
    assert (cost["mixed_signal"]["tiles"], cost["analog"]["latency_ms"]) == (11, 300)
    fixed = neuristor("eval", run, *data, "--level=fixed", "--samples=20")
    assert fixed["agreement_with_float"] == 1


@pytest.mark.parametrize(
    "options",
    [
        {"stride": 1, "padding": 0, "dilation": 1, "groups": 1},
        {"stride": (2, 1), "padding": (1, 2), "dilation": (1, 2), "groups": 2},
        {"stride": 1, "padding": "same", "dilation": 1, "groups": 1},
        {"stride": 3, "padding": "valid", "dilation": 1, "groups": 2},
    ],
)
@pytest.mark.filterwarnings("ignore:Using padding='same'")
def test_convolutions_and_pools_are_those_of_pytorch(options):
    x, weight, bias = normal(3, 4, 9, 11), normal(6, 4 // options["groups"], 3, 2), normal(6)
    two, one = np.array([2, 2]), np.array([1, 1])
    graph = chain(
        x.shape[1:],
        nir.Conv2d((9, 11), weight, bias=bias, **options),
        nir.AvgPool2d(two, one, one),
        nir.SumPool2d(two, two, 0 * one),
        nir.Flatten(np.array([6, 1, 1]), start_dim=0),
    )
    planes = functional.conv2d(*map(torch.tensor, (x, weight, bias)), **options)
    expected = 4 * functional.avg_pool2d(functional.avg_pool2d(planes, 2, 1, 1), 2)
    assert respond(imported(graph), x) == pytest.approx(expected.flatten(1).numpy(), abs=1e-4)


def test_a_convolution_along_one_axis_is_that_of_pytorch():
    x, weight, bias = normal(2, 3, 12), normal(5, 3, 4), normal(5)
    run = imported(chain((3, 12), nir.Conv1d(12, weight, 2, 1, 1, 1, bias)))
    expected = functional.conv1d(*map(torch.tensor, (x, weight, bias)), stride=2, padding=1)
    assert respond(run, x) == pytest.approx(expected.flatten(1).numpy(), abs=1e-5)


def test_integrators_follow_their_closed_forms():
    steps, x, r, rest = (
        np.arange(1, 41)[:, None],
        np.ones((40, 2)),
        np.array([2.0, -3]),
        np.array([0.5, 0]),
    )
    tau_s, tau_syn_s = np.array([1e-3, 2e-3]), np.array([4e-4, 5e-4])
    beta, alpha = 1 - DT_S / tau_s, 1 - DT_S / tau_syn_s
    two_poles = 1 - beta**steps - (1 - beta) * alpha * (alpha**steps - beta**steps) / (alpha - beta)
    for node, expected in (
        (nir.I(r), r * DT_S * steps),
        (nir.LI(tau_s, r, rest), rest + r * (1 - beta**steps)),
        (nir.CubaLI(tau_syn_s, tau_s, r, rest, w_in=np.array([3.0, 3])), rest + 3 * r * two_poles),
    ):
        assert respond(imported(chain([2], node)), x) == pytest.approx(expected, rel=1e-5)


def test_scales_thresholds_and_delays_act_on_each_line():
    x = normal(20, 3)
    graph = chain(
        [3],
        nir.Scale(np.array([1.0, -2, 3])),
        nir.Threshold(np.array([0, 0.5, 1])),
        nir.Delay(DT_S * np.arange(3)),
    )
    above = x * [1, -2, 3] > [0, 0.5, 1]
    expected = [[0] * delay + above[: 20 - delay, delay].tolist() for delay in range(3)]
    assert respond(imported(graph), x).T.tolist() == expected


@pytest.mark.parametrize(("reset", "steps"), [("value", [2, 6]), ("subtract", [2, 5, 7])])
def test_a_spike_needs_more_than_the_threshold_and_resets_as_chosen(reset, steps):
    run = imported(
        chain([1], nir.IF(np.array([1.0]), np.array([4.0]))), "--set", f"graph.reset={reset}"
    )
    x = np.array([[2, 2, 1.5, 1.5, 1, 1.5, 1.5, 2, 1.5]]).T
    np.save("x.npy", x)
    output = neuristor("eval", run, "--input", "x.npy")["output"]  # With no time, a step is 1.
    assert np.flatnonzero(output).tolist() == steps


def test_a_cycle_takes_one_step_and_edges_add_up():
    nodes = {"in": nir.Input(np.array([1])), "out": nir.Output(np.array([1]))}
    nodes |= {"sum": nir.Scale(np.array([1.0])), "back": nir.Linear(np.array([[0.5]]))}
    edges = [("back", "sum"), ("sum", "out"), ("in", "out"), ("sum", "back"), ("in", "sum")]
    run = imported(nir.NIRGraph(nodes, edges))
    assert respond(run, [[1], [0], [0], [0]]).ravel().tolist() == [2, 0.5, 0.25, 0.125]


def small_graph():
    return chain(
        [5], nir.Affine(normal(4, 5), normal(4)), lif(4), nir.Linear(abs(normal(3, 4))), lif(3, 0.8)
    )


def rewritten(source, target, **storage):
    """With fixed-length texts, one number where all are alike, and no field that may be absent."""

    def copy(name, item):
        if isinstance(item, h5py.Group) or name.endswith("v_reset"):
            return
        value = item[()]
        if item.dtype.kind == "O":
            new[name] = np.array(value, dtype="S")
        elif name.endswith(("/tau", "/r", "threshold")):
            new[name] = value[0]
        else:
            new.create_dataset(name, data=value, **storage)

    with h5py.File(source) as old, h5py.File(target, "w", libver=("v110", "v110")) as new:
        old.visititems(copy)


@pytest.mark.parametrize(
    "storage", [{}, {"compression": "gzip", "shuffle": True}, {"compression": "lzf"}]
)
def test_old_short_and_compressed_files_mean_the_same(storage):
    graph = chain([500], nir.Linear(normal(4, 500).round()), lif(4))  # It packs well.
    expected = respond(imported(graph), spikes(30, 500))
    rewritten("graph.nir", "old.nir", **storage)
    assert 0 < expected.mean() < 1
    assert (respond(neuristor("import", "old.nir")["run"], spikes(30, 500)) == expected).all()


def test_samples_do_not_affect_one_another_on_noisy_tiles():
    run, x = imported(small_graph(), *TYPICAL), spikes(5, 30, 5)
    for level in ("crossbar", "fixed"):
        together = respond(run, x, "--threads", 2, level=level)
        assert (together[3] == respond(run, x[3], "--threads", 1, level=level)).all()
        assert (together != respond(run, x)).any()


@pytest.mark.parametrize("lanes", [1, 2])
def test_the_rtl_runs_constants_of_each_neuron_and_a_readout_that_never_spikes(lanes):
    spread = np.linspace(0, 1, 7)
    graph = chain(
        [150],
        nir.Affine(0.1 * normal(7, 150), 0.1 * normal(7)),
        lif(7, decay=0.5 + 0.45 * spread, threshold=1 + spread, reset=-spread, rest=spread / 2),
        nir.Linear(normal(5, 7)),
        nir.CubaLIF(
            *(np.full(5, value) for value in (3e-4, 1e-3, 10.0, 0.0, 1.0, 0.2)), w_in=1 + spread[:5]
        ),
        nir.Linear(normal(3, 5)),
        nir.LI(np.array([1e-3, 2e-3, 3e-3]), np.ones(3), np.full(3, -1.0)),
    )
    run = imported(graph, *settings(f"core.lanes={lanes}", "converters.adc_bits=16"))
    x = spikes(6, 40, 150)
    exact, fixed = respond(run, x), respond(run, x, level="fixed")
    assert np.ptp(exact) > 0.1
    assert fixed == pytest.approx(exact, abs=1e-3)
    assert (respond(run, x, level="rtl") == fixed).all()


def test_a_graph_with_no_data_is_checked_and_costed_on_random_spikes():
    run = imported(small_graph(), "--set", "cost.gate_cycles=0")
    checked, cost = neuristor("verify", run), neuristor("cost", run)
    assert (checked["mismatches"], checked["input"], cost["input"]) == (0, "random", "random")
    assert (cost["analog"]["tiles"], cost["analog"]["latency_ms"]) == (
        2,
        pytest.approx(100 * DT_S * 1e3),
    )
    assert "--input" in refusal("eval", run)


def test_the_energy_of_a_tile_is_g_v_squared():
    run = imported(chain([1], nir.Linear(np.ones((1, 1))), lif(1)), "--set", "cost.gate_cycles=0")
    np.save("x.npy", [[1], [0], [0.5]])
    cost = neuristor("cost", run, "--input", "x.npy")
    joules = (100e-6 + 10e-6) * (0.1**2 + 0.05**2) * DT_S
    assert cost["analog"]["parts"]["tiles"]["energy_uJ"] == pytest.approx(1e6 * joules, rel=1e-4)


@pytest.mark.parametrize("name", ["lif_norse", "cnn_sinabs", "braille_noDelay_bias_zero"])
def test_the_nir_package_reads_an_export_as_it_does_the_original(name):
    source = real_data(f"nir/{name}.nir")
    run = neuristor("import", source)["run"]
    ours, theirs = (
        nir.read(neuristor("export", run, "--to", "nir")["path"]),
        nir.read(source, type_check=False),
    )
    assert sorted(ours.edges) == sorted(theirs.edges)
    for node_name, node in theirs.nodes.items():
        for field, value in node.to_dict().items():
            assert np.array_equal(ours.nodes[node_name].to_dict()[field], value), (node_name, field)


@pytest.mark.parametrize(
    "layers", [[], ["network.layers=[16,3,4]", "network.kernels=3,0", "network.pools=2"]]
)
def test_a_trained_lif_network_keeps_its_classes_as_a_graph(tiny, layers):
    recipe = ("neuron.kind=lif", "lif.capacitance_nF=2", "train.logit_per_mV=0.05", *layers)
    run = neuristor("train", tiny, *settings(*recipe))["run"]
    exported = neuristor("export", run, "--to", "nir")
    assert isinstance(nir.read(exported["path"]), nir.NIRGraph)

    images = (
        np.fromfile("data/t10k-images-idx3-ubyte", np.uint8, offset=16).reshape(-1, 1, 16) / 255
    )
    np.save("x.npy", images * (np.arange(40) % exported["input_every_steps"] == 0)[:, None])
    graph = neuristor("import", exported["path"], "--dt", exported["dt_s"])["run"]
    classes = neuristor("eval", graph, "--input", "x.npy")["classes"]
    assert len(set(classes)) > 1
    assert classes == neuristor("eval", run)["classes"]


def test_what_nir_cannot_express_is_refused_by_name(tiny):
    assert "MIF" in refusal("export", neuristor("train", tiny)["run"], "--to", "nir")
    run = imported(small_graph(), "--set", "graph.reset=subtract")
    assert "subtraction" in refusal("export", run, "--to", "nir")


def replace(path, value):
    def change(file):
        del file[path]
        if value is not None:
            file[path] = value

    return change


def claim_much(file):
    file.create_dataset("node/nodes/n0/more", shape=(10**6, 10**6), chunks=(10, 10), dtype="f4")


def nest_in_itself(file):
    file["node/nodes/loop"] = file["node"]


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (replace("node/nodes/n1/type", "Izhikevich"), "node n1 (Izhikevich) is not a type"),
        (replace("node/nodes/n1/tau", None), "node n1 (LIF) has no numbers in tau"),
        (replace("node/nodes/n1/tau", np.zeros(4)), "expected a time above 0"),
        (replace("node/nodes/n1/r", np.ones(3)), "gets the shape [4], but its r has the shape [3]"),
        (replace("node/nodes/n0/bias", np.full(4, np.nan)), "has nan in bias"),
        (replace("node/nodes/n2/weight", np.ones((3, 9))), "gets 4 values, but its weight"),
        (replace("node/nodes/n0/weight", np.ones((5, 4))), "looks transposed"),
        (replace("node/nodes/n1/r", np.full(4, np.inf)), "only where its time constant is inf"),
        (replace("node/nodes/n1/v_threshold", np.full(4, -np.inf)), "has -inf in v_threshold"),
        (replace("node/nodes/n1/tau", np.full(4, np.nan)), "has nan in tau"),
        (replace("node/type", None), "looks unfinished"),
        (replace("node/edges", None), "looks unfinished"),
        (replace("node/nodes", None), "looks unfinished"),
        (replace("node/nodes/n1/type", None), "looks unfinished"),
        (replace("node/nodes/in/shape", [10**6, 10**6]), "expected 1 to"),
        (replace("node/edges", np.array([["in", "m0"]], dtype="S")), "did you mean n0?"),
        (replace("node/edges", np.zeros(0)), "no edges lead from the Input"),
        (replace("node/nodes/out", None), "names the node out, which does not exist"),
        (replace("node", None), "has no NIRGraph"),
        (replace("node/nodes/n1/tau", h5py.ExternalLink("other.nir", "tau")), "no numbers in tau"),
        (claim_much, "past the limit"),
        (nest_in_itself, "levels of groups"),
    ],
)
def test_a_faulty_graph_is_refused_with_its_place_and_leaves_no_run(damage, message):
    nir.write("bad.nir", small_graph())
    with h5py.File("bad.nir", "a") as file:
        damage(file)
    assert message in (error := refusal("import", "bad.nir", "--out", "run"))
    assert error.startswith("neuristor: bad.nir")
    assert not Path("run").exists()


def test_a_file_whose_writing_stopped_looks_unfinished():
    graph = small_graph()
    nir.write("whole.nir", graph)
    Path("cut.nir").write_bytes(Path("whole.nir").read_bytes()[:3000])
    Path("empty.nir").touch()
    graph.nodes["n1"].metadata = {"optimiser": None}
    with pytest.raises(TypeError):
        nir.write("failed.nir", graph)
    for name in ("cut.nir", "empty.nir", "failed.nir"):
        assert "looks unfinished" in refusal("import", name)


def test_only_weights_that_would_fit_the_other_way_look_transposed():
    kernel = nir.Conv2d((5, 5), normal(2, 6, 3, 3), 1, 0, 1, 1, normal(2))
    nir.write("kernel.nir", chain([2, 5, 5], kernel))
    nir.write("unfit.nir", chain([3], nir.Linear(normal(4, 2))))
    assert "looks transposed" in refusal("import", "kernel.nir")
    assert "transposed" not in refusal("import", "unfit.nir")


def test_bad_requests_name_their_cause():
    run = imported(small_graph(), "--out", "run")
    before = contents(Path(run))
    Path("cut.nir").write_bytes(Path("graph.nir").read_bytes()[:3000])
    assert "cut.nir: damaged" in refusal("import", "cut.nir")
    assert "--force" in refusal("import", "graph.nir", "--out", run)
    assert "imported graph" in refusal("train", run, "--resume")
    np.save("x.npy", np.zeros((7, 4)))
    assert "[7, 4], expected steps x 5" in refusal("eval", run, "--input", "x.npy")
    np.save("x.npy", np.zeros((7, 5)))
    assert "longer than a time constant of node n1" in refusal(
        "eval", run, "--input", "x.npy", "--dt", 1
    )
    assert contents(Path(run)) == before


@pytest.mark.parametrize("level", ["float", "crossbar", "fixed"])
def test_an_imported_run_of_format_version_1_still_opens(level):
    """Its neuron halves v and adds 0.5, so v passes the threshold of 0.8 in each third step."""
    run = ROOT / "tb/cli/fixtures/graph-run-v1"
    assert respond(run, np.ones((6, 2)), level=level).ravel().tolist() == [0, 0, 1, 0, 0, 1]
