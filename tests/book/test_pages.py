from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

from epiecon.book import pages

PAGE = "---\nfile_format: mystnb\n---\n\n```{code-cell} ipython3\n1 + 1\n```\n"


def test_pages_execute_side_by_side(monkeypatch):
    both_running = Barrier(2, timeout=30)

    def execute(_, program):
        both_running.wait()
        return [["ran"] for _ in program]

    monkeypatch.setattr(pages, "_stored", execute)
    with ThreadPoolExecutor(2) as pool:
        outputs = list(pool.map(lambda page: page.outputs, [pages.Page(PAGE), pages.Page(PAGE)]))
    assert outputs == [{(0, "cell"): ["ran"]}] * 2
