"""The energy, area and latency of whole chips."""

from collections.abc import Callable, Iterator, Mapping

from contests.harness import Json
from manual.tables import Cells

from studies.study import CHIPS, Study, interval

EFFICIENT = ("efficient-fashion", "efficient-mnist")
ON_ALL_SAMPLES = "--set cost.gate_cycles=200000"
BUDGET = "energy_uJ=0.24,accuracy=0.895"
PUBLISHED_RATIOS = (5.33, 38.30, 11.63)


def side_by_side(study: Study, column_of: Callable[[str], Mapping[str, object]]) -> Iterator[Cells]:
    runs = [study.trained(name) for name in EFFICIENT]
    columns = [column_of(run) for run in runs]
    yield "", *(f"`{run}`" for run in runs)
    for figure in columns[0]:
        yield figure, *(column[figure] for column in columns)


def energy_range(cost: Json) -> str:
    return f"{cost['energy_uJ_low']:.3f} to {cost['energy_uJ_high']:.2f}"


def little_energy(study: Study) -> Iterator[Cells]:
    def column(run: str) -> dict[str, object]:
        chips = study.on_chips(run, "fixed")
        cost = study.program(f"cost {run} {ON_ALL_SAMPLES}")["digital"]
        latencies_us = (f"{1e3 * cost[key]:.1f}" for key in ("latency_ms", "worst_latency_ms"))
        return {
            "Steps": study.program.experiment(run)["simulation"]["steps"],
            "Float": f"{study.program(f'eval {run}')['accuracy']:.2%}",
            f"Fixed, mean of {CHIPS} chips": f"{chips['accuracy']:.2%}",
            "its 95% interval": interval(chips),
            "Energy for an image (µJ)": f"{cost['energy_uJ']:.3f}",
            "its low and high": energy_range(cost),
            "Latency, mean and worst (µs)": ", ".join(latencies_us),
            "Power, working and idle (mW)": f"{cost['power_mW']:.1f}, {cost['idle_power_mW']:.2f}",
            "Area (mm²)": f"{cost['area_mm2']:.2f}",
        }

    return side_by_side(study, column)


def in_a_kit(study: Study) -> Iterator[Cells]:
    def column(run: str) -> dict[str, object]:
        cost = study.program(f"cost {run} --pdk {study.path('pdk')} {ON_ALL_SAMPLES}")["digital"]
        core = cost["core"]
        return {
            "The core's area at 130 nm (mm²)": f"{core['area_mm2']:.2f}",
            "The core's energy for an image at 130 nm (µJ)": f"{core['energy_uJ']:.3f}",
            "Slack at 100 MHz (ns)": f"{core['slack_ns']:.2f}",
            "The whole chip, scaled to 65 nm (µJ)": f"{cost['energy_uJ']:.3f}",
            "its low and high": energy_range(cost),
        }

    return side_by_side(study, column)


def explored(study: Study) -> Iterator[Cells]:
    def row(name: str, target: str, validation: float, test: float, cost: Json) -> Cells:
        network = study.program(f"describe {target}")
        layers = "-".join(str(population["size"]) for population in network["populations"])
        return (
            name,
            f"{layers}, {network['steps']} steps",
            *(f"{accuracy:.2%}" for accuracy in (validation, test)),
            f"{cost['energy_uJ']:.3f}",
            f"{cost['area_mm2']:.2f}",
        )

    energy = "µJ an image, full estimate"
    yield "At the `fixed` level", "Network", "Validation", "Test", energy, "Area (mm²)"
    run = study.trained(EFFICIENT[0])
    chip = study.on_chips(run, "fixed", chips=1)
    cost = study.program(f"cost {run} {ON_ALL_SAMPLES}")["digital"]
    yield row(f"`{run}`, one chip", run, chip["validation_accuracy"], chip["accuracy"], cost)
    # By its bare name, this would be the run in the folder, whose steps cannot change.
    start = f"{study.trained('memprop-fashion')}/experiment.toml"
    chosen = study.program(f"explore {start} --budget {BUDGET} --out explored")["chosen"]
    accuracies = chosen["validation_accuracy"], chosen["test_accuracy"]
    yield row("chosen", chosen["experiment"], *accuracies, chosen["full"])


def design_row(name: str, cost: Json, is_assumed: bool = False) -> Cells:
    spread = f" ({cost['energy_uJ_low']:.1f} to {cost['energy_uJ_high']:.1f})"
    return (
        name,
        cost["tiles"],
        *(f"{cost[key]:#.3g}" for key in ("area_mm2", "power_mW", "latency_ms")),
        f"{cost['energy_uJ']:#.3g}{'' if is_assumed else spread}",
        "" if is_assumed else f"{cost['energy_per_synaptic_operation_pJ']:.1f}",
    )


def three_designs(study: Study) -> Iterator[Cells]:
    figures = ("Area (mm²)", "Power (mW)", "Latency (ms)", "µJ an inference", "pJ an operation")
    yield "Design", "Tiles", *figures
    assumed = study.program("cost memprop-cost --quick")
    yield design_row("analog, as MEMprop assumes", assumed["analog"], is_assumed=True)
    yield design_row("mixed-signal, likewise", assumed["mixed_signal"], is_assumed=True)
    command = f"cost {study.trained('memprop-fashion')}"
    simulated = study.program(command)
    for design in ("analog", "mixed_signal", "digital"):
        yield design_row(design.replace("_", "-"), simulated[design])
    yield design_row("digital, 4 lanes", study.program(f"{command} --set core.lanes=4")["digital"])


def design_ratios(study: Study) -> Iterator[Cells]:
    yield "Mixed-signal over analog", "Area", "Power", "Latency"
    yield "published", *(f"{ratio:.2f}" for ratio in PUBLISHED_RATIOS)
    for name, target in (
        ("ours, from the paper's assumptions", "memprop-cost"),
        ("the real mapping and the simulated activity", study.trained("memprop-fashion")),
    ):
        ratios = study.program(f"cost {target} --quick")["mixed_signal_over_analog"]
        yield name, *(f"{ratios[key]:.2f}" for key in ("area", "power", "latency"))
