"""Opens a report in headless Chromium."""

import shutil
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import sync_playwright

PLOTS = """() => Object.values(Chart.instances).map(chart => ({
  title: chart.canvas.closest(".card").querySelector("h3").textContent,
  axes: [chart.options.scales.x.title.text, chart.options.scales.y.title.text],
  series: Object.fromEntries(chart.data.datasets.map(set => [set.label, set.data])),
}))"""


@contextmanager
def opened(path):
    """The page. Leaving fails if it has complained, or has asked for anything."""
    assert Path(path).stat().st_size < 5e6
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": 1280, "height": 900}, offline=True)
        complaints, requests = [], []
        page.on("console", lambda message: complaints.append(message.text))
        page.on("pageerror", lambda error: complaints.append(error))
        page.on("dialog", lambda dialog: complaints.append(dialog.dismiss()))
        page.on("request", lambda request: requests.append(request.url))
        page.goto(address := Path(path).absolute().as_uri())
        assert complaints == []
        yield page
        assert complaints == []
        assert [url for url in requests if not url.startswith("data:")] == [address]


def plots(page):
    """By their cards' titles."""
    return {plot["title"]: plot for plot in page.evaluate(PLOTS)}


def card(page, title):
    return page.locator(".card", has=page.get_by_role("heading", name=title, exact=True))


def cells(page, title):
    rows = card(page, title).locator("table").first.locator("tr").all()
    return [row.locator("td").all_inner_texts() for row in rows[1:]]
