"""The manual is whole: it builds, its links lead somewhere, and its tables are current."""

import os
import re
import subprocess
import sys

import pytest
from conftest import ROOT, neuristor

DOCS = ROOT / "docs"
PAGES = [ROOT / "README.md", *sorted(DOCS.rglob("*.md"))]


def anchors_of(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_each_link_leads_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / path if path else page
        assert target.exists()
        assert not anchor or anchor in anchors_of(target)


def test_the_index_has_every_page():
    index = (DOCS / "README.md").read_text()
    unlisted = [page for page in PAGES[1:] if f"({page.relative_to(DOCS)})" not in index]
    assert unlisted == [DOCS / "README.md"]


def test_the_site_builds_without_a_warning(tmp_path):
    options = ["--strict", "--config-file", ROOT / "scripts/mkdocs.yml", "--site-dir", tmp_path]
    subprocess.run([sys.executable, "-m", "mkdocs", "build", *options], check=True)
    assert len(list(tmp_path.rglob("*.html"))) >= len(PAGES) - 1


def test_the_generated_tables_are_current():
    environment = os.environ | {"PYTHONPATH": str(ROOT / "scripts")}
    subprocess.run([sys.executable, "-m", "manual", "--check"], env=environment, check=True)


def test_each_bundled_experiment_is_described():
    described = re.findall(r"`([\w-]+)`", (DOCS / "reference/experiments.md").read_text())
    assert {path.stem for path in (ROOT / "sim/experiments").glob("*.toml")} <= set(described)


def test_settings_gives_an_experiments_values_and_what_each_accepts():
    result = neuristor("settings", "efficient-fashion", "--set", "tiles.rows=64")
    found = {each["key"]: (each["value"], each["accepts"]) for each in result["settings"]}
    assert found["tiles.rows"] == ("64", "32 to 512")
    assert found["converters.dac_bits"] == ("7", "2 to 16")
    assert found["tiles.mapping"] == ('"balanced"', "balanced, unbalanced")
