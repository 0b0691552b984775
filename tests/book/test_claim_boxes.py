"""A theorem or a numbered equation reaches a page only from a statement that is proved."""

import io
from dataclasses import replace

import pytest
from bs4 import BeautifulSoup
from sphinx.application import Sphinx
from sphinx.errors import ExtensionError
from sphinx.util.docutils import docutils_namespace, patch_docutils

from epiecon.book.claims import KINDS
from epiecon.proofs import Equals
from epiecon.sir import theory

SETTINGS = {
    "extensions": ["myst_parser", "sphinx_proof", "epiecon.book.claims"],
    "myst_enable_extensions": ["colon_fence", "dollarmath"],
}
PEAK = "```{claim} sir-peak\n:label: thm-peak\n```"


def build(folder, text):
    (folder / "index.md").write_text(f"# A page\n\n{text}\n", encoding="utf-8")
    site = folder / "_build"
    with patch_docutils(folder), docutils_namespace():
        Sphinx(folder, None, site, site / "doctrees", "html", SETTINGS, None, io.StringIO()).build()
    return BeautifulSoup((site / "index.html").read_bytes(), "html.parser")


def test_a_claim_writes_its_box_and_a_model_its_equation(tmp_path):
    page = build(tmp_path, f"{PEAK}\n\n```{{equation}} eq-sir\n```\n\n$$\nx = 1\n$$")
    assert "peak prevalence is" in page.select_one("#thm-peak").text
    assert "In the ledger" in page.select_one("#thm-peak .claim-link").text
    assert r"\dot{S}" in page.select_one("#equation-eq-sir").text


@pytest.mark.parametrize(
    "text",
    [
        *(f"```{{prf:{kind}}} Sums\n:label: sums\n$1 + 1 = 3$.\n```" for kind in KINDS),
        ":::{note}\n```{prf:theorem}\n:nonumber:\n$1 + 1 = 3$.\n```\n:::",
        "$$\n1 + 1 = 3\n$$ (eq-sums)",
        "```{math}\n:label: eq-sums\n1 + 1 = 3\n```",
    ],
)
def test_one_typed_by_hand_stops_the_build(tmp_path, text):
    with pytest.raises(ExtensionError, match=r"index has the \w+ '.+' typed by hand"):
        build(tmp_path, text)


def test_a_false_conclusion_stops_the_build(tmp_path, monkeypatch):
    wrong = replace(theory.PEAK, says=[Equals(theory.highest, theory.S0 - 1 / theory.R0)])
    monkeypatch.setattr(theory, "PEAK", wrong)
    with pytest.raises(ExtensionError, match="index cannot show sir-peak"):
        build(tmp_path, PEAK)
