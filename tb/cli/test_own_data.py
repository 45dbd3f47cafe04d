"""A user's own samples, as npz and CSV."""

import tomllib
from pathlib import Path

import numpy as np
import pytest
import torch
from conftest import neuristor, refusal, settings, warning
from safetensors.numpy import load_file, save_file
from safetensors.torch import save_file as save_torch

QUICK = settings(
    *("simulation.steps=40", "simulation.step_us=50", "simulation.inject_every_steps=10"),
    *("network.input_uA=20", "train.epochs=6", "train.batch_size=16", "train.learning_rate=0.02"),
)
NAMES = np.array(["ash", "birch", "cedar"])
pytestmark = pytest.mark.usefixtures("own_folder")


def measurements(count=300, seed=1):
    """Each class is high in one feature. The features have very different units."""
    generator = np.random.default_rng(seed)
    labels = generator.integers(3, size=count)
    x = generator.normal(size=(count, 4)) + 6 * np.eye(4)[labels]
    return (x * [1e-2, 1, 100, 5] + [0, -40, 1000, 7]).astype(np.float32), labels


def csv_of(x, labels, header="a,b,c,d,tree", name="trees.csv"):
    rows = [
        ",".join([*(f"{value:.9g}" for value in row), str(label)])
        for row, label in zip(x, labels, strict=True)
    ]
    Path(name).write_text("\n".join([header, *rows]) + "\n")
    return name


def weights_from(data, *options):
    run = neuristor("train", "quickstart", "--data", data, *QUICK, *options)["run"]
    return load_file(f"{run}/weights.safetensors")["layers.0.weight"]


def test_a_table_with_named_classes_goes_through_the_whole_flow():
    x, labels = measurements()
    result = neuristor(
        "run", "quickstart", "--data", csv_of(x, NAMES[labels]), *QUICK, "--set=cost.gate_cycles=0"
    )
    assert (result["samples"], result["verify"]["mismatches"]) == (60, 0)
    assert result["accuracy"]["fixed"] > 0.9
    stored = tomllib.loads(Path(result["run"], "experiment.toml").read_text())
    assert (stored["network"]["layers"], stored["data"]["classes"]) == (
        [4, 100, 3],
        "ash|birch|cedar",
    )

    # A later file has other means, and lacks a class. It must be read as the first one was.
    x, labels = measurements(seed=2)
    later = csv_of(x[labels > 0], NAMES[labels[labels > 0]], name="later.csv")
    scored = neuristor("eval", result["run"], "--data", later, "--set=data.test_fraction=1")
    assert scored["accuracy"] > 0.9
    np.save("x.npy", x[labels > 0])
    unlabelled = neuristor("eval", result["run"], "--input", "x.npy")
    assert unlabelled["classes"] == scored["classes"]
    assert "accuracy" not in unlabelled


def test_every_layout_of_the_same_samples_trains_the_same_weights():
    x, labels = measurements()
    np.savez("plain.npz", x=x, y=labels)
    np.savez_compressed("hot.npz", X=np.asfortranarray(x), labels=np.eye(3)[labels])
    Path("indexed.csv").write_text(
        ",Label,a,b,c,d\n"
        + "".join(
            f"{i},{labels[i]}," + ",".join(f"{v:.9g}" for v in x[i]) + "\n" for i in range(len(x))
        )
    )
    expected = weights_from("plain.npz")
    for data in (
        "hot.npz",
        "indexed.csv",
        csv_of(x, labels, header=""),
        csv_of(x, NAMES[labels], name="named.csv"),
        csv_of(x, NAMES[labels], header="0,1,2,3,label", name="numbered.csv"),
    ):
        assert np.array_equal(weights_from(data), expected), data


@pytest.mark.parametrize(
    ("text", "samples_by_label"),
    [
        ("label,x\ncat,1.5\ndog,2.5\ncat,1.25\n", [2, 1]),
        ("cat,1.5\ndog,2.5\ncat,1.25\n", [2, 1]),
        ("cat,1.5\nélan,2.5\ncat,1.25\n", [2, 1]),
        ("x,label\n# first\n1.5,cat\n2.5,dog\n1.25,cat\n", [2, 1]),
        ("label,x\n# first\ncat,1.5\ndog,2.5\ncat,1.25\n# a, b, c\n", [2, 1]),
        ("0,target\n1.5,cat\n2.5,dog\n1.25,cat\n", [2, 1]),
        ("0,1,cat\n2.5,1,dog\n1.25,1,cat\n", [2, 1]),
        ("0.5,1,target\n2.5,1,clutter\n1.25,1,target\n", [1, 2]),
        ("Temperature,300\n1.5,0\n2.5,1\n1.25,0\n", [2, 1]),
        ("Temperature,300\nlabel,x\ncat,1.5\ndog,2.5\ncat,1.25\n", [2, 1]),
    ],
)
def test_the_first_row_is_told_from_titles_and_headers(text, samples_by_label):
    Path("few.csv").write_text(text, encoding="utf-8")
    assert neuristor("data", "few.csv")["samples_by_label"] == samples_by_label


