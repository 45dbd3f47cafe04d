"""Draws the manual's circuits and block diagrams."""

from collections.abc import Iterator
from contextlib import contextmanager
from itertools import pairwise
from typing import Any

import schemdraw
from flows.core_parameters import sum_of
from schemdraw import elements

from manual import DOCS

Point = tuple[float, float]
DIGITAL, ANALOG, OPTIONAL = "#dce9f7", "#fbe5cf", "#eeeeee"


@contextmanager
def drawing(name: str) -> Iterator[None]:
    with schemdraw.Drawing(canvas="svg", show=False) as sheet:
        sheet.config(fontsize=12, lw=1.3, bgcolor="white", margin=0.5)
        yield
    sheet.save(str(DOCS / f"images/{name}.svg"))


def text(at: Point, words: str, **style: Any) -> None:
    elements.Label().at(at).theta(0).label(words, ofst=(-0.1, -0.07), **style)


def line(*points: Point, arrow: bool = False) -> None:
    for index, (start, end) in enumerate(pairwise(points), 2):
        has_head = arrow and index == len(points)
        (elements.Arrow if has_head else elements.Line)().at(start).to(end)


def box(centre: Point, words: str, colour: str = DIGITAL, size: Point = (3, 1.4)) -> None:
    half = size[0] / 2, size[1] / 2
    elements.Rect((-half[0], -half[1]), half).at(centre).theta(0).fill(colour)
    text(centre, words)


def mif_circuit() -> None:
    elements.SourceI().at((0, 0)).to((0, 5)).label("synapse's\ncurrent I")
    elements.Capacitor().at((3, 5)).to((3, 0)).label("C")
    for x, index in ((6, "₁"), (9, "₂")):
        elements.Memristor().at((x, 5)).to((x, 2.5)).label(f"G{index}")
        elements.SourceV().at((x, 0)).to((x, 2.5)).label(f"E{index}")
    line((0, 5), (11, 5))
    line((0, 0), (9, 0))
    elements.Dot(open=True).at((11, 5)).label("voltage v", loc="right")
    elements.Ground().at((4.5, 0))


def tile() -> None:
    rows_y, pairs_x = (7.5, 5, 2.5), (3.5, 8.5)
    for row, y in enumerate(rows_y, 1):
        text((-3.2, y), f"input {row}")
        line((-2.4, y), (-1.6, y), arrow=True)
        box((-0.8, y), "DAC", ANALOG, (1.6, 1))
        line((0, y), (9.1, y))
    for neuron, left in enumerate(pairs_x, 1):
        for x, sign in ((left, "⁺"), (left + 2.2, "⁻")):
            text((x, 8.6), f"G{sign}")
            line((x, 8.2), (x, 0), arrow=True)
            for y in rows_y:
                elements.Dot().at((x - 1.6, y))
                elements.Memristor().at((x - 1.6, y)).to((x, y - 1.6))
                elements.Dot().at((x, y - 1.6))
        box((left + 1.1, -0.6), "ADC of the\ndifference", ANALOG, (3.4, 1.2))
        line((left + 1.1, -1.2), (left + 1.1, -2), arrow=True)
        text((left + 1.1, -2.4), f"to neuron {neuron}")


