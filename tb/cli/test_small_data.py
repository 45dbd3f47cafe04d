"""On a user's own data, the recipe and the scaling follow from the data."""

from pathlib import Path

import pytest
from conftest import neuristor
from sklearn.linear_model import LogisticRegression
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from tables import CLASSES, INPUTS, IRISES, IS_TEST, labelled, table

pytestmark = pytest.mark.usefixtures("own_folder")


@pytest.mark.parametrize("unit", [1, 1e-9])
def test_quickstart_learns_irises_as_well_as_logistic_regression(unit):
    columns = {name: unit * cells for name, cells in INPUTS.items()} | {"label": CLASSES}
    table("set/train.csv", columns, ~IS_TEST)
    table("set/test.csv", columns, IS_TEST)
    peer = make_pipeline(StandardScaler(), LogisticRegression())
    expected = peer.fit(IRISES[~IS_TEST], CLASSES[~IS_TEST]).score(
        IRISES[IS_TEST], CLASSES[IS_TEST]
    )

    def accuracy(*options):
        run = neuristor("train", "quickstart", "--data=set", *options)["run"]
        return neuristor("eval", run, "--level=fixed")["accuracy"]

    assert accuracy() > expected - 0.03
    assert accuracy("--set=train.epochs=0") < 0.7


def test_a_bundled_recipe_yields_to_the_data_and_the_users_does_not():
    labelled("t.csv")
    Path("mine.toml").write_text("simulation.steps = 10\ntrain.epochs = 3")

    def epochs_and_chosen(*arguments):
        result = neuristor("train", *arguments, "--data=t.csv", "--set=simulation.steps=10")
        return len(result["epochs"]), result["chosen"]

    epochs, chosen = epochs_and_chosen("quickstart")
    assert epochs == chosen["train.epochs"]
    assert epochs * 120 / chosen["train.batch_size"] > 1000
    assert chosen["data.offset"] == pytest.approx(IRISES.mean(axis=0), rel=0.05)
    for given in (["mine.toml"], ["quickstart", "--set=train.epochs=3"]):
        epochs, chosen = epochs_and_chosen(*given)
        assert (epochs, "train.epochs" in chosen) == (3, False)
