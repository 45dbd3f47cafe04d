"""The rules of docs/developing/architecture.md."""

import re

from conftest import ROOT

SOURCES = {
    str(path.relative_to(ROOT)): path.read_text()
    for folder in ("model", "sim")
    for pattern in ("*.h", "*.cc")
    for path in (ROOT / folder).rglob(pattern)
}


def test_a_folder_includes_only_those_before_it():
    page = (ROOT / "docs/developing/architecture.md").read_text()
    folders = re.findall(r"^\| `((?:model|sim)/\S+)` \|", page, re.MULTILINE)

    def place(path):
        found = (index for index, name in enumerate(folders) if path.startswith(name + "/"))
        return next(found, len(folders))

    edges = [
        (path, included)
        for path, text in SOURCES.items()
        for included in re.findall(r'#include "((?:model|sim|tb)/\S+)"', text)
    ]
    assert len(edges) > 1000
    assert [edge for edge in edges if place(edge[1]) > place(edge[0])] == []
    assert [edge for edge in edges if not (ROOT / edge[1]).exists()] == []


def test_only_front_ends_ask_for_the_kind_of_a_network():
    asks = re.compile(r"is_graph|is_imported|is_spiking|has_threshold_neurons|has_mif_neurons")
    asking = {path for path, text in SOURCES.items() if asks.search(text)}
    assert "model/frontend/toml/obstacles.cc" in asking
    outside = {path for path in asking if not path.startswith("model/frontend/")}
    assert outside == {"model/backend/nodes/graph_settings.h"}  # It declares one of those keys.
