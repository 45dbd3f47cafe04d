"""How a table's rows, columns and labels are found."""

import datetime
import gzip
import unicodedata
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from conftest import neuristor, refusal, warning
from tables import CLASSES, INPUTS, IRISES, SPECIES, labelled, table, trained, weights_of, workbook

pytestmark = pytest.mark.usefixtures("own_folder")
ROW_NUMBERS = np.arange(150)
SEXES = np.array(["M", "F"])[ROW_NUMBERS % 2]
ONE_HOT = {name: (name == SPECIES).astype(int) for name in ("setosa", "versicolor", "virginica")}


def counts_by_name(result):
    return dict(zip(result["class_names"], result["samples_by_label"], strict=True))


@pytest.mark.parametrize(
    ("columns", "label", "doubt"),
    [
        (INPUTS | {"species": SPECIES}, "species", None),
        ({"": ROW_NUMBERS} | INPUTS | {"target": CLASSES}, "target", None),
        ({"Unnamed: 0": ROW_NUMBERS[::-1], "Label": CLASSES} | INPUTS, "Label", None),
        ({"sex": SEXES} | INPUTS | {"outcome": CLASSES}, "outcome", "might be in the column sex"),
        ({"name": [f"s{i}" for i in ROW_NUMBERS]} | INPUTS | {"y": CLASSES}, "y", "left out name"),
        ({"sample_id": ROW_NUMBERS + 1} | INPUTS | {"k": SPECIES}, "k", "left out sample_id"),
        ({"patientID": 7 * ROW_NUMBERS} | INPUTS | {"k": SPECIES}, "k", "left out patientID"),
        ({"n": ROW_NUMBERS + 9} | INPUTS | {"k": SPECIES}, "k", "left out n"),
        (INPUTS | ONE_HOT, "setosa|versicolor|virginica", "one-hot columns setosa to virginica"),
        (INPUTS | {"grade": CLASSES}, "grade", "taken from the column grade"),
    ],
)
def test_each_guess_is_shown_and_a_doubtful_one_names_its_key(columns, label, doubt):
    result = neuristor("data", table("t.csv", columns))
    assert (result["label_column"], result["input_columns"]) == (label, list(INPUTS))
    assert result["samples_by_label"] == [50, 50, 50]
    if doubt is None:
        assert result["warnings"] == []
    else:
        warning(result, "t.csv", doubt, "data.label_column")


