"""Small, good files of every format that the program reads. Each sample maps paths to bytes."""

import datetime
import gzip
import io
import json
import tarfile
import zipfile

import nir
import numpy as np
import openpyxl
import safetensors.numpy
from aedat_4_files import aedat_4_bytes, without_table
from conftest import ROOT, TINY_EXPERIMENT, contents, idx_bytes
from event_files import aedat_2_bytes, aedat_3_bytes, atis_bytes, heidelberg_bytes, random_events
from nir_graphs import chain, lif
from PIL import Image
from sequence_files import cells, chirp, latch, mat_bytes, wav_bytes
from spiking_files import connectivity_text, stimulus_text

EVENTS = random_events(np.random.default_rng(1), 12)
PIXELS = np.arange(12 * 16).reshape(12, 4, 4)
LABELS = np.arange(12) % 4

LIBERTY = b"""library (tiny) { /* two cells */
  time_unit : "1ps"; voltage_unit : "1V"; leakage_power_unit : "1pW";
  capacitive_load_unit (1, ff); nom_voltage : 2;
  power_lut_template (load) {
    variable_1 : input_transition_time; variable_2 : total_output_net_capacitance;
    index_1 ("100, 200"); index_2 ("0, 10");
  }
  cell (BUF) { area : 10; pin (A) { direction : input; capacitance : 4; }
    pin (Y) { direction : output; function : "A";
      internal_power () { rise_power (load) { values ("10, 20", "30, 40"); } } } }
  cell (FLOP) { ff (IQ, IQN) { clocked_on : "CK"; next_state : "D' + !D*1"; clear : "R"; }
    pin (CK) { direction : input; } pin (D, R) { direction : input; }
    pin (Q) { direction : output; function : "IQ"; } }
}
"""


def saved(save, *arguments, **options):
    file = io.BytesIO()
    save(file, *arguments, **options)
    return file.getvalue()


def npy(array):
    return saved(np.save, array)


def npz(**arrays):
    return saved(np.savez, **arrays)


def zipped(files):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, member in files.items():
            archive.writestr(zipfile.ZipInfo(name), member, zipfile.ZIP_DEFLATED)
    return file.getvalue()


def tarred(files):
    file = io.BytesIO()
    with tarfile.open(fileobj=file, mode="w") as archive:
        for name, member in files.items():
            entry = tarfile.TarInfo(name)
            entry.size = len(member)
            archive.addfile(entry, io.BytesIO(member))
    return file.getvalue()


def gzipped(plain):
    return gzip.compress(plain, mtime=0)


def matrix():
    yield {"m.csv": b'Title\n"a";b\n1,5e-5;2e-5\n\n# note\n3e-5;4e-5\n'}
    yield {"m.csv": "1e-5\t2e-5\r\n3e-5\t4e-5\r\n".encode("utf-16")}
    yield {"m.npy": npy(np.eye(2))}
    yield {"m.npy": npy(np.asfortranarray(np.ones((2, 3), ">i2")))}


def own_data():
    rows = "".join(f"{i},{i % 3}.5,{-i},{'ab'[i % 2]}\n" for i in range(12))
    yield {"mine.csv": f"id,x,y,label\n{rows}".encode()}
    yield {"mine.csv.gz": gzipped(f"0,1,2,3\n{rows}Total,1,2,\n".encode())}
    yield {"mine.txt": b'x y a b\nV s - -\n1.5 2 0 1\n2.5 "3" 1 0\n3.5 4 1 0\n'}
    yield {"mine.npz": npz(x=PIXELS.astype(np.uint8), y=LABELS)}
    yield {"mine.npz": npz(x=PIXELS.astype(np.float16), y=np.array(list("abé"))[LABELS % 3])}
    one_hot, flat = np.eye(4, dtype=bool), np.eye(4, dtype=np.float32)
    yield {"mine.npz": npz(x_train=flat, y_train=one_hot, x_test=flat, y_test=one_hot)}


def workbook():
    book = openpyxl.Workbook()
    book.active.append(["when", "x", "on", "label"])
    for i in range(12):
        book.active.append([datetime.date(2020, 1, 1 + i), i % 5 / 2, i % 3 == 0, "ab"[i % 2]])
    book.active["B20"] = "=SUM(B2:B13)"
    yield {"mine.xlsx": saved(book.save)}


