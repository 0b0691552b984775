"""Links shared from a release still open on the same place, with the same values."""

import json
from pathlib import Path
from urllib.parse import urlencode

import pytest
from bs4 import BeautifulSoup

from epiecon.book.browser import SHOWN, visit

RECORDS = [
    json.loads(file.read_bytes()) for file in Path(__file__).parents[1].glob("release/*.json")
]
PAGES = [pair for record in RECORDS for pair in record["pages"].items()]


def each(pages):
    return pytest.mark.parametrize(("address", "released"), pages, ids=[name for name, _ in pages])


@each(PAGES)
def test_every_released_anchor_and_value_is_on_its_page(html, address, released):
    soup = BeautifulSoup((html / address).read_bytes(), "html.parser")
    assert set(released["anchors"]) - {tag["id"] for tag in soup.select("[id]")} == set()
    for name, figure in released["figures"].items():
        for control, texts in figure["controls"].items():
            found = soup.select_one(f"#{figure['anchor']} [data-name={name}] [name={control}]")
            assert found, (name, control)
            assert set(texts) - set(json.loads(found["data-texts"])) == set(), (name, control)


@each([(address, page) for address, page in PAGES if page["figures"]])
@pytest.mark.parametrize("end", [0, -1])
def test_a_released_link_sets_every_control(page, site, address, released, end):
    shared = {
        (name, control): texts[end]
        for name, figure in released["figures"].items()
        for control, texts in figure["controls"].items()
    }
    query = urlencode({".".join(key): text for key, text in shared.items()})
    visit(page, f"{site}/{address}?{query}")
    for (name, control), text in shared.items():
        found = page.locator(f"[data-name={name}] [data-texts][name={control}]")
        assert found.evaluate(SHOWN) == text
