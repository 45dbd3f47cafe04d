"""The network of stdp-classify as a standalone C++ program from Brian 2, with the same steps."""

import subprocess
from math import exp, expm1
from pathlib import Path
from typing import Any

import brian2 as b2
import numpy as np
from numpy.typing import NDArray

from peers.mif import Mif
from peers.streams import Purpose, Stream

STATE = "v : 1\nx1 : 1\nx2 : 1\na : 1\nI : 1\nrising : 1\ntrace : 1"
STEP = """
before = a + I
I += gain * a - leak * I
a -= leak * a
drive = (before - a - I) / step_per_tau
on1 = 1 / (1 + exp((e1 + v_on - v) * per_mV))
off1 = 1 / (1 + exp((v - e1 - v_off) * per_mV))
on2 = 1 / (1 + exp((e2 + v_on - v) * per_mV))
off2 = 1 / (1 + exp((v - e2 - v_off) * per_mV))
x1 += rate * (on1 - x1 * (on1 + off1))
x2 += rate * (on2 - x2 * (on2 + off2))
g1 = g_off + g_span * x1
g2 = g_off + g_span * x2
v = (c * v + drive + g1 * e1 + g2 * e2) / (c + g1 + g2)
"""
ADVANCE_TRACE = """
trace = (trace + rising * dt / tau_post) * exp(-dt / tau_post)
rising *= exp(-dt / tau_post)
"""
# Each synapse keeps its alpha trace as two growing sums. An arrival then needs no exponential of
# its own, as Brian's event-driven traces would.
ON_PRE = """
a_post += w
w = clip(w + trace_post, w_min, w_max)
sum0 += exp(t / tau_pre)
sum1 += exp(t / tau_pre) * t / tau_pre
"""
ON_POST = "w = clip(w + pre_uA * exp(-t / tau_pre) * (t / tau_pre * sum0 - sum1), w_min, w_max)"


def constants(experiment: dict[str, Any]) -> dict[str, Any]:
    mif, stdp = Mif(experiment), experiment["stdp"]
    return {
        **dict(zip(("e1", "e2"), mif.e_mV, strict=True)),
        **dict(zip(("w_min", "w_max"), experiment["weights"]["range_uA"], strict=True)),
        **{"v_on": mif.on_mV, "v_off": mif.off_mV, "per_mV": mif.per_mV, "rate": mif.rate},
        **{"c": mif.c_mS, "g_off": mif.g_off_mS, "g_span": mif.g_span_mS},
        "step_per_tau": mif.step_per_tau,
        "gain": mif.step_per_tau * exp(-mif.step_per_tau),
        "leak": -expm1(-mif.step_per_tau),
        "level": experiment["spikes"]["level_mV"],
        **{f"{side}_uA": stdp[f"{side}_uA"] for side in ("pre", "post")},
        **{f"tau_{side}": stdp[f"{side}_tau_ms"] * b2.ms for side in ("pre", "post")},
        **{key: experiment["wiring"][key] for key in ("partner_uA", "inhibition_uA")},
    }


def at(order: int, *parts: Any) -> None:
    """Within a step, a spike reaches the next layer before that layer's own update."""
    for part in parts:
        part.when, part.order = "groups", order


def neurons(experiment: dict[str, Any], order: int) -> Any:
    refractory = experiment["spikes"]["refractory_us"] * b2.us
    group = b2.NeuronGroup(
        experiment["network"]["layers"][1],
        STATE,
        threshold="v > level",
        reset="rising += post_uA",
        refractory=refractory,
    )
    group.v, group.x1, group.x2 = Mif(experiment).rest()
    group.run_regularly(STEP, when="groups", order=order)
    at(order + 1, group.thresholder["spike"])
    return group


class BrianStdp:
    def __init__(
        self, experiment: dict[str, Any], spikes: NDArray[np.bool_], folder: Path, threads: int
    ) -> None:
        """`spikes` is steps by inputs."""
        b2.set_device("cpp_standalone", build_on_run=False)
        b2.device.reinit()
        b2.device.activate(build_on_run=False)
        b2.prefs.devices.cpp_standalone.openmp_threads = threads if threads > 1 else 0
        step_us = experiment["simulation"]["step_us"]
        dt = b2.defaultclock.dt = step_us * b2.us
        steps, indices = spikes.nonzero()
        inputs = b2.SpikeGeneratorGroup(spikes.shape[1], indices, steps * dt, when="start")
        outputs, partners = neurons(experiment, 2), neurons(experiment, 5)
        outputs.run_regularly(ADVANCE_TRACE, when="end")

        self.plastic = b2.Synapses(
            inputs, outputs, "w : 1\nsum0 : 1\nsum1 : 1", on_pre=ON_PRE, on_post=ON_POST
        )
        self.plastic.connect()
        count, seed = len(inputs) * len(outputs), experiment["seed"]
        self.initial_uA = np.interp(
            Stream(seed, Purpose.INITIAL_WEIGHTS).uniform(count),
            (0, 1),
            experiment["weights"]["initial_uA"],
        )
        self.plastic.w = self.initial_uA
        delays_us = Stream(seed, Purpose.DELAYS).uniform(count) * experiment["wiring"]["delay_us"]
        self.plastic.delay = np.round(delays_us / step_us) * dt
        exciting = b2.Synapses(outputs, partners, on_pre="a_post += partner_uA")
        exciting.connect(j="i")
        inhibiting = b2.Synapses(partners, outputs, on_pre="a_post -= inhibition_uA")
        inhibiting.connect("i != j")
        at(1, self.plastic.pre)
        at(4, exciting.pre)
        at(7, inhibiting.pre, self.plastic.post)

        network = b2.Network(inputs, outputs, partners, self.plastic, exciting, inhibiting)
        network.run(len(spikes) * dt, namespace=constants(experiment))
        b2.device.build(directory=str(folder), with_output=False)
        self.folder = folder
        self.learnt_uA = np.array(self.plastic.w)

    def simulation_s(self) -> float:
        """Runs it again. Brian's own clock leaves out the making of the network."""
        subprocess.run(["./main"], cwd=self.folder, check=True, capture_output=True)
        return float((self.folder / "results/last_run_info.txt").read_text().split()[0])