def pictures():
    colours = Image.fromarray(np.arange(48, dtype=np.uint8).reshape(4, 4, 3) * 5)
    for name, mode, options in (
        ("png", "P", {"transparency": 0}),
        ("png", "RGBA", {}),
        ("jpeg", "L", {}),
        ("jpeg", "RGB", {"progressive": True}),
    ):
        yield {
            f"{label}/1.{name}": saved(colours.rotate(turn).convert(mode).save, name, **options)
            for label, turn in (("cat", 0), ("dog", 90))
        }


def images():
    files = {"images-idx3-ubyte": idx_bytes(PIXELS), "labels-idx1-ubyte": idx_bytes(LABELS)}
    yield {f"{split}-{name}": idx for split in ("train", "t10k") for name, idx in files.items()}


def archive():
    files = next(images())
    yield {"data.zip": zipped({f"{name}.gz": gzipped(idx) for name, idx in files.items()})}
    yield {"data.tar": tarred(files)}
    yield {"data.tar.gz": gzipped(tarred(files))}


def recording():
    yield {"r.bin": atis_bytes(EVENTS)}
    yield {"r.aedat": aedat_2_bytes(EVENTS)}
    yield {"r.aedat": aedat_3_bytes(EVENTS, packet_events=5)}
    yield {"r.aedat4": aedat_4_bytes(EVENTS, EVENTS, compression="NONE")}
    yield {"r.aedat4": aedat_4_bytes(EVENTS, compression="LZ4", has_other_streams=True)}
    yield {"r.aedat4": without_table(aedat_4_bytes(EVENTS, compression="ZSTD"))}
    yield {"r.npy": npy(EVENTS)}
    yield {"r.npy": npy(np.ones(3, [("timestamp", "f2"), ("x", "u2"), (("p", "on"), "?")]))}
    yield {"r.npy": npy(np.stack([EVENTS[name] for name in "xypt"], axis=1) * 1.0)}
    yield {"r.npz": npz(**{name: EVENTS[name] for name in "xypt"})}
    yield {"r.npz": npz(frames=np.ones((2, 2, 3, 3), np.uint8))}


def event_set():
    yield {f"Train/{label}/1.bin": atis_bytes(EVENTS) for label in (0, 1)}
    yield {"train.txt": b"#sample #class\n1\t0\n2\t1\n"} | dict.fromkeys(
        ("1.bs2", "2.bs2"), atis_bytes(EVENTS)
    )
    yield {
        "trials_to_train.txt": b"user01_led.aedat\n",
        "user01_led.aedat": aedat_3_bytes(EVENTS),
        "user01_led_labels.csv": b"class,startTime_usec,endTime_usec\n1,0,5000\n2,5000,9999\n",
    }


def heidelberg():
    spoken = [(label, EVENTS["t"] / 1e6, 20 * EVENTS["x"]) for label in (0, 1)]
    yield {"shd_train.h5": heidelberg_bytes(spoken, keys=["zero", "one"])}
    yield {"shd_train.h5": heidelberg_bytes(spoken, "f4", compression="lzf")}


def sequences():
    x, y = latch(6, steps=5)
    yield {"d.npz": npz(x=x, y=y, lengths=np.arange(6) % 3 + 3)}
    yield {"d.mat": mat_bytes(x=x, y=np.eye(3)[y])}
    yield {"d.mat": mat_bytes(x=cells(x), y=cells(["a", "b"] * 3))}
    sounds = {
        f"{name}/{take}.wav": wav_bytes(chirp(name, take)[:200])
        for name in ("up", "down")
        for take in (0, 1)
    }
    yield sounds | {"testing_list.txt": b"up/0.wav\n"}


def pulses():
    rows = ["Voltage (V),Width (us),Resistance (kOhm)", "0,0,10"]
    for volt in (1.0, 1.2):
        rows += [f"{volt},100,{kohm * volt:.2f}" for kohm in (11, 11.5, 11.7)]
        rows += [f"{-volt},100,{kohm / volt:.2f}" for kohm in (11, 10.4, 10.2)]
    train = {"pulses.csv": "\n".join(rows).encode()}
    yield train

    def table(header, values):
        return saved(np.savetxt, values, "%.4g", ",", header=header, comments="")

    generator = np.random.default_rng(1)
    ramps_S = 1e-6 * (10 + generator.normal(3, 1, (12, 3)).cumsum(0))
    yield {"set.csv": table("", ramps_S), "reset.csv": table("", ramps_S[::-1])}
    axes = table("Gbins", [[1e-5, 2e-5, 3e-5]]) + table("", [[0, 0.5, 1]])
    steps_S = np.outer([1e-6, 2e-6, 3e-6], np.ones(3))
    yield {"up.txt": axes + table("", steps_S), "down.txt": axes + table("", -steps_S[::-1])}
    volts = np.arange(-5, 6) / 10
    ages = [(cell, s, 10 + 9 * cell - s / 9) for cell in range(4) for s in (0, 1, 10)]
    yield train | {
        "sweep.csv": table("V,I (uA)", np.c_[volts, np.sinh(3 * volts)]),
        "retention.csv": table("cell,time (s),G (uS)", ages),
    }


