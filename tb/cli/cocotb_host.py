"""Runs inside the simulator: cocotbext-axi is the host, from nothing but the exported files."""

import json
import re
from pathlib import Path

import cocotb
import numpy as np
from cocotb.clock import Clock
from cocotb.triggers import ClockCycles, RisingEdge
from cocotbext.axi import AxiLiteBus, AxiLiteMaster, AxiResp

DEFINES = re.findall(r"NEURISTOR_(\w+) (0x\w+)u", Path("neuristor_registers.h").read_text())
REGISTER = {name: int(value, 16) for name, value in DEFINES}


class WithoutSuffixes:
    """The core, with the names of its ports as the library expects them."""

    def __init__(self, core):
        self._name, self._log = core._name, core._log
        for port in core:
            if port._name.startswith("axi_"):
                setattr(self, port._name[:-2], port)


def lines_of(path):
    return [line for line in Path(path).read_text().splitlines() if not line.startswith("//")]


class IdealTile:
    def __init__(self, layer):
        path = Path(f"tiles/layer{layer}_row0_column0.mem")
        cells_nS = np.array([[int(cell, 16) for cell in line.split()] for line in lines_of(path)])
        dac_mV, adc_uA = map(float, re.findall(r"step (?:is )?(\S+) [mu]", path.read_text()))
        self.steps_per_code = (cells_nS[:, 0::2] - cells_nS[:, 1::2]) * 1e-6 * dac_mV / adc_uA
        self.codes = np.zeros(len(cells_nS))

    def read(self):
        return np.clip(np.floor(self.codes @ self.steps_per_code + 0.5), -512, 511).astype(int)


async def play_tiles(core):
    tiles, waiting = [IdealTile(0), IdealTile(1)], []
    while True:
        await RisingEdge(core.clk_i)
        if core.column_valid_i.value and core.column_ready_o.value:
            waiting.pop(0)
        if core.read_valid_o.value:
            waiting += tiles[core.read_layer_o.value].read().tolist()
        if core.row_valid_o.value:
            codes = tiles[core.row_layer_o.value].codes
            codes[int(core.row_group_o.value)] = core.row_codes_o.value.signed_integer
        core.column_valid_i.value = bool(waiting)
        core.column_codes_i.value = waiting[0] if waiting else 0


async def send_frame(core, codes):
    core.event_valid_i.value = 1
    for row, code in enumerate(codes):
        core.event_row_i.value, core.event_value_i.value = row, code
        core.event_last_i.value = row == len(codes) - 1
        await RisingEdge(core.clk_i)
        while not core.event_ready_o.value:
            await RisingEdge(core.clk_i)
    core.event_valid_i.value = 0


@cocotb.test(timeout_time=1, timeout_unit="ms")
async def classifies(core):
    job = json.loads(Path("job.json").read_text())
    for port in (core.row_ready_i, core.read_ready_i, core.class_ready_i, core.spike_ready_i):
        port.value = 1
    for port in (core.rst_ni, core.event_valid_i, core.column_valid_i, core.pulse_ready_i):
        port.value = 0
    cocotb.start_soon(Clock(core.clk_i, 10, "ns").start())
    bus = AxiLiteBus.from_prefix(WithoutSuffixes(core), "axi")
    host = AxiLiteMaster(bus, core.clk_i, core.rst_ni, reset_active_level=False)
    await ClockCycles(core.clk_i, 3)
    core.rst_ni.value = 1
    cocotb.start_soon(play_tiles(core))

    for line in lines_of("registers.mem"):
        address, data = (int(field, 16) for field in line.split("_"))
        assert (await host.write(address, data.to_bytes(4, "little"))).resp == AxiResp.OKAY
        assert await host.read_dword(address) == data
    assert (await host.write(REGISTER["LAST_STEP"], b"\1")).resp == AxiResp.SLVERR
    assert (await host.read(0x200, 4)).resp == AxiResp.SLVERR

    classes = []
    for codes in job["codes"]:
        await send_frame(core, codes)
        assert (await host.write(REGISTER["LAST_STEP"], bytes(4))).resp == AxiResp.SLVERR
        await RisingEdge(core.irq_o)
        classes.append(await host.read_dword(REGISTER["CLASS_INDEX"]))
        await host.write_dword(
            REGISTER["INTERRUPT_STATUS"], REGISTER["INTERRUPT_STATUS_CLASS_MASK"]
        )
        await ClockCycles(core.clk_i, 2)
        assert not core.irq_o.value
    assert classes == job["classes"]
    assert await host.read_dword(REGISTER["SAMPLES"]) == len(classes)
    assert await host.read_dword(REGISTER["INPUT_EVENTS"]) == sum(map(len, job["codes"]))
