"""The wire solve against badcrossbar and ngspice, and the files that feed it."""

import re
import subprocess
from pathlib import Path

import badcrossbar
import numpy as np
import pytest
from conftest import neuristor, refusal, settings

VMM = ["vmm", "--conductance", "g", "--voltage", "v"]


@pytest.fixture(autouse=True)
def _scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def save(name, array):
    with Path(name).open("wb") as file:
        np.save(file, array)


def example(rows, columns, g_max_S=1e-3):
    generator = np.random.default_rng(rows)
    cells_S = generator.uniform(g_max_S / 100, g_max_S, (rows, columns))
    voltage_V = generator.uniform(0, 0.2, (3, rows))
    save("g", cells_S)
    save("v", voltage_V)
    return cells_S, voltage_V


def peer_A(cells_S, voltage_V, ohm):
    return badcrossbar.compute(voltage_V.T, 1 / cells_S, ohm).currents.output


@pytest.mark.parametrize("shape", [(128, 128), (100, 17), (5, 90), (1, 64), (64, 1), (1, 1)])
@pytest.mark.parametrize("ohm", [0.25, 3, 200])
def test_currents_agree_with_badcrossbar(shape, ohm):
    expected_A = peer_A(*example(*shape), ohm)
    np.testing.assert_allclose(
        neuristor(*VMM, "--wire-ohm", ohm)["current_A"], expected_A, rtol=1e-8
    )


def test_a_large_matrix_is_cut_into_tiles_from_the_top_left():
    cells_S, voltage_V = example(131, 133)
    halves = (slice(128), slice(128, None))
    expected_A = np.hstack(
        [sum(peer_A(cells_S[r, c], voltage_V[:, r], 1) for r in halves) for c in halves]
    )
    np.testing.assert_allclose(neuristor(*VMM, "--wire-ohm", 1)["current_A"], expected_A, rtol=1e-8)
    np.testing.assert_allclose(neuristor(*VMM)["current_A"], voltage_V @ cells_S, rtol=1e-12)
    whole = neuristor(*VMM, "--wire-ohm", 1, *settings("tiles.rows=256", "tiles.columns=200"))
    np.testing.assert_allclose(whole["current_A"], peer_A(cells_S, voltage_V, 1), rtol=1e-8)


@pytest.mark.parametrize(("access", "iv_V"), [(0, 0), (2000, 0), (0, 0.43), (500, 0.04)])
@pytest.mark.parametrize(
    ("row", "column", "driver"), [(2, 17, 100), (30, 0, 0), (0, 30, 5), (0, 0, 0)]
)
def test_unequal_resistances_and_nonlinear_cells_agree_with_ngspice(
    row, column, driver, access, iv_V
):
    cells_S, voltage_V = example(9, 7)
    parts = []

    def join(a, b, ohm):
        parts.append(f"{'R' if ohm else 'V'}{len(parts)} {a} {b} {ohm}")

    for i, volt in enumerate(voltage_V[0]):
        parts.append(f"Vin{i} in{i} 0 {volt}")
        join(f"in{i}", f"r{i}_0", driver)
        for j, cell_S in enumerate(cells_S[i]):
            join(f"r{i}_{j}", f"r{i}_{j + 1}", row)
            join(f"r{i}_{j + 1}", f"a{i}_{j}", access)
            across = f"v(a{i}_{j}, c{i}_{j})"
            law = f"{iv_V} * sinh({across} / {iv_V})" if iv_V else across
            parts.append(f"B{len(parts)} a{i}_{j} c{i}_{j} I = {cell_S} * {law}")
            join(f"c{i}_{j}", f"c{i + 1}_{j}", column)
    parts += [f"Vout{j} c9_{j} 0 0" for j in range(7)]
    probes = " ".join(f"i(Vout{j})" for j in range(7))
    control = [
        ".options reltol=1e-9 vntol=1e-12",
        ".control",
        "set numdgt=12",
        "op",
        f"print {probes}",
        "quit",
        ".endc",
        ".end",
    ]
    Path("array.cir").write_text("\n".join(["array", *parts, *control]))
    printed = subprocess.check_output(["ngspice", "-b", "array.cir"], text=True)
    expected_A = [float(value) for value in re.findall(r"i\(vout\d\) = (\S+)", printed)]

    wires = settings(
        f"wires.row_ohm={row}", f"wires.column_ohm={column}", f"wires.driver_ohm={driver}"
    )
    cells = settings(f"wires.access_ohm={access}", f"device.iv_V={iv_V}")
    ours_A = neuristor(*VMM, *wires, *cells)["current_A"][0]
    np.testing.assert_allclose(ours_A, expected_A, rtol=1e-7)


@pytest.mark.parametrize(
    "cells",
    [
        b"0.5,0.25\n1,2\n",
        "\ufeffMy array\r\n\r\nleft;right;\r\n0,5;0,25;\r\n;;\r\n1;2;\r\n".encode(),
        "0.5\t+2.5E-1\n1\t2".encode("utf-16"),
        b'# saved by hand\n"0.5", "0.25"\n1, 2\n',
        b"  0.5   0.25\n  1.0   2.00\n",
        np.array([[0.5, 0.25], [1, 2]], ">f4"),
        np.array([[0.5, 1], [0.25, 2]]).T,
    ],
)
def test_every_way_of_saving_a_matrix_reads_the_same(cells):
    Path("g").write_bytes(cells) if isinstance(cells, bytes) else save("g", cells)
    save("v", np.array([4, 1]))
    assert neuristor(*VMM)["current_A"] == [[3, 3]]


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        (b"1,2\n3,-4\n", "g: row 2, column 2: the conductance -4 S is negative"),
        (b"1e4,2e4\n3e4,4e4\n", "conductances in siemens, not resistances"),
        (b"1,2\nnan,4\n", 'g:2: column 1: "nan" is not a finite number'),
        (b"N/A,2\n3,4\n", 'g:1: column 1: "N/A" is not a finite number'),
        (b"1,x\n3,4\n", 'g:1: column 2: "x" is not a finite number'),
        (b"1,2\n#DIV/0!,2\n3,4\n", 'g:2: column 1: "#DIV/0!" is not a finite number'),
        (b"1,2\n\n3,4,5\n", "g:3: has 3 cells, but line 1 has 2"),
        (b"1,234;2\n3;4\n", "g:1: column 1: 1,234 may have a decimal comma or a thousands"),
        (b"1,2\n3,4\n5,6\n", "v has 2 voltages a line, but g has 3 rows"),
        (b"", "g: holds no rows of numbers"),
        (np.array([[1, np.inf], [1, 1]]), "g: element [0, 1] is inf"),
        (np.ones((2, 2, 2)), "g: has 3 axes"),
        (np.ones((2, 2), complex), "g: has the type <c16"),
    ],
)
def test_a_bad_matrix_is_refused_with_its_place(cells, message):
    Path("g").write_bytes(cells) if isinstance(cells, bytes) else save("g", cells)
    Path("v").write_text("1,1")
    assert message in refusal(*VMM)


def test_negative_wires_and_truncated_arrays_are_refused():
    example(2, 2)
    assert "wires.row_ohm is -1" in refusal(*VMM, "--wire-ohm", -1)
    whole = Path("g").read_bytes()
    for size in (9, 50, len(whole) - 1):
        Path("g").write_bytes(whole[:size])
        assert "g: truncated" in refusal(*VMM)
