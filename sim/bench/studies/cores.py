"""The digital core, fitted to one network after another."""

from collections.abc import Iterator

import numpy as np
from manual.tables import Cells

from studies.study import Study

CORES = {
    "`quickstart`": "quickstart",
    "`quickstart`, 4 lanes": "quickstart --set core.lanes=4",
    "`quickstart`, for 4-16-3": "quickstart --set network.layers=4,16,3",
    "`efficient-fashion`": "efficient-fashion",
    "`memprop-conv`": "memprop-conv",
    "`memprop-retune`, with a learner": "memprop-retune",
    "`error-triggered-nmnist`": "error-triggered-nmnist",
    "`error-triggered-pulses`, 8 lanes, with the programming engine": (
        "error-triggered-pulses --set core.lanes=8 --set core.programmer=true"
    ),
}
VERIFIED_IMAGES = {"memprop-fashion": 1000, "memprop-conv": 20, "efficient-fashion": 10000}
BRAILLE_SHAPE, BRAILLE_SPIKE_CHANCE = (200, 256, 12), 0.05


def slack(slack_ns: float) -> str:
    return f"{slack_ns:.2f}" if slack_ns >= 0 else f"**\N{MINUS SIGN}{-slack_ns:.2f}**"


def cores(study: Study) -> Iterator[Cells]:
    areas = ("Logic (mm²)", "of that, control", "RAM macros (mm²)", "Core (mm²)")
    yield "Core", "Cells", *areas, "Slack (ns)"
    for name, target in CORES.items():
        core = study.program(f"synth {target}", may_fail=True)
        lanes = (block for block in core["blocks"] if block["block"].startswith("neurons"))
        control_mm2 = core["logic_mm2"] - sum(block["logic_mm2"] for block in lanes)
        yield (
            name,
            f"{core['cells']:,}",
            *(f"{area_mm2:.3f}" for area_mm2 in (core["logic_mm2"], control_mm2)),
            *(f"{core[key]:#.3g}" for key in ("ram_mm2", "area_mm2")),
            slack(core["slack_ns"]),
        )


def routed_networks(study: Study) -> dict[str, str]:
    """Each one's run, with the flags that give it input."""

    def imported(graph: str, given: str) -> str:
        study.program(f"import {study.path('nir', graph + '.nir')} {given} --out {graph} --force")
        return f"{graph} {given}"

    spikes = np.random.default_rng(1).random(BRAILLE_SHAPE) < BRAILLE_SPIKE_CHANCE
    np.save(study.program.folder / "spikes.npy", spikes.astype(np.float32))
    recordings = f"--data {study.path('n-mnist')} --set simulation.steps=300"
    return {
        **{f"`{name}`": study.trained(name) for name in ("spoken-digits", "spoken-digits-lif")},
        "`ecg`, 1,301 steps": study.trained("ecg"),
        "`cnn_sinabs.nir`, 300 steps": imported("cnn_sinabs", recordings),
        "the recurrent Braille network of NIR's paper, 256 steps": imported(
            "braille_noDelay_bias_zero", "--input spikes.npy"
        ),
    }


def with_the_router(study: Study) -> Iterator[Cells]:
    figures = ("µJ a sample", "Latency (ms)", "Chip (mm²)", "Core (mm²)", "Slack (ns)")
    yield "Network", *figures, "Same class in float and fixed", "Cycles in lockstep"
    for name, run in routed_networks(study).items():
        cost = study.program(f"cost {run}")["digital"]
        sizes = (cost["energy_uJ"], cost["latency_ms"], cost["area_mm2"], cost["core"]["area_mm2"])
        yield (
            name,
            *(f"{size:#.3g}" if size < 100 else f"{size:,.0f}" for size in sizes),
            slack(cost["core"]["slack_ns"]),
            f"{study.program(f'eval {run} --level fixed')['agreement_with_float']:.1%}",
            f"{study.program(f'verify {run} --samples 2')['cycles']:,}",
        )


def in_lockstep(study: Study) -> Iterator[Cells]:
    yield "Experiment", "Images", "Clock cycles", "Mismatches"
    for name, images in VERIFIED_IMAGES.items():
        result = study.program(f"verify {study.trained(name)} --samples {images}")
        yield f"`{name}`", *(f"{result[key]:,}" for key in ("samples", "cycles", "mismatches"))
