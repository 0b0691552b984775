"""These tests drive the site that `make book` leaves in _build/html."""

from pathlib import Path

import pytest
from sphinx_external_toc.parsing import parse_toc_yaml

from epiecon.book import browser, notebooks, preview

ROOT = Path(__file__).parents[2]


def pytest_generate_tests(metafunc):
    names = list(parse_toc_yaml(ROOT / "_toc.yml"))
    if "docname" in metafunc.fixturenames:
        metafunc.parametrize("docname", names)
    if "chapter" in metafunc.fixturenames:
        metafunc.parametrize("chapter", list(filter(notebooks.is_chapter, names)))


@pytest.fixture(scope="session")
def root():
    return ROOT


@pytest.fixture(scope="session")
def html():
    folder = ROOT / "_build" / "html"
    assert (folder / "index.html").exists(), "build the site first, with `make book`"
    return folder


@pytest.fixture(scope="session")
def site(html):
    """The site's address, under a sub-path as on GitHub Pages."""
    with browser.served(html) as address:
        yield address


# By module, because Playwright's event loop would get in the way of tests that run kernels.
@pytest.fixture(scope="module")
def chromium():
    with browser.chromium() as launched:
        yield launched


@pytest.fixture
def page(chromium):
    with browser.watched_page(chromium) as tab:
        yield tab


@pytest.fixture(scope="session")
def trial_html(tmp_path_factory):
    """A site with one page, which has each kind of cell and of check, whatever the chapters do."""
    page = Path(__file__).with_name("00-trial.md")
    return preview.build(page, "html", tmp_path_factory.mktemp("trial")) / "html"


@pytest.fixture(scope="session")
def trial(trial_html):
    with browser.served(trial_html) as address:
        yield f"{address}/chapters/00-trial.html"