@pytest.mark.parametrize(
    ("text", "place"),
    [
        ("label,x,y\ncat,NA,1.5\ndog,2.5,1\ncat,1.25,1\n", "2: column 2"),
        ("label,x\ncat,1.5\ndog,NA\ndog,2.5\ncat,1.25\n", "3: column 2"),
        ("label,x\ndog,NA\ndog,2.5\ncat,1.25\n", "2: column 2"),
        ("cat,,1.5\ndog,2.5,1\ncat,1.25,1\n", "1: column 2"),
        ("x,label\nabout 1.5,1\n2.5,0\n1.25,1\n", "2: column 1"),
    ],
)
def test_a_damaged_first_row_does_not_pass_for_a_title(text, place):
    Path("few.csv").write_text(text, encoding="utf-8")
    assert f"few.csv:{place}" in refusal("data", "few.csv")


def test_pixels_in_arrays_train_as_they_do_in_idx_files(tiny):
    arrays = {}
    for split, stem in (("train", "train"), ("test", "t10k")):
        arrays[f"x_{split}"] = np.fromfile(
            f"data/{stem}-images-idx3-ubyte", np.uint8, offset=16
        ).reshape(-1, 4, 4)
        arrays[f"y_{split}"] = np.fromfile(f"data/{stem}-labels-idx1-ubyte", np.uint8, offset=8)
    np.savez("keras.npz", **arrays)
    Path("two").mkdir()
    for split in ("train", "test"):
        np.savez(
            f"two/my_{split}.npz", x=arrays[f"x_{split}"] / np.float32(255), y=arrays[f"y_{split}"]
        )
    runs = [
        neuristor("train", tiny, "--data", data, "--set=train.shift_pixels=1")
        for data in ("data", "keras.npz", "two")
    ]
    assert len({Path(run["run"], "weights.safetensors").read_bytes() for run in runs}) == 1
    described = neuristor("data", "keras.npz")
    assert (described["samples"], described["classes"], described["width"]) == (450, 4, 4)


def test_training_can_start_from_given_weights(tiny):
    source = neuristor("train", tiny)
    file = f"{source['run']}/weights.safetensors"
    adopted = neuristor("train", tiny, "--weights", file, "--set=train.epochs=0", "--seed", 9)
    assert adopted["accuracy"] == source["accuracy"]
    assert "layers.0.weight" in refusal(
        "train", tiny, "--weights", file, "--set=network.layers=16,5,4"
    )


def bfloat_file(path, tensors):
    save_torch({name: torch.tensor(array).bfloat16() for name, array in tensors.items()}, path)


@pytest.mark.parametrize("kind", ["f2", "f8", "bfloat"])
def test_weights_of_any_float_type_are_read_beside_other_tensors(tiny, kind):
    generator = np.random.default_rng(1)
    given = {  # Each type holds these exactly.
        f"layers.{layer}.weight": generator.integers(-99, 99, shape) / 128
        for layer, shape in enumerate([(9, 16), (4, 9)])
    }
    tensors = given | {"steps": np.arange(3)}
    if kind == "bfloat":
        bfloat_file("w.safetensors", tensors)
    else:
        save_file(tensors | {name: w.astype(kind) for name, w in given.items()}, "w.safetensors")
    result = neuristor("train", tiny, "--weights=w.safetensors", "--set=train.epochs=0")
    warning(result, "did not use steps")
    kept = load_file(f"{result['run']}/weights.safetensors")
    assert all(np.array_equal(kept[name], given[name]) for name in given)


def test_faults_name_their_place():
    def refused(data, *options):
        return refusal("train", "quickstart", "--data", data, *options)

    x, labels = measurements(20)
    assert "trees.csv:4: column 2" in refused(csv_of(np.where(x == x[2, 1], np.nan, x), labels))
    assert "which column has the labels" in refused(csv_of(x, labels + x[:, 0]))
    assert "such as tree" in refused(csv_of(x, labels), "--set=data.label_column=three")
    assert "starts with 9 inputs" in refused(csv_of(x, labels), "--set=network.layers=9,3")
    assert "labels Ash and ash" in refused(csv_of(x, np.array(["ash", "Ash", "oak"])[labels]))
    np.savez("bad.npz", x=x, y=labels[1:])
    assert "there are 19 labels" in refused("bad.npz")
    np.savez("bad.npz", pictures=x)
    assert "has the arrays pictures; expected x and y" in refused("bad.npz")
    x[3, 2] = np.inf
    np.savez("bad.npz", x=x, y=labels)
    assert "bad.npz: x: element [3, 2] is inf" in refused("bad.npz")
    assert not Path("runs").exists()