def test_the_keys_that_a_warning_names_settle_it():
    table("t.csv", {"survived": CLASSES // 2, "class": 1 + ROW_NUMBERS % 3, "sex": SEXES} | INPUTS)
    guessed = neuristor("data", "t.csv")
    warning(guessed, "from the column survived", "might be in the column class")
    warning(guessed, "left out sex", "data.ignored_columns")
    for keys, inputs in (
        (["data.label_column=survived", "data.ignored_columns=sex"], ["class", *INPUTS]),
        (["data.label_column=1", "data.input_columns=pw,PL,sw,sl"], ["pw", "pl", "sw", "sl"]),
    ):
        settled = neuristor("data", "t.csv", "--strict", *(f"--set={key}" for key in keys))
        assert (settled["label_column"], settled["input_columns"]) == ("survived", inputs)


@pytest.mark.parametrize(
    "names",
    [
        ("C", "C#", "#other"),
        ("a\nb", "c", "d"),
        ("a; b", "c;d", "e, f"),
        ("a|b", "c\\", "\\|"),
        ('3.5" disk', '5.25" disk', "tape"),
        ("1.1", "1.10", "1.2"),
        ("1", "2", "3a"),
        ("Inf", "None", "Other"),
        ("-1", "0", "1"),
        ("007", "1e3", "TRUE"),
        ("=1+1", "<b>", "猫"),
    ],
)
@pytest.mark.parametrize("is_first", [False, True])
def test_a_label_is_text_and_is_kept_as_typed(names, is_first):
    labels = {"label": np.array(names)[CLASSES]}
    table("t.csv", labels | INPUTS if is_first else INPUTS | labels)
    assert counts_by_name(neuristor("data", "t.csv")) == dict.fromkeys(names, 50)


def test_both_unicode_forms_of_a_label_are_one_class():
    names = np.array(["café", "thé", "한국"])[CLASSES]
    mixed = [unicodedata.normalize(("NFC", "NFD")[i % 2], name) for i, name in enumerate(names)]
    np.savez("t.npz", x=IRISES, y=mixed)
    for data in (labelled("t.csv", mixed), "t.npz"):
        assert counts_by_name(neuristor("data", data)) == {"café": 50, "thé": 50, "한국": 50}


@pytest.mark.parametrize(
    ("last_line", "words"),
    [
        ("876.5,458.6,563.7,179.9,Total", ("t.csv:152", "left out")),
        ("\nSource: Fisher 1936", ("t.csv:153", "left out")),
        ("sl,sw,pl,pw,label", ("t.csv:152", "header again")),
        ("#5.0,3.0,1.0,0.1,setosa", ("t.csv:152", "comment")),
        ("5.0,3.0,1.0,0.1,NA", ("1 sample whose label is NA",)),
        ("5.0,3.0,1.0,0.1,", ("1 sample whose label is empty",)),
    ],
)
def test_a_line_that_is_no_sample_is_left_out_with_a_warning(last_line, words):
    with Path(labelled("t.csv")).open("a") as file:
        print(last_line, file=file)
    result = neuristor("data", "t.csv")
    assert result["samples_by_label"] == [50, 50, 50]
    warning(result, *words)


@pytest.mark.parametrize(
    ("labels", "words"),
    [
        (["a"] * 150, "only one class"),
        (1.5 * IRISES[:, 0], "does no regression"),
        ([*SPECIES[:-1], "virginca"], "only one sample of the class virginca"),
    ],
)
def test_labels_that_are_hardly_classes_give_a_warning(labels, words):
    warning(neuristor("data", labelled("t.csv", labels)), "t.csv", words)


def test_every_format_of_a_table_trains_the_same_weights():
    columns = INPUTS | {"label": SPECIES}
    rows = [list(columns), *([*row, name] for row, name in zip(IRISES, SPECIES, strict=True))]
    plain = Path(labelled("t.csv")).read_bytes()
    Path("t.csv.gz").write_bytes(gzip.compress(plain))
    Path("German.CSV").write_text(plain.decode().replace(",", ";").replace(".", ","), "utf-16")
    np.savez("text.npz", x=IRISES, y=SPECIES)
    np.savez("bytes.npz", x=IRISES, y=SPECIES.astype("S"), ids=ROW_NUMBERS)
    dated = {"when": [datetime.date(2020, 1, 1) + datetime.timedelta(day) for day in range(150)]}
    expected = weights_of(trained("t.csv", "--set=train.epochs=1"))
    for data in (
        *("t.csv.gz", "German.CSV", "text.npz", "bytes.npz"),
        table("t.txt", columns, delimiter=" "),
        table("t.data", columns, header=False),
        table("t.tsv", {"": ROW_NUMBERS} | columns, delimiter="\t"),
        table("pandas.csv", dict(enumerate(columns.values()))),
        table("indexed.csv", {"": ROW_NUMBERS} | dict(enumerate([*IRISES.T, 1.0 * CLASSES]))),
        table("dated.csv", dated | columns),
        workbook("t.xlsx", rows),
        workbook("titled.xlsx", [["Irises, 1936"], [], *rows], corner=(2, 3)),
        workbook(
            "dated.xlsx",
            [[day, *row] for day, row in zip(["when", *dated["when"]], rows, strict=True)],
        ),
    ):
        assert weights_of(trained(data, "--set=train.epochs=1")) == expected, data


def test_half_precision_reads_as_numpy_widens_it():
    np.savez("half.npz", x=IRISES.astype("f2"), y=CLASSES.astype("f2"))
    np.savez("single.npz", x=IRISES.astype("f2").astype("f4"), y=CLASSES)
    assert weights_of(trained("half.npz")) == weights_of(trained("single.npz"))


def test_arrays_that_are_not_read_are_named():
    np.savez("t.npz", x=IRISES, y=CLASSES, ids=ROW_NUMBERS)
    result = neuristor("data", "t.npz")
    assert result["samples_by_label"] == [50, 50, 50]
    warning(result, "t.npz", "not ids")


def test_vmm_reads_the_tables_that_training_reads():
    generator = np.random.default_rng(1)
    g_S, v_V = generator.uniform(1e-5, 1e-4, (4, 3)), generator.uniform(0, 0.2, (2, 4))
    workbook("g.xlsx", [["a", "b", "c"], *g_S.tolist()])
    for index in ({}, {"": [0, 1]}):
        table("v.csv", index | dict(enumerate(v_V.T)))
        result = neuristor("vmm", "--conductance", "g.xlsx", "--voltage", "v.csv")
        assert np.array(result["current_A"]) == pytest.approx(v_V @ g_S, rel=1e-9)
        warning(result, "v.csv", "first column" if index else "taken as the header")


def test_a_second_sheet_of_numbers_is_not_passed_over_silently():
    book = openpyxl.load_workbook(workbook("t.xlsx", [["x", "label"], [1.5, "a"], [2.5, "b"]]))
    book.create_sheet("Tuesday").append([3.5, "a"])
    book.save("t.xlsx")
    warning(neuristor("data", "t.xlsx"), "Measured", "Tuesday", "only the first")


def test_a_formula_that_was_never_worked_out_is_named():
    workbook("t.xlsx", [["x", "label"], [1.5, "a"], ["=A2*2", "b"], [2.5, "b"]])
    assert 't.xlsx:3: column 1: "=A2*2"' in refusal("data", "t.xlsx")


@pytest.mark.parametrize("name", ["t.xls", "t.ods", "t.parquet", "t.npy", "t.mat", "t.json"])
def test_a_format_that_is_not_read_is_refused_with_those_that_are(name):
    Path(name).write_bytes(b"\xd0\xcf\x11\xe0" + bytes(600))
    message = refusal("train", "quickstart", "--data", name)
    assert name in message
    assert "CSV" in message