def core_blocks() -> None:
    for y, port in ((9, "axi_*, irq_o"), (6, "event_*"), (3, "spike_*"), (0.5, "class_*")):
        text((-2.7, y), port, halign="right")
    box((0, 9), "bus and\nregisters")
    box((0, 6), "frame buffer")
    box((0, 3), "spike output")
    box((0, 0.5), "class decision")
    box((4.5, 6), "row feeder")
    box((9, 6), "tile port")
    box((13.5, 6), "router or\nwindow unit", OPTIONAL)
    box((4.5, 3), "neuron lanes,\nstate RAMs")
    box((9, 3), "sequencer")
    box((9, 0.5), "learner", OPTIONAL)
    box((9, 9), "programming\nengine", OPTIONAL)
    box((20, 4.75), "DACs,\ntiles,\nADCs,\nwrite drivers", ANALOG, (3, 10))
    for start, end, y in (
        *((-2.5, -1.5, y) for y in (9, 6)),
        *((-1.5, -2.5, y) for y in (3, 0.5)),
        *((x, x + 1.5, 6) for x in (1.5, 6, 10.5)),
        *((x, x - 1.5, 3) for x in (3, 7.5)),
        (1.5, 7.5, 9),
        (4.5, 1.5, 0.5),
        (4.5, 7.5, 0.5),
    ):
        line((start, y), (end, y), arrow=True)
    for start, end, y, port in (
        (10.5, 18.5, 9, "cell_*, sense_*"),
        (15, 18.5, 6, "row_*, read_*"),
        (18.5, 10.5, 3, "column_*"),
        (10.5, 18.5, 0.5, "pulse_*, select_*"),
    ):
        line((start, y), (end, y), arrow=True)
        text((16.7, y + 0.4), port)
    line((4.5, 2.3), (4.5, 0.5))
    line((4.5, 3.7), (4.5, 5.3), arrow=True)
    text((4.7, 4.5), "hidden layers' outputs", halign="left")
    text((8.5, -1.2), "Grey blocks are optional. The orange block is analog, and outside the core.")


def learner_blocks() -> None:
    text((-2.7, 6), "neuron\nupdates", halign="right")
    text((-2.7, 0), "rows and\nreads", halign="right")
    for x, name in enumerate(("classifier", "difference from\nthe label", "neuron's error")):
        box((4.5 * x, 6), name)
        line((4.5 * x + 1.5, 6), (4.5 * x + 3, 6), arrow=True)
    box((13.5, 6), "event\ngenerator")
    box((18, 6), "rate controller\nfor θ")
    box((13.5, 3), "event queue")
    box((0, 0), "pulse counts")
    box((9, 0), "pulse rounder,\ncarry RAM", OPTIONAL)
    box((13.5, 0), "write\ncontroller")
    text((16.2, 0), "pulse_*", halign="left")
    text((9, -2), "select_*")
    for points in (
        *(((-2.5, y), (-1.5, y)) for y in (6, 0)),
        ((15, 6.3), (16.5, 6.3)),
        ((16.5, 5.7), (15, 5.7)),
        ((13.5, 5.3), (13.5, 3.7)),
        ((13.5, 2.3), (13.5, 0.7)),
        ((12, 3), (9, 3), (9, 0.7)),
        ((1.5, 0), (7.5, 0)),
        ((10.5, 0), (12, 0)),
        ((15, 0), (16, 0)),
        ((9, -0.7), (9, -1.6)),
    ):
        line(*points, arrow=True)
    text((2.5, -2), "The grey block is only for whole pulses.")


def pipeline() -> None:
    def cycles(part: str) -> int:
        return sum_of(f"{part}Latency")

    width = 1.2

    def stage(name: str, first: int, length: int, y: float = 0, height: float = 1.4) -> int:
        box(((first + length / 2) * width, y), name, size=(length * width, height))
        return first + length

    start = stage("read state,\nadd codes", 0, 2, height=3)
    stage("synapse: a, I", stage("scale", start, cycles("Scaler"), 0.8), cycles("Synapse"), 0.8)
    states = stage("sigmoids", stage("v/kₜₕ", start, 1, -0.8), cycles("Sigmoid"), -0.8)
    membrane = stage("memristors: x₁, x₂", states, cycles("Memristor") - cycles("Sigmoid"), -0.8)
    end = stage(
        "membrane: reciprocal of the\nconductance, and the new v",
        membrane,
        cycles("Membrane"),
        height=3,
    )
    line(
        ((start + cycles("Scaler") + cycles("Synapse")) * width, 0.8),
        (membrane * width, 0.8),
        arrow=True,
    )
    for cycle in range(end + 1):
        text((cycle * width, -2), str(cycle))
    text((end * width / 2, -2.8), "cycles after the update is issued")


def main() -> None:
    for draw in (mif_circuit, tile, core_blocks, learner_blocks, pipeline):
        with drawing(draw.__name__.replace("_", "-")):
            draw()


if __name__ == "__main__":
    main()
