"""Folders of PNG and JPEG files. Pillow writes them, and says what they hold."""

from pathlib import Path

import numpy as np
import pytest
from conftest import neuristor, refusal, warning
from PIL import Image
from tables import trained, weights_of

pytestmark = pytest.mark.usefixtures("own_folder")
NAMES = ("cat", "dog")


def stripes(count, seed=1, side=8):
    """A cat is bright at the top, and a dog at the bottom."""
    pixels = np.random.default_rng(seed).integers(60, size=(count, side, side, 3), dtype=np.uint8)
    pixels[: count // 2, : side // 4] += 195
    pixels[count // 2 :, -side // 4 :] += 195
    return pixels


def save(folder, pictures, suffix=".png"):
    paths = []
    for index, picture in enumerate(pictures):
        paths.append(Path(folder, NAMES[2 * index // len(pictures)], f"{index:02}{suffix}"))
        paths[-1].parent.mkdir(parents=True, exist_ok=True)
        picture.save(paths[-1])
    return paths


@pytest.mark.parametrize(
    ("mode", "suffix"),
    [*((mode, ".png") for mode in ("L", "1", "P", "RGB", "RGBA")), ("L", ".jpg"), ("RGB", ".JPEG")],
)
def test_pictures_train_as_their_pixels_do_in_arrays(mode, suffix):
    paths = save("set", [Image.fromarray(pixels).convert(mode) for pixels in stripes(20)], suffix)
    decoded = np.array([Image.open(path).convert("RGB") for path in paths]).transpose(0, 3, 1, 2)
    x = decoded[:, 0] if mode in ("L", "1") else decoded
    np.savez("set.npz", x=x, y=[path.parent.name for path in paths])
    brief = "--set=train.epochs=1"
    assert weights_of(trained("set", brief)) == weights_of(trained("set.npz", brief))


def test_sixteen_bits_span_the_same_range_as_eight():
    grey = stripes(20)[..., 0]
    save("deep", [Image.fromarray(257 * pixels.astype(np.uint16)) for pixels in grey])
    save("plain", [Image.fromarray(pixels) for pixels in grey])
    assert weights_of(trained("deep")) == weights_of(trained("plain"))


def test_split_folders_are_used_and_new_pictures_are_answered_by_name():
    save("set/train", [Image.fromarray(pixels) for pixels in stripes(40)])
    save("set/test", [Image.fromarray(pixels) for pixels in stripes(20, seed=2)])
    result = trained("set", "--strict")
    assert (result["samples"], result["accuracy"]["float"]) == (20, 1)

    larger = save("new", [Image.fromarray(pixels) for pixels in stripes(4, seed=3, side=20)])
    answers = neuristor("eval", result["run"], "--input=new/dog")
    assert answers["labels"] == ["dog", "dog"]
    assert [Path(file).name for file in answers["files"]] == ["02.png", "03.png"]
    assert neuristor("eval", result["run"], "--input", larger[0])["labels"] == ["cat"]


def test_what_is_resized_or_passed_over_is_said():
    pictures = [Image.fromarray(pixels) for pixels in stripes(10)]
    save("set", [pictures[0].resize((30, 20)), *pictures[1:]])
    pictures[0].save("set/cat/sketch.bmp")
    Path("set/cat/.DS_Store").touch()
    result = neuristor("data", "set")
    assert (result["samples_by_label"], result["width"]) == ([5, 5], 8)
    warning(result, "1 of 10 pictures", "8 x 8", "data.picture_shape")
    assert warning(result, "only PNG and JPEG").endswith("not cat/sketch.bmp")


@pytest.mark.parametrize("suffix", [".png", ".jpg"])
def test_a_truncated_picture_is_named(suffix):
    victim = save("set", [Image.fromarray(pixels) for pixels in stripes(4)], suffix)[2]
    victim.write_bytes(victim.read_bytes()[:-30])
    assert f"dog/02{suffix}: is a damaged" in refusal("data", "set")
