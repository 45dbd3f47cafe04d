"""neuristor.torch.SequenceNetwork against the same equations in plain PyTorch, in float64."""

import json

import numpy as np
import pytest
import torch
from conftest import neuristor, settings
from neuristor import Error
from neuristor.torch import SequenceNetwork
from safetensors.numpy import load_file
from torch.nn import functional

STEP_MS, SYNAPSE_MS, INPUT_UA, COUPLING_MS, RANGE_MV = 0.2, 0.64, 12, 0.15, 40
SETTINGS = {
    "simulation.step_us": 1e3 * STEP_MS,
    "network.input_uA": INPUT_UA,
    "network.coupling_mS": COUPLING_MS,
    "network.row_range_mV": RANGE_MV,
}


def mif_step(v_mV, x, current_uA):
    """The default circuit of docs/models/neurons.md, with the implicit integrator."""
    e_mV = torch.tensor([0.0, 50.0], dtype=torch.float64)
    across_mV = v_mV[..., None] - e_mV
    on, off = torch.sigmoid((across_mV - 110) / 15), torch.sigmoid((5 - across_mV) / 15)
    x = x + STEP_MS * ((1 - x) * on - x * off)
    g_mS, c_mS = 0.01 + 0.99 * x, 1e-4 / STEP_MS
    return (c_mS * v_mV + current_uA + (g_mS * e_mV).sum(-1)) / (c_mS + g_mS.sum(-1)), x


def mif_rest():
    state = torch.zeros((), dtype=torch.float64), torch.zeros(2, dtype=torch.float64)
    for _ in range(1000):
        state = mif_step(*state, 0)
    return state