def neuropack():
    config = {"NETSIZE": 4, "LAYER": [2, 2], "FIRETH": 1e-4, "LEAKAGE": -0.3, "LEARNINGRATE": 5e-6}
    stimuli = stimulus_text({0: {0, 2}, 1: {1, 3}, 2: {0, 2}, 3: {1, 3}}).encode()
    yield {
        "net.json": json.dumps(config).encode(),
        "connmat.txt": connectivity_text([(0, 2), (0, 3), (1, 2, -1), (1, 3)]).encode(),
        "stim.txt": stimuli,
    }


def experiment():
    yield {"e.toml": TINY_EXPERIMENT.encode()}
    for path in sorted((ROOT / "sim/experiments").glob("*.toml")):
        yield {"e.toml": path.read_bytes()}


def overrides():
    yield {"lines": b'network.layers=[4,2],[4,3,2]\nwires.row_ohm=.5,1\ndata.name="a"\nseed=1'}
    yield {"lines": b"neuron.kind=lif\ndevice.model=levels\nprogramming.compensate_wires=true"}


def technology():
    adc = b'[adc]\nbits = { value = 8, basis = "published", source = "a paper" }\nper_tile = 2\n'
    yield {"t.toml": adc}


def lef():
    yield {
        "cells.lef": b"MACRO BUF\n SIZE 1.9 BY 3.8 ;\n PIN A\n RECT 0 0 1 1 ;\n END A\nEND BUF\n"
    }


def liberty():
    yield {"cells.lib": LIBERTY}


def weights():
    arrays = {"layers.0.weight": np.ones((9, 16), "f4"), "layers.1.weight": np.ones((4, 9), "f4")}
    yield {"w.npz": npz(**arrays)}
    for kind in ("f2", "f4", "f8"):
        typed = {name: array.astype(kind) for name, array in arrays.items()}
        yield {"w.safetensors": safetensors.numpy.save(typed | {"steps": np.arange(2)})}


def run():
    for folder in sorted((ROOT / "tb/cli/fixtures").iterdir()):
        yield {name: file for name, file in contents(folder).items() if name != "graph.nir"}


def sweep():
    journal = json.dumps({"format_version": 1, "identity": "", "accuracies": {"a": 0.5}}).encode()
    yield {"sweep.json": journal, "sweep.rank-1.json": journal}


def graph():
    def file_of(network):
        return {"network.nir": saved(nir.write, network)}

    one, two = np.ones(2), np.array([2, 2])
    dense = [nir.Affine(np.ones((2, 3)), one), lif(2), nir.Linear(np.eye(2))]
    yield file_of(chain([3], *dense, nir.CubaLIF(one, one, one, one, one)))
    kernel = nir.Conv2d((4, 4), np.ones((2, 1, 3, 3)), 1, 1, 1, 1, one)
    pools = nir.SumPool2d(two, two, 0 * two), nir.AvgPool2d(two, two, 0 * two)
    flat = nir.Flatten({"input": np.array([2, 1, 1])}, 0)
    yield file_of(chain([1, 4, 4], kernel, *pools, flat, nir.IF(one, one)))
    inner = chain([2], nir.Scale(one), nir.LI(one, one, one), nir.Delay(one * 1e-4))
    inner.edges.append(("n1", "n0"))
    line = nir.Conv1d(2, np.ones((1, 1, 1)), 1, "same", 1, 1, np.ones(1))
    yield file_of(chain([1, 2], line, inner, nir.Threshold(one), nir.I(one)))


SAMPLES = {
    make.__name__: make
    for make in (
        *(archive, event_set, experiment, graph, images, lef, liberty, matrix, neuropack),
        overrides,
        *(
            heidelberg,
            own_data,
            pictures,
            pulses,
            recording,
            run,
            sequences,
            sweep,
            technology,
            weights,
            workbook,
        ),
    )
}
