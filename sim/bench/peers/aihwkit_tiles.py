"""Reads of a noisy tile in aihwkit. It runs in an environment of its own, in the files' folder.

Takes weights.npy and inputs.npy, leaves outputs.npy, and prints its version and its seconds.
usage: aihwkit_tiles.py READ_NOISE PCM_READ|ADDITIVE_CONSTANT
"""

import sys
import timeit
from importlib.metadata import version

import numpy as np
import torch
from aihwkit.nn import AnalogLinear
from aihwkit.simulator.configs import InferenceRPUConfig
from aihwkit.simulator.parameters import IOParameters, MappingParameter
from aihwkit.simulator.parameters.enums import (
    BoundManagementType,
    NoiseManagementType,
    WeightNoiseType,
)

BATCHES = (250, 2500)


def main(read_noise: float, kind: str) -> None:
    weights, inputs = (torch.from_numpy(np.load(f"{name}.npy")) for name in ("weights", "inputs"))
    # Only the noise of each cell, on one large tile: that is the least work for the same answer.
    forward = IOParameters(
        w_noise=read_noise,
        w_noise_type=WeightNoiseType[kind],
        out_noise=0,
        inp_res=-1,
        out_res=-1,
        out_bound=1e9,
        bound_management=BoundManagementType.NONE,
        noise_management=NoiseManagementType.NONE,
    )
    mapping = MappingParameter(max_input_size=0, max_output_size=0)
    config = InferenceRPUConfig(forward=forward, mapping=mapping)
    layer = AnalogLinear(weights.shape[1], weights.shape[0], bias=False, rpu_config=config).eval()
    layer.set_weights(weights)

    def seconds(batch: int) -> float:
        return timeit.timeit(lambda: [layer(part) for part in torch.split(inputs, batch)], number=1)

    with torch.no_grad():
        np.save("outputs.npy", layer(inputs).numpy())
        print(version("aihwkit"), seconds(min(BATCHES, key=seconds)))


if __name__ == "__main__":
    main(float(sys.argv[1]), sys.argv[2])
