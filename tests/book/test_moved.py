from pathlib import Path

import pytest

from epiecon.book import preview
from epiecon.book.browser import SHOWN, visit


@pytest.fixture(scope="module")
def address(tmp_path_factory):
    built = preview.build(
        Path(__file__).with_name("00-moved.md"), "html", tmp_path_factory.mktemp("moved")
    )
    return (built / "html" / "chapters" / "00-moved.html").as_uri()


def test_only_an_old_link_sees_the_note_and_its_settings_are_handed_on(page, address):
    visit(page, address)
    assert page.locator(".moved:visible").count() == 0
    visit(page, f"{address}?old.step=0.5+days#fig-old")
    assert page.locator(".moved:visible").count() == 1
    assert page.locator("[name=step]").evaluate(SHOWN) == "0.5 days"


def test_an_old_link_is_sent_on_to_a_named_successor(page, address):
    page.goto(f"{address}#old-section", wait_until="commit")
    page.wait_for_url("**#new-section")
    page.locator("section .moved.ec-followed").wait_for()
