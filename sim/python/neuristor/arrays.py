"""The user's arrays, checked, and as files for the program."""

import hashlib
import tempfile
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from neuristor._native import Error

Labelled = tuple[ArrayLike, ArrayLike]
"""Samples along the first axis, and their labels."""


def numbers(values: ArrayLike, name: str, may_be_padded: bool = False) -> NDArray[Any]:
    array = np.asarray(values)
    if array.dtype.kind not in "biuf":
        raise Error(f"{name} has the type {array.dtype}, expected real numbers")
    if array.size == 0:
        raise Error(f"{name} is empty")
    if (faults := np.isinf(array) if may_be_padded else ~np.isfinite(array)).any():
        place = np.argwhere(faults)[0].tolist()
        raise Error(f"{name} has {array[tuple(place)]} at {place}, which is not a finite number")
    return (
        array.astype(np.float32)
        if array.dtype.kind == "f" and array.itemsize not in (4, 8)
        else array
    )


def are_classes(array: NDArray[Any]) -> bool:
    """Whole numbers from 0 to 255 are the outputs' own numbers."""
    return array.dtype.kind != "U" and bool(np.isin(array, range(256)).all())


def labels(values: ArrayLike, name: str, may_be_by_step: bool = False) -> NDArray[Any]:
    """Numbers or text, one for each sample."""
    array = np.asarray(values)
    if array.dtype.kind in "OSU" and array.size > 0:
        array = np.array(array.tolist(), dtype=str)
    else:
        array = numbers(array, name)
    if may_be_by_step and array.ndim == 2 and array.dtype.kind != "U":
        return array.astype(np.int64) if (array % 1 == 0).all() else array
    if array.ndim != 1:
        raise Error(f"{name} must be one label for each sample")
    return array.astype(np.int64) if are_classes(array) else array


def classes_of(given: NDArray[Any], names: list[str]) -> NDArray[np.int64]:
    """The output that each label stands for, in a run with these class names."""
    distinct, places = np.unique(given, return_inverse=True)
    if given.dtype.kind == "U":
        keys: list[object] = [unicodedata.normalize("NFC", text.strip()) for text in distinct]
        known: list[object] = list(names)
    else:
        keys, known = list(distinct), [_number_in(name) for name in names]
    strangers = [key for key in keys if key not in known]
    if not strangers:
        return np.array([known.index(key) for key in keys], dtype=np.int64)[places]
    if not are_classes(given):
        raise Error(f"y has the label {strangers[0]}, which is none of the run's classes")
    return given


def _number_in(text: str) -> float | None:
    try:
        return float(text)
    except ValueError:
        return None


@contextmanager
def input_file(x: ArrayLike | None, may_be_padded: bool = False) -> Iterator[Path | None]:
    if x is None:
        yield None
        return
    with tempfile.TemporaryDirectory(prefix="neuristor-") as folder:
        np.save(path := Path(folder) / "x.npy", numbers(x, "x", may_be_padded))
        yield path


def save_data(
    folder: Path, training: Labelled, test: Labelled | None, are_sequences: bool = False
) -> Path:
    """A run needs its data again, so the file stays. Its name follows from what it holds."""
    arrays: dict[str, Any] = {}
    for split, (x, y) in ({"train": training} | ({"test": test} if test else {})).items():
        arrays[f"x_{split}"] = numbers(x, f"the {split} samples", are_sequences)
        arrays[f"y_{split}"] = labels(y, f"the {split} labels", are_sequences)
    digest = hashlib.sha256()
    for array in arrays.values():
        digest.update(f"{array.shape} {array.dtype}".encode() + array.tobytes())
    folder.mkdir(parents=True, exist_ok=True)
    path = folder / f"data-{digest.hexdigest()[:16]}.npz"
    if not path.exists():
        with tempfile.TemporaryDirectory(dir=folder) as scratch:
            np.savez(unfinished := Path(scratch) / path.name, **arrays)
            unfinished.replace(path)
    return path
