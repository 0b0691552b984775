from bs4 import BeautifulSoup

import epiecon


def test_every_export_has_its_entry(html):
    page = BeautifulSoup((html / "chapters/reference/api.html").read_bytes(), "html.parser")
    described = {term["id"] for term in page.select("dt[id]") if term.find_next("dd").text.strip()}
    assert {f"epiecon.{name}" for name in epiecon.__all__} <= described
