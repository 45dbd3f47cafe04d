"""Each registered neuron against Brian 2 or a closed form."""

import brian2 as b2
import numpy as np
import pytest
from conftest import neuristor, settings
from spiking_files import network_of, probes_of

b2.prefs.codegen.target = "numpy"
b2.BrianLogger.log_level_error()


def solve(equations, start, duration_ms, step_ms, **spiking):
    """The times, v and spikes of one neuron, by Runge-Kutta. v is in mV, without a unit."""
    neuron = b2.NeuronGroup(1, equations, method="rk4", dt=step_ms * b2.ms, **spiking)
    neuron.set_states(start)
    monitors = [b2.StateMonitor(neuron, "v", record=0)]
    monitors += [b2.SpikeMonitor(neuron)] if spiking else []
    b2.Network(neuron, *monitors).run(duration_ms * b2.ms, namespace={})
    return monitors[0].t / b2.ms, monitors[0].v[0], monitors[1].t / b2.ms if spiking else None


def answer(alpha_uA, *assignments):
    result = neuristor("neuron", "--alpha-uA", alpha_uA, *settings(*assignments))
    return np.array(result["t_ms"]), np.array(result["v_mV"])


def test_lif_spikes_when_brian_does():
    t_ms, v_mV = answer(
        12,
        "neuron.kind=lif",
        "lif.leak_uA=0.2",
        "simulation.step_us=0.25",
        "simulation.steps=16000",
    )
    current = "12 * t / (0.64 * ms) * exp(-t / (0.64 * ms))"
    equations = f"dv/dt = (50 * ({current} - 0.2) - v) / ms : 1"
    _, _, spikes_ms = solve(equations, {}, 4, 0.0005, threshold="v > 25", reset="v = 0")
    assert len(spikes_ms) > 8
    assert t_ms[v_mV > 25] == pytest.approx(spikes_ms, abs=0.02)


@pytest.mark.parametrize(("a", "c", "d"), [(0.02, -65, 8), (0.02, -50, 2), (0.1, -65, 2)])
def test_izhikevich_spikes_when_brian_does(a, c, d):
    """Regular spiking, chattering and fast spiking."""
    t_ms, v_mV = answer(
        60,
        *("neuron.kind=izhikevich", "synapse.tau_ms=20"),
        *(f"izhikevich.a_per_ms={a}", f"izhikevich.c_mV={c}", f"izhikevich.d={d}"),
        *("simulation.step_us=2", "simulation.steps=20000"),
    )
    equations = f"""
        dv/dt = (0.04 * v**2 + 5 * v + 140 - u + 60 * t / (20 * ms) * exp(-t / (20 * ms))) / ms : 1
        du/dt = {a} * (0.2 * v - u) / ms : 1
    """
    spiking = {"threshold": "v > 30", "reset": f"v = {c}; u += {d}"}
    _, _, spikes_ms = solve(equations, {"v": c, "u": 0.2 * c}, 40, 0.005, **spiking)
    assert len(spikes_ms) >= 3
    assert t_ms[v_mV > 30] == pytest.approx(spikes_ms, abs=0.2)


def test_relu_and_linear_follow_the_current():
    t_ms, v_mV = answer(-3, "neuron.kind=linear")
    assert v_mV == pytest.approx(50 * -3 * t_ms / 0.64 * np.exp(-t_ms / 0.64), rel=1e-5)
    assert not answer(-3, "neuron.kind=relu")[1].any()
    assert answer(3, "neuron.kind=relu")[1] == pytest.approx(-v_mV)


def test_a_tempotron_adds_its_kernels_and_takes_nothing_after_its_spike(tmp_path):
    arrivals = [2, 30, 33, 36, 50]
    experiment = network_of(tmp_path, [1, 1], [(0, 1)], {0: arrivals}, steps=80, weight_uA=10)
    probes = probes_of(experiment, "neuron.kind=tempotron", "probes.neurons=1")

    def kernel(age_ms):
        age_ms = np.maximum(age_ms, 0)
        return (np.exp(-age_ms / 20) - np.exp(-age_ms / 5)) / (4 ** (-1 / 3) - 4 ** (-4 / 3))

    expected_mV = sum(10 * kernel(np.arange(80) + 1 - step) for step in arrivals[:-1])
    assert probes["v_mV"][:80, 0] == pytest.approx(expected_mV, abs=1e-4)
    assert np.flatnonzero(probes["spikes"][:80, 0]) == [np.argmax(expected_mV > 25)]


def test_a_mif_neuron_behind_a_synapse_that_is_faster_than_its_step_agrees_with_brian(tmp_path):
    """With the constants and the step of the STDP experiments."""
    arrivals = list(range(4, 100, 6))
    experiment = network_of(tmp_path, [1, 1], [(0, 1)], {0: arrivals}, steps=200, weight_uA=100)
    v_mV = probes_of(
        experiment,
        *("simulation.step_us=0.025", "synapse.tau_ms=1e-5", "spikes.synapse=alpha"),
        *("neuron.v_on_mV=100", "neuron.v_off_mV=0", "neuron.tau_ms=0.001", "probes.neurons=1"),
    )["v_mV"][:200, 0]
    ages = (f"clip((t - {25 * step} * 0.001 * us) / (0.01 * us), 0, 1e3)" for step in arrivals)
    current = " + ".join(f"100 * {age} * exp(-{age})" for age in ages)
    memristors = "\n".join(
        f"dx{k}/dt = ((1 - x{k}) / (1 + exp(({100 + e} - v) / 15))"
        f" - x{k} / (1 + exp((v - {e}) / 15))) / us : 1"
        for k, e in ((1, 0), (2, 50))
    )
    leaks = "(0.01 + 0.99 * x1) * v + (0.01 + 0.99 * x2) * (v - 50)"
    equations = f"dv/dt = (I - ({leaks})) / (0.1 * us) : 1\nI = {current} : 1\n{memristors}"
    rest = neuristor("neuron", "--alpha-uA=0", *settings("neuron.v_on_mV=100", "neuron.v_off_mV=0"))
    start = {"v": rest["v_mV"][0], "x1": rest["x1"][0], "x2": rest["x2"][0]}
    _, solved_mV, _ = solve(equations, start, 0.005001, 2.5e-6)
    error_mV = np.sqrt(np.mean((v_mV - solved_mV[10::10]) ** 2))
    print(f"{error_mV:.2f} mV rms, with a peak of {v_mV.max():.0f} mV")
    assert v_mV.max() > 60
    assert error_mV < 1
