"""The STDP network beside Brian 2's standalone C++, on the same input spikes."""

from collections.abc import Iterator
from importlib.metadata import version

import numpy as np
from peers.brian_stdp import BrianStdp
from safetensors.numpy import load_file

from contests.harness import THREADS, Program, Row, agreement, take_turns

SHAPES, STEPS_EACH, SHOWN_STEPS, INPUTS = 4, 2000, 1400, 1024
LIT_INPUTS, SPIKE_CHANCE = 256, 0.05
LEARN = (
    "learn stdp-classify --out run --force --set data.kind=stimuli --data spikes.txt"
    f" --set learn.epochs=1 --set simulation.steps={SHAPES * STEPS_EACH}"
)


def rows(program: Program) -> Iterator[Row]:
    generator = np.random.default_rng(1)
    spikes = np.zeros((SHAPES, STEPS_EACH, INPUTS), bool)
    for shape in spikes:
        lit = generator.choice(INPUTS, LIT_INPUTS, replace=False)
        shape[:SHOWN_STEPS, lit] = generator.random((SHOWN_STEPS, LIT_INPUTS)) < SPIKE_CHANCE
    steps = spikes.reshape(-1, INPUTS)
    lines = (
        f"{step} - {', '.join(map(str, row.nonzero()[0] + 1))}\n"
        for step, row in enumerate(steps)
        if row.any()
    )
    (program.folder / "spikes.txt").write_text("".join(lines))

    program(LEARN)
    ours_uA = load_file(program.folder / "run/weights.safetensors")["synapses.weight_uA"].ravel()
    peers = {
        f"{threads} threads": BrianStdp(
            program.experiment("run"), steps, program.folder / f"brian-{threads}", threads
        )
        for threads in {1, THREADS}
    }
    errors = [
        float(
            np.linalg.norm(ours_uA - peer.learnt_uA)
            / np.linalg.norm(peer.learnt_uA - peer.initial_uA)
        )
        for peer in peers.values()
    ]
    agrees = agreement("weight changes", max(errors), 1e-2)

    times_s = take_turns(
        {
            "ours": lambda: program(LEARN)["learning_s"],
            **{name: peer.simulation_s for name, peer in peers.items()},
        }
    )
    best_s = min(times_s[name] for name in peers)
    yield Row(
        f"STDP, 1024-320 with inhibition, {len(steps):,} steps",
        f"{times_s['ours']:.3f} s",
        f"Brian {version('brian2')}, standalone: {best_s:.3f}",
        best_s / times_s["ours"],
        agrees,
    )
