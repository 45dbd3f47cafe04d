"""Simulates one neuron and a tiny core, and draws their waveforms for the manual."""

import json
import tempfile
from collections.abc import Iterator
from contextlib import chdir
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import wavedrom
from vcdvcd import VCDVCD

from manual import DOCS, result
from manual.plots import save_svg

IMAGES = DOCS / "images"
PULSE_UA = 50
EXPERIMENT = """
data.path = "data.npz"
network = { layers = [4, 3, 2], input_uA = 20 }
simulation = { steps = 2, step_us = 275 }
train = { epochs = 1, validation_fraction = 0 }
verify = { stall_fraction = 0, wave_cycles = 1000 }
"""
LEARNING = (
    *("learn.epochs=1", "learn.event_rate_hz=0", "device.model=linear", "learn.count_range=4"),
    *("learn.box_low=-500", "learn.box_high=500", "learn.learning_rate=0.002"),
)
SIGNED = ("value", "codes", "score", "level", "_v_")


def draw_neuron() -> None:
    response = result("neuron", "--alpha-uA", PULSE_UA)
    figure, (voltage, states) = plt.subplots(2, figsize=(7, 4), sharex=True, layout="constrained")
    voltage.plot(response["t_ms"], response["v_mV"], color="black")
    voltage.set(
        ylabel="v (mV)", title=f"Simulated, for one input spike with a weight of {PULSE_UA} µA"
    )
    for state in ("x1", "x2"):
        states.plot(response["t_ms"], response[state], label=f"$x_{state[1]}$")
    states.set(xlabel="time (ms)", ylabel="memristor's state")
    states.legend()
    for panel in (voltage, states):
        panel.grid(alpha=0.3)
    save_svg(figure, IMAGES / "mif-waveform.svg")


class Recording:
    """The core's ports, as they stand just before each rising edge."""

    def __init__(self, path: str) -> None:
        self.file = VCDVCD(path)
        self.ticks_per_cycle = round(10e-9 / float(self.file.timescale["timescale"]))
        self.cycles = self.file.endtime // self.ticks_per_cycle + 1

    def __getitem__(self, port: str) -> list[int]:
        names = [name for name in self.file.signals if name.split(".")[-1].split("[")[0] == port]
        signal = self.file[min(names, key=len)]
        values = [int(signal[cycle * self.ticks_per_cycle], 2) for cycle in range(self.cycles)]
        sign = 1 << (int(signal.size) - 1) if any(part in port for part in SIGNED) else 0
        return [(value ^ sign) - sign for value in values]

    def first(self, port: str) -> int:
        return self[port].index(1)


@dataclass(frozen=True)
class Stream:
    """The first of its levels says when its data is valid."""

    levels: tuple[str, ...]
    data: tuple[str, ...] = ()

    def lanes(self, recording: Recording, cycles: slice) -> Iterator[dict[str, object]]:
        for port in self.levels:
            yield {"name": port, "wave": held("".join(map(str, recording[port][cycles])))}
        valid = recording[self.levels[0]][cycles]
        for port in self.data:
            shown = [
                (f"{value:X}" if port.startswith("axi") else str(value)) if is_valid else None
                for is_valid, value in zip(valid, recording[port][cycles], strict=True)
            ]
            runs = [(value, len(list(run))) for value, run in groupby(shown)]
            wave = "".join(("x" if value is None else "=").ljust(size, ".") for value, size in runs)
            yield {"name": port, "wave": wave, "data": [value for value, _ in runs if value]}


def held(levels: str) -> str:
    return "".join(level.ljust(len(list(run)), ".") for level, run in groupby(levels))


def draw_timing(name: str, recording: Recording, cycles: slice, *streams: Stream) -> None:
    count = cycles.stop - cycles.start
    lanes: list[dict[str, object]] = [{"name": "clk_i", "wave": "p".ljust(count, ".")}]
    for stream in streams:
        lanes += [{}, *stream.lanes(recording, cycles)]
    picture = wavedrom.render(json.dumps({"signal": lanes, "head": {"tock": 0}}))
    picture["style"] = "background: white"
    picture.saveas(IMAGES / f"timing-{name}.svg")


def draw_inference(recording: Recording) -> None:
    column = Stream(("column_valid_i", "column_ready_o"), ("column_codes_i",))
    draw_timing(
        "bus",
        recording,
        slice(0, 12),
        Stream(("axi_awvalid_i", "axi_awready_o"), ("axi_awaddr_i",)),
        Stream(("axi_wvalid_i", "axi_wready_o"), ("axi_wdata_i",)),
        Stream(("axi_bvalid_o", "axi_bready_i"), ("axi_bresp_o",)),
    )
    draw_timing(
        "input",
        recording,
        slice(recording.first("event_ready_o") - 1, recording.first("column_valid_i") + 5),
        Stream(
            ("event_valid_i", "event_ready_o", "event_last_i"), ("event_row_i", "event_value_i")
        ),
        Stream(("row_valid_o", "row_ready_i"), ("row_group_o", "row_codes_o")),
        Stream(("read_valid_o", "read_ready_i"), ("read_layer_o",)),
        column,
    )
    end = recording.first("class_valid_o")
    draw_timing(
        "class",
        recording,
        slice(end - 26, end + 1),
        column,
        Stream(("trace_lanes_o",), ("trace_group_o", "trace_v_o")),
        Stream(("class_valid_o", "class_ready_i"), ("class_index_o",)),
    )


def draw_learning(recording: Recording) -> None:
    start = recording.first("pulse_valid_o") - 1
    offers = ("pulse_valid_o", "pulse_ready_i", "pulse_last_o")
    draw_timing(
        "pulses",
        recording,
        slice(start, start + 20),
        Stream(offers, ("pulse_neuron_o", "pulse_level_o", "pulse_width_o")),
        Stream(("pulse_up_o", "pulse_down_o")),
    )


def main() -> None:
    draw_neuron()
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        x = np.random.default_rng(1).random((40, 4))
        np.savez("data.npz", x=x, y=(x[:, 0] > 0.5).astype(int))
        Path("tiny.toml").write_text(EXPERIMENT, encoding="utf-8")
        result("train", "tiny.toml", "--out", "run")
        result("verify", "run", "--samples", 1, "--waves", "inference.vcd")
        draw_inference(Recording("inference.vcd"))
        settings = (f"--set={setting}" for setting in LEARNING)
        result("learn", "tiny.toml", "--level", "rtl", "--waves", "learning.vcd", *settings)
        draw_learning(Recording("learning.vcd"))


if __name__ == "__main__":
    main()
