"""Measurements of made-up cells, whose true figures are known."""

from pathlib import Path

import numpy as np

PULSES = "voltage (V),width (s),resistance (ohm)"


def save(name, header, rows, delimiter=","):
    lines = [
        delimiter.join(f"{cell:.8g}" if isinstance(cell, float) else str(cell) for cell in row)
        for row in rows
    ]
    Path(name).write_text("\n".join([header, *lines] if header else lines) + "\n")
    return name


def triangle(steps, low=20.0, high=80.0):
    """A linear cell, up and down again, in uS."""
    return np.r_[np.linspace(low, high, steps + 1), np.linspace(high, low, steps + 1)[1:]]


def with_pulses(reads_uS, ups, up_V=-1.0, down_V=1.0):
    return [(up_V if at <= ups else down_V, 1e-6, 1e6 / g) for at, g in enumerate(reads_uS)]


def soft_step(g, sign):
    """A twentieth of the room up to 100 uS, or a fortieth of that down to 10."""
    return (100 - g) / 20 if sign > 0 else (10 - g) / 40


def noisy_ramps(sign, ramps, write_uS, read_uS, seed, factors=1):
    """A column for each. The write noise grows with the conductance, and is `write_uS` at 55 uS."""
    random = np.random.default_rng(seed)
    states = [np.full(ramps, 12.0 if sign > 0 else 96.0)]
    for _ in range(60 if sign > 0 else 140):
        g = states[-1]
        states.append(g + factors * soft_step(g, sign) + random.normal(0, write_uS * g / 55))
    return np.array(states) + random.normal(0, read_uS, (len(states), ramps))


def relaxation_uS(written_uS, age_s):
    """The mean and the deviation of the change: towards 30 uS, and widest at 60."""
    decades = np.log10(age_s) + 1
    return (30 - written_uS) * 0.03 * decades, (3 - np.abs(written_uS - 60) / 25) * decades


def retention(name="retention.tsv", cells=3000):
    random = np.random.default_rng(2)
    written, luck = random.uniform(10, 100, cells), random.normal(size=cells)
    rows = [(cell, 0.0, g / 1e6) for cell, g in enumerate(written)]
    for age_s in (1.0, 100.0):
        mean, deviation = relaxation_uS(written, age_s)
        rows += [(cell, age_s, g / 1e6) for cell, g in enumerate(written + mean + deviation * luck)]
    return save(name, "cell\ttime (s)\tconductance (S)", rows, "\t")
