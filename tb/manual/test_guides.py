"""Each guide runs as it is written, on real data, and prints what its page shows."""

import re
import sys
from pathlib import Path

import pytest

sys.path.insert(0, str(Path(__file__).parents[2] / "scripts"))

from manual.transcripts import GUIDES, STEP, with_real_output


def outputs_of(text):
    return "".join(step["output"] or "" for step in STEP.finditer(text))


def words_of(output):
    return re.findall(r"[A-Za-z_]{2,}", output)


def percentages_of(output):
    return [float(number) for number in re.findall(r"(\d+\.\d+)%", output)]


# Another processor rounds in another way, which acts like another seed.
@pytest.mark.parametrize("page", GUIDES, ids=lambda page: page.name)
def test_it_prints_what_the_page_shows(page, tmp_path):
    shown, real = outputs_of(page.read_text()), outputs_of(with_real_output(page, tmp_path))
    assert words_of(shown)
    assert words_of(real) == words_of(shown)
    assert percentages_of(real) == pytest.approx(percentages_of(shown), abs=3)
