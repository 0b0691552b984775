import pytest

from epiecon.book.browser import visit


@pytest.fixture
def ledger(page, site):
    visit(page, f"{site}/chapters/reference/ledger.html")
    return page


def shown(page):
    return page.locator(".admonition.claim:visible")


def test_it_opens_on_the_few_errata_that_change_a_conclusion(ledger):
    matters = shown(ledger).evaluate_all("all => all.map(x => x.matches('.claim-matters'))")
    assert matters == sorted(matters, reverse=True)
    assert 0 < sum(matters) < len(matters) / 10


def test_the_menus_narrow_it_together(ledger):
    counts = [shown(ledger).count()]
    for menu, choice in {"paper": "engle-et-al", "chapter": "chapter-5", "status": "false"}.items():
        ledger.select_option(f"[name={menu}]", f"claim-{choice}")
        counts.append(shown(ledger).count())
    assert counts[0] > counts[1] > counts[2] > counts[3]
    ids = shown(ledger).evaluate_all("all => all.map(x => x.id)")
    assert ids == ["claim-herd-time", "claim-herd-ratio"]
    assert ledger.locator(".claim-filters output").inner_text() == f"2 of {counts[0]} entries"


def test_a_link_reaches_an_entry_that_a_menu_hides(ledger):
    ledger.select_option("[name=status]", "claim-matters")
    target = ledger.locator("#claim-herd-floor")
    assert target.is_hidden()
    ledger.locator("#claim-herd-ratio").get_by_role("link", name="cannot").click()
    target.wait_for()
    assert ledger.input_value("[name=status]") == ""
