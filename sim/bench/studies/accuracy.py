"""Accuracy on ideal and on typical tiles, with short words, and after retuning."""

from collections.abc import Iterator

from manual.tables import Cells

from studies.study import CHIPS, Study, flags, interval

TYPICAL = "memprop-fashion-typical"
THREE_BITS = "device.model=levels"
UNAWARE = ("train.clip_sigmas=0", "train.conductance_noise=0", "train.quantisation_aware=false")
REMEDIES = [
    f"programming.{x}" for x in ("compensate_wires", "compensate_drift", "avoid_stuck_cells")
]
WORDS = {
    "v": "fixed.v_frac_bits",
    "x": "fixed.x_frac_bits",
    "sigmoid": "fixed.sigmoid_bits",
    "reciprocal": "fixed.reciprocal_bits",
    "current": "fixed.current_frac_bits",
    "coefficients": "fixed.coefficient_bits",
}
RETUNED_CELLS = {
    "linear, `proportional`": (),
    "soft bounds, 20 steps, asymmetry 0.3, pulses of 1 µs; `carry`": (
        "device.model=soft_bounds",
        "device.pulse_steps=20",
        "device.asymmetry=0.3",
        "device.pulse_us=1",
        "learn.update=carry",
    ),
}


def ideal_tiles(study: Study) -> Iterator[Cells]:
    yield "Experiment", "Float", "Crossbar", "Fixed", "Same class in float and fixed"
    for name in ("quickstart", "memprop-fashion", "memprop-mnist", "memprop-conv"):
        run = study.trained(name)
        tests = [study.program(f"eval {run} --level {x}") for x in ("float", "crossbar", "fixed")]
        figures = [*(test["accuracy"] for test in tests), tests[-1]["agreement_with_float"]]
        yield f"`{name}`", *(f"{figure:.2%}" for figure in figures)


def typical_cells(study: Study) -> Iterator[Cells]:
    yield "Cells", f"Mean of {CHIPS} chips", "95% interval"
    for cells, settings in (("analog", ()), (f"3-bit (`{THREE_BITS}`)", (THREE_BITS,))):
        chips = study.on_chips(study.trained(TYPICAL, *settings), "crossbar")
        yield cells, f"{chips['accuracy']:.2%}", interval(chips)


def mitigations(study: Study) -> Iterator[Cells]:
    def row(name: str, analog_run: str, three_bit_run: str, *left_out: str) -> Cells:
        off = [f"{remedy}=false" for remedy in left_out]
        points = (
            study.on_chips(analog_run, "crossbar", *off, chips=3),
            study.on_chips(three_bit_run, "crossbar", THREE_BITS, *off, chips=3),
        )
        return name, *(f"{point['accuracy']:.2%}" for point in points)

    analog, three_bit = study.trained(TYPICAL), study.trained(TYPICAL, THREE_BITS)
    unaware = study.trained(TYPICAL, *UNAWARE)
    yield "", "Analog cells", "3-bit cells"
    yield row("every mitigation", analog, three_bit)
    for remedy in REMEDIES:
        yield row(f"without `{remedy}`", analog, three_bit, remedy)
    # Analog cells have no levels, so their training is not aware of any.
    yield row("without `train.quantisation_aware`", analog, analog)
    yield row("without any aware training", unaware, unaware)
    yield row("with no mitigation", unaware, unaware, *REMEDIES)


def word_lengths(study: Study) -> Iterator[Cells]:
    bits = f"Bits: {', '.join(WORDS)}"
    yield bits, "Area (mm²)", "Neuron's change (mV rms)", "Validation", "Test"
    longest = {x["key"]: x["value"] for x in study.program("settings memprop-retune")["settings"]}
    start = flags(*(f"{key}={longest[key]}" for key in WORDS.values()))
    for point in study.program(f"search {study.trained('memprop-fashion')} {start}")["points"]:
        yield (
            ", ".join(str(point["settings"][key]) for key in WORDS.values()),
            f"{point['neuron_logic_mm2']:.3f}",
            f"{point['neuron_change_mV']:.2f}",
            f"{point['validation_accuracy']:.2%}",
            f"{point['accuracy']:.2%}" if "accuracy" in point else "",
        )


def retuning(study: Study) -> Iterator[Cells]:
    stages = {
        "Without drift and stuck cells": "accuracy_undamaged",
        "With them": "accuracy_before",
        "Retuned": "accuracy",
    }
    yield "Cell and update", *stages, "Won back", "Worst cell's pulses"
    for name, settings in RETUNED_CELLS.items():
        result = study.program(f"learn memprop-retune {flags(*settings)} --out retuned --force")
        yield (
            name,
            *(f"{result[key]:.2%}" for key in stages.values()),
            f"{result['recovered_fraction']:.0%}",
            f"{result['worst_cell_pulses']:,}",
        )
