"""The workload that `cost` gives, against NeuroBench's own package."""

import nir
import numpy as np
import pytest
import torch
from conftest import neuristor, settings
from neurobench.benchmarks import Benchmark
from neurobench.metrics.static import ConnectionSparsity, Footprint
from neurobench.metrics.workload import ActivationSparsity, SynapticOperations
from neurobench.models import TorchModel
from nir_graphs import DT_S, chain, exported, imported, in_own_folder, lif, normal, spikes  # noqa: F401
from sequence_files import latch
from test_sequences import LIF, train


def tensor(values):
    return torch.tensor(np.asarray(values), dtype=torch.float32)


class Neurons(torch.nn.Module):
    """Forward Euler on one of NIR's leaky nodes."""

    def __init__(self, node, dt_s):
        super().__init__()
        self.node, self.dt_s = node, dt_s
        # Only a trained time constant is a parameter.
        if hasattr(node, "tau_syn"):
            self.taus = torch.nn.Parameter(tensor([node.tau_syn, node.tau_mem]))
        self.reset()

    def reset(self):
        self.current = self.v = 0

    def forward(self, x):
        if hasattr(self, "taus"):
            drive = tensor(self.node.w_in) * x
            self.current = self.current + self.dt_s / self.taus[0] * (drive - self.current)
            tau_s = self.taus[1]
        else:
            self.current, tau_s = x, tensor(self.node.tau)
        self.v = self.v + self.dt_s / tau_s * (tensor(self.node.r) * self.current - self.v)
        if not hasattr(self.node, "v_threshold"):
            return self.v
        spiked = self.v > tensor(self.node.v_threshold)
        self.v = self.v * ~spiked
        return spiked.float()


def module_of(node, dt_s):
    if isinstance(node, nir.Flatten):
        return torch.nn.Flatten()
    if not hasattr(node, "weight"):
        return Neurons(node, dt_s)
    outputs, inputs, *kernel = node.weight.shape
    has_bias = hasattr(node, "bias")
    if kernel:
        module = torch.nn.Conv2d(inputs, outputs, kernel, node.stride, node.padding)
    else:
        module = torch.nn.Linear(inputs, outputs, bias=has_bias)
    module.load_state_dict(
        {name: tensor(getattr(node, name)) for name in ["weight", "bias"][: 1 + has_bias]}
    )
    return module


class Network(torch.nn.Module):
    """A chain, in which a population may also feed itself through one node of weights."""

    def __init__(self, graph, dt_s):
        super().__init__()
        loops = {
            a: b
            for a, b in graph.edges
            if (b, a) in graph.edges and hasattr(graph.nodes[b], "weight")
        }
        following = {a: b for a, b in graph.edges if loops.get(a) != b}
        (name,) = graph.inputs
        self.chain, self.loops = torch.nn.ModuleDict(), torch.nn.ModuleDict()
        while (name := following[name]) not in graph.outputs:
            self.chain[name] = module_of(graph.nodes[name], dt_s)
            if name in loops:
                self.loops[name] = module_of(graph.nodes[loops[name]], dt_s)

    def forward(self, samples):
        for module in self.chain.values():
            if isinstance(module, Neurons):
                module.reset()
        last = {name: torch.zeros(1, loop.in_features) for name, loop in self.loops.items()}
        for x in samples.transpose(0, 1):
            for name, module in self.chain.items():
                x = module(x + self.loops[name](last[name]) if name in self.loops else x)
                last[name] = x
        return x


def assert_same_counts(ours, graph, dt_s, x):
    model = TorchModel(Network(graph, dt_s))
    model.add_activation_module(Neurons)
    samples = torch.utils.data.TensorDataset(tensor(x), torch.zeros(len(x)))
    metrics = [[Footprint, ConnectionSparsity], [ActivationSparsity, SynapticOperations]]
    with torch.no_grad():
        theirs = Benchmark(model, torch.utils.data.DataLoader(samples), [], [], metrics).run(
            quiet=True
        )
    operations = theirs["SynapticOperations"]
    assert ours["footprint_bytes"] == theirs["Footprint"]
    assert ours["connection_sparsity"] == pytest.approx(theirs["ConnectionSparsity"], abs=1e-4)
    assert ours["activation_sparsity"] == pytest.approx(theirs["ActivationSparsity"])
    assert ours["dense_operations"] == operations["Dense"]
    assert ours["effective_acs"] == pytest.approx(operations["Effective_ACs"])
    assert ours["effective_macs"] == pytest.approx(operations["Effective_MACs"])


def test_a_recurrent_network_that_was_trained_here():
    train(*LIF, *settings("train.epochs=12"))
    ours = neuristor("cost", "run", *settings("cost.samples=10"))["neurobench"]
    assert ours["operations"] == "both"
    graph = nir.read(exported("run"))
    assert_same_counts(ours, graph, graph.metadata["dt"], latch(21, seed=2)[0][:10])


def test_a_pruned_convolution_with_padding():
    kernel = normal(3, 2, 3, 3) * (normal(3, 2, 3, 3, seed=1) > -0.5) / 3
    graph = chain(
        [2, 7, 7],
        nir.Conv2d((7, 7), kernel, 2, 1, 1, 1, np.full(3, 0.1)),
        lif((3, 4, 4)),
        nir.Flatten(np.array([3, 4, 4]), start_dim=0),
        nir.Linear(normal(5, 48) / 3),
        lif(5),
    )
    np.save("x.npy", x := spikes(4, 12, 2, 7, 7))
    ours = neuristor("cost", imported(graph), "--input=x.npy", "--set=cost.gate_cycles=0")[
        "neurobench"
    ]
    assert ours["operations"] == "accumulates"
    assert ours["connection_sparsity"] > 0.03
    assert_same_counts(ours, graph, DT_S, x)
