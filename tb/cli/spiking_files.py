"""Tiny spiking networks, as NeuroPack's files. Neurons count from 0 here, and there from 1."""

import numpy as np
from conftest import neuristor, settings


def connectivity_text(synapses):
    """Each synapse is (pre, post) or (pre, post, type), and gets a cell of its own."""
    return "".join(
        f"{pre + 1}, {post + 1}, {cell // 10 + 1}, {cell % 10 + 1}, {kind[0] if kind else 1}\n"
        for cell, (pre, post, *kind) in enumerate(synapses)
    )


def stimulus_text(steps_by_neuron):
    steps = sorted({step for own in steps_by_neuron.values() for step in own})
    return "".join(
        f"{step} - {', '.join(str(n + 1) for n, own in steps_by_neuron.items() if step in own)}\n"
        for step in steps
    )


def network_of(folder, layers, synapses, steps_by_neuron, steps, weight_uA):
    """An experiment whose weights are equal, and stay so unless a rate is set."""
    (folder / "wiring.txt").write_text(connectivity_text(synapses))
    (folder / "stimuli.txt").write_text(stimulus_text(steps_by_neuron))
    (folder / "network.toml").write_text(f"""
        data = {{ kind = "stimuli", path = "stimuli.txt" }}
        network.layers = {layers}
        wiring.file = "wiring.txt"
        simulation = {{ steps = {steps}, step_us = 1000 }}
        learn = {{ rule = "stdp", epochs = 1 }}
        stdp = {{ pre_uA = 0, post_uA = 0 }}
        weights = {{ range_uA = [0, {2 * weight_uA}], initial_uA = [{weight_uA}, {weight_uA}] }}
    """)
    return folder / "network.toml"


def probes_of(experiment, *assignments):
    out = experiment.parent / "run"
    result = neuristor("learn", experiment, "--out", out, "--force", *settings(*assignments))
    return dict(np.load(result["probes"]))
