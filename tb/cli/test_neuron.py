"""One neuron against ngspice, which solves the continuous circuit in volts and amperes."""

import subprocess

import numpy as np
import pytest
from conftest import neuristor, settings

NETLIST = """MIF neuron with one alpha pulse
.func logistic(u) {{1 / (1 + exp(-u / 15m))}}
.subckt memristor p n x
Bcurrent p n I = v(p, n) * (v(x) / 1k + (1 - v(x)) / 100k)
Bstate 0 x I = (1 - v(x)) * logistic(v(p, n) - 110m) - v(x) * logistic(5m - v(p, n))
Cstate x 0 1m
.ends
Bpulse 0 v I = {alpha_uA}u * (time / 0.64m) * exp(-time / 0.64m)
Cmembrane v 0 100p
X1 v 0 x1 memristor
X2 v reset x2 memristor
Vreset reset 0 50m
.nodeset v(v)=20m v(x1)=0.01 v(x2)=0
.options reltol=1e-6
.control
tran 1u 10m
wrdata solved.txt v(v) v(x1) v(x2)
quit
.endc
.end
"""


@pytest.mark.parametrize("alpha_uA", [2, 5, 10, 20, 50])
@pytest.mark.parametrize("level", ["float", "crossbar", "fixed"])
def test_voltage_is_within_1_mV_rms_of_ngspice(tmp_path, level, alpha_uA):
    (tmp_path / "neuron.cir").write_text(NETLIST.format(alpha_uA=alpha_uA))
    subprocess.run(["ngspice", "-b", "neuron.cir"], cwd=tmp_path, check=True, capture_output=True)
    t_s, v_V, _, x1, _, x2 = np.loadtxt(tmp_path / "solved.txt", unpack=True)
    ours = neuristor("neuron", "--alpha-uA", alpha_uA, "--level", level)

    def rms_error(key, solved):
        return np.sqrt(np.mean((ours[key] - np.interp(ours["t_ms"], t_s * 1e3, solved)) ** 2))

    print(f"{level}, {alpha_uA} uA: {rms_error('v_mV', v_V * 1e3):.3f} mV rms")
    assert len(ours["t_ms"]) == 1000
    assert rms_error("v_mV", v_V * 1e3) < 1
    assert rms_error("x1", x1) < 0.002
    assert rms_error("x2", x2) < 0.002


def test_the_rtl_gives_the_bits_of_the_fixed_level():
    fixed, rtl = (
        neuristor("neuron", "--alpha-uA", 50, "--level", level) for level in ("fixed", "rtl")
    )
    assert [rtl[key] for key in ("v_mV", "x1", "x2")] == [
        fixed[key] for key in ("v_mV", "x1", "x2")
    ]


def test_forward_euler_at_a_stable_step_agrees_with_the_implicit_step():
    def v_mV(integrator):
        fine = settings(
            "simulation.step_us=0.05", "simulation.steps=40000", f"neuron.integrator={integrator}"
        )
        return neuristor("neuron", "--alpha-uA", 50, *fine)["v_mV"]

    # They differ by about one step of the steepest slope, which is 2.6 mV/us.
    np.testing.assert_allclose(v_mV("forward_euler"), v_mV("implicit"), atol=0.2)