def oracle_layer(kind, is_last, gain_uA, rows, weight, bias, log_tau, is_convolved):
    """Voltages and rows, each samples by steps by neurons."""
    taus_ms = torch.tensor([SYNAPSE_MS, 1 if kind == "lif" else SYNAPSE_MS]) * log_tau.exp()
    leak_1, leak_2 = (1 - torch.exp(-STEP_MS / taus_ms)).T
    v_mV, x = rest_mV, _ = mif_rest()
    rise = current = own = torch.zeros(len(rows), len(bias), dtype=torch.float64)
    voltages, outputs = [], []
    for frame in rows.unbind(1):
        if is_convolved:
            planes = frame.unflatten(1, (weight.shape[1] // 9, -1))
            planes = planes.unflatten(2, (round(planes.shape[2] ** 0.5), -1))
            product = functional.conv2d(planes, weight.unflatten(1, (-1, 3, 3)), padding=1).flatten(
                1
            )
        else:
            product = torch.cat([frame, own], 1)[:, : weight.shape[1]] @ weight.T
        rise = (1 - leak_1) * rise + leak_1 * gain_uA * (product + bias)
        current = (1 - leak_2) * current + leak_2 * rise * (50 if kind == "lif" else 1)
        if kind == "mif":
            v_mV, x = mif_step(v_mV, x, current)
            own = ((v_mV - rest_mV) / RANGE_MV).clamp(-1, 1)
        elif is_last:
            v_mV, own = current, (current / RANGE_MV).clamp(-1, 1)
        else:
            v_mV, soft = current, functional.softsign((current - 25) / 10) / 2
            own = (v_mV > 25) + soft - soft.detach()
            current = v_mV * (v_mV <= 25)
        voltages.append(v_mV)
        outputs.append(own)
    return torch.stack(voltages, 1), torch.stack(outputs, 1)


def oracle(kind, x, parameters, convolutions):
    count = len(parameters) // 3
    rows, voltages = x.clamp(-1, 1), []
    for layer in range(count):
        gain_uA = COUPLING_MS * RANGE_MV if layer else INPUT_UA
        own = parameters[layer::count]
        v_mV, rows = oracle_layer(
            kind, layer == count - 1, gain_uA, rows, *own, layer < convolutions
        )
        if layer == 0 and convolutions:
            rows = functional.avg_pool2d(rows.unflatten(2, (-1, 4, 4)).flatten(0, 1), 2)
            rows = rows.reshape(*x.shape[:2], -1)
        voltages.append(v_mV)
    return voltages


def relative_error(found, expected):
    return ((found - expected).norm() / expected.norm()).item()


CONVOLVED = {"network.kernels": [3, 3, 0], "network.pools": [2, 1]}


@pytest.mark.parametrize("kind", ["mif", "lif"])
@pytest.mark.parametrize(
    ("layers", "recurrent", "extra"),
    [
        ([5, 13, 7, 3], [True, False, True], {}),
        ([16, 3, 2, 9, 3], [False, False, True, False], CONVOLVED),
    ],
)
def test_gradients_agree_with_autograd(kind, layers, recurrent, extra):
    torch.manual_seed(1)
    network = SequenceNetwork(
        layers, {**SETTINGS, **extra, "neuron.kind": kind}, recurrent=recurrent
    )
    for parameter in (*network.biases, *network.log_taus):
        parameter.data.uniform_(-0.3, 0.5)
    x = (0.8 * torch.randn(11, 37, layers[0])).requires_grad_()
    ours = [x, *network.parameters()]
    theirs = [tensor.detach().double().requires_grad_() for tensor in ours]

    found = network.voltages(x)
    expected = oracle(kind, theirs[0], theirs[1:], 2 if extra else 0)
    # Some hidden neurons spike, or reach the end of their rows' range, and some do not.
    assert 0.02 < (expected[0] > (25 if kind == "lif" else 60)).double().mean() < 0.9
    probes = [torch.randn_like(layer) for layer in found]
    for voltages in (found, expected):
        sum((layer * probe).sum() for layer, probe in zip(voltages, probes, strict=True)).backward()
    assert max(map(relative_error, found, expected)) < 1e-5
    assert max(relative_error(a.grad, b.grad) for a, b in zip(ours, theirs, strict=True)) < 1e-5


@pytest.mark.parametrize("loss", ["step", "sample"])
def test_train_takes_the_gradient_of_the_documented_loss(tmp_path, loss):
    """Of samples of unequal length, with the floor's penalty, and clipped."""
    generator = np.random.default_rng(1)
    x, lengths = generator.uniform(-1, 1, (11, 20, 3)), generator.integers(4, 21, 11)
    y = generator.integers(-1, 3, (11, 20)) if loss == "step" else np.arange(11) % 3
    np.savez(
        data := tmp_path / "d.npz", x_train=x, y_train=y, len_train=lengths, x_test=-x, y_test=y
    )
    chosen = SequenceNetwork([3, 7, 3], SETTINGS).settings | {
        "train.loss": loss,
        "train.epochs": 1,
        "train.learning_rate": 0,
        "train.validation_fraction": 0,
        "train.gradient_clip": 0.5,
    }
    options = settings(*(f"{key}={json.dumps(value)}" for key, value in chosen.items()))
    result = neuristor("train", "quickstart", "--data", data, "--out", tmp_path / "run", *options)
    stored = load_file(tmp_path / "run/checkpoint.safetensors")

    names = [f"layers.{layer}.{part}" for part in ("weight", "bias", "log_tau") for layer in (0, 1)]
    leaves = [torch.tensor(stored[name]).double().requires_grad_() for name in names]
    hidden_mV, output_mV = oracle("mif", torch.tensor(x), [leaf.squeeze(1) for leaf in leaves], 0)
    assert hidden_mV.min() < -50
    total = 0
    for hidden, output, labels, steps in zip(
        hidden_mV, output_mV, torch.tensor(y), lengths, strict=True
    ):
        logits = 0.2 * output[:steps]
        if loss == "step":
            total += (
                functional.cross_entropy(logits, labels[:steps], ignore_index=-1, reduction="sum")
                / steps
            )
        else:
            total += functional.cross_entropy(logits.mean(0), labels)
        total += 5e-4 * (hidden[:steps] + 50).clamp(max=0).square().mean()
    (total / 11).backward()
    assert torch.nn.utils.clip_grad_norm_(leaves, 0.5) > 0.5
    assert result["epochs"][0]["loss"] == pytest.approx(total.item() / 11, rel=1e-5)
    for name, leaf in zip(names, leaves, strict=True):
        # After one update, AdamW's running mean is a tenth of the gradient.
        found = 10 * torch.tensor(stored[f"{name.removesuffix('.weight')}.gradient_mean"])
        assert relative_error(found, leaf.grad) < 1e-5


def test_gradients_are_the_same_for_any_threads_and_again():
    network, x = SequenceNetwork([3, 8, 2], SETTINGS), torch.rand(20, 9, 3)
    loss = network(x).square().sum()
    first = torch.autograd.grad(loss, list(network.parameters()), retain_graph=True)
    again = torch.autograd.grad(loss, list(network.parameters()))
    threads = torch.get_num_threads()
    torch.set_num_threads(1 if threads > 1 else 2)
    other = torch.autograd.grad(network(x).square().sum(), list(network.parameters()))
    torch.set_num_threads(threads)
    assert all(map(torch.equal, first, again))
    assert all(map(torch.equal, first, other))


def test_a_run_gives_the_classes_of_the_module_at_each_step(tmp_path):
    torch.manual_seed(2)
    network, x = SequenceNetwork([3, 8, 4], SETTINGS), torch.rand(12, 20, 3) * 2 - 1
    for parameter in (*network.biases, *network.log_taus):
        parameter.data.uniform_(-0.1, 0.1)
    y = network(x).argmax(2).numpy()
    assert len(np.unique(y)) > 1
    run = network.to_run(x.numpy(), y, out=tmp_path / "run", quiet=True)
    assert run.results["accuracy"]["float"] == 1

    x[0, 15:] = torch.nan
    answers = run.evaluate("crossbar", x.numpy(), y)
    assert answers.details["steps"] == [15] + 11 * [20]
    assert answers.accuracy > 0.99


@pytest.mark.parametrize(
    "x", [torch.zeros(2, 3), torch.zeros(2, 5, 4), torch.full((2, 5, 3), torch.nan)]
)
def test_inputs_that_do_not_fit_are_refused(x):
    with pytest.raises(Error, match=r"^x "):
        SequenceNetwork([3, 8, 2])(x)
