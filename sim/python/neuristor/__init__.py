"""Memristive spiking networks, from training to checked RTL."""

from neuristor_launcher import lack

if _lack := lack():
    raise ImportError(_lack)

from neuristor._native import Error
from neuristor._native import version as __version__
from neuristor.crossbar import Crossbar, vmm
from neuristor.making import import_nir, run, train
from neuristor.program import Result, Settings, command
from neuristor.runs import Evaluation, Level, Run

__all__ = [
    "Crossbar",
    "Error",
    "Evaluation",
    "Level",
    "Result",
    "Run",
    "Settings",
    "__version__",
    "command",
    "import_nir",
    "run",
    "train",
    "vmm",
]
