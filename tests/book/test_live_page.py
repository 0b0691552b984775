"""What a reader can do with cells and checks, tried on 00-trial.md under a sub-path.

Starting Python is the costly part, so the tests that need it share one tab.
"""

import json
import re

import nbformat
import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

import epiecon as ee
from epiecon.book.browser import visit, watched_page
from epiecon.estimation.core.counts import fit_counts

expect.set_options(timeout=120_000)
RATE, TWICE, APART, SYMPY, LIBRARY, CARRIED, LOST, PLOT = range(1, 9)
STORED = "Object.entries(localStorage).filter(([key]) => key.startsWith('epiecon:'))"


def cell(page, place):
    return page.locator(".cell").nth(place)


def button(parent, name):
    return parent.get_by_role("button", name=name, exact=True)


def write(parent, code):
    parent.get_by_role("textbox").focus()
    editor = parent.locator(".cm-content")
    editor.press("Control+a")
    parent.page.keyboard.insert_text(code)
    return editor


def run(parent, code=None):
    if code is None:
        parent.locator(".ec-run").click()
    else:
        write(parent, code).press("Shift+Enter")
    expect(parent.locator(".ec-run")).to_have_attribute("aria-disabled", "false")
    return parent.locator(".ec-outputs")


def answer(page, label, text):
    check = page.locator(f"#check-{label}")
    check.get_by_role("textbox").fill(text)
    check.get_by_role("textbox").press("Enter")
    return check.locator(".ec-verdict").inner_text()


def assert_accessible(page):
    rules = {"runOnly": ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa"], "preload": False}
    found = Axe().run(page, {"exclude": ["mjx-math"]}, rules).response["violations"]
    assert not [(one["id"], one["nodes"][0]["html"]) for one in found]


@pytest.fixture(scope="module")
def shared_tab(chromium, trial):
    with watched_page(chromium) as page:
        visit(page, trial)
        yield page


@pytest.fixture
def tab(shared_tab):
    yield shared_tab
    for reset in button(shared_tab.locator(".ec-tools"), "Reset").element_handles():
        reset.click()
    if button(shared_tab, "Clear my answers").count():
        button(shared_tab, "Clear my answers").click()


@pytest.fixture
def served_without_python(page, trial):
    """A tab of its own, in which Python never gets to start."""
    page.route("**/worker.js*", lambda route: route.fulfill(content_type="text/javascript"))
    visit(page, trial)
    return page


def test_python_loads_only_when_asked_with_its_size_and_then_never_again(page, trial):
    requests = []
    page.context.on("request", lambda request: requests.append(request.url))
    visit(page, trial)
    assert answer(page, "share", "1/4").startswith("Right")
    assert {re.findall(r"/live/([^?]+)", url)[0] for url in requests if "/live/" in url} == {
        "live.js",
        "live.css",
    }
    page.evaluate(
        "window.said = ''; new MutationObserver(() => said += document.querySelector('progress')"
        "?.parentNode.textContent ?? '').observe(document.body, {subtree: true, childList: true})"
    )
    expect(run(cell(page, TWICE))).to_have_text("twice 1.0")
    assert 15 < float(re.search(r"([\d.]+) MB", page.evaluate("said"))[1]) <= 25
    assert any("/python/" in url for url in requests)

    # Her edit survives a reload, and so does the download.
    write(cell(page, RATE), "rate = 4")
    requests.clear()
    page.reload()
    expect(run(cell(page, TWICE))).to_have_text("twice 8")
    # This Python started from the image of its memory, into which NumPy must still load.
    expect(run(cell(page, CARRIED))).to_have_text("carried 3.0")
    assert not any("/python/" in url for url in requests)


def test_an_edit_makes_stale_only_what_depends_on_it_until_reset(tab):
    write(cell(tab, RATE), "rate = 3\nprint('new rate')")
    expect(cell(tab, TWICE)).to_contain_text("Out of date: a cell above has changed")
    expect(cell(tab, APART)).not_to_contain_text("Out of date")
    expect(run(cell(tab, TWICE))).to_have_text("twice 6")
    expect(cell(tab, RATE).locator(".cell_output")).to_have_text("new rate")
    expect(cell(tab, TWICE)).not_to_contain_text("Out of date")
    button(cell(tab, RATE), "Reset").click()
    expect(cell(tab, RATE).get_by_role("textbox")).to_contain_text("rate = 0.5")
    expect(cell(tab, RATE).locator(".cell_output pre")).to_have_text("rate 0.5")
    expect(cell(tab, TWICE)).to_contain_text("Out of date")


def test_outputs_are_typeset_tabled_drawn_and_otherwise_text(tab):
    shown = run(
        cell(tab, PLOT),
        "print('<img src=x>')\n"
        "display(sp.solve(beta * S - r, S)[0], table({'<b>day</b>': [1, 2]}))\n"
        "ee.plot([0, 1, 2], mine=[1, 4, 9])",
    )
    expect(shown.locator(".ec-out-printed")).to_have_text("<img src=x>")
    expect(shown.locator(".ec-out-math mjx-mfrac")).to_be_visible()
    expect(shown.locator("th")).to_have_text("<b>day</b>")
    expect(shown.locator(".ec-marks .ec-line")).to_have_count(1)
    expect(cell(tab, PLOT).locator("figcaption")).to_be_visible()
    assert_accessible(tab)


def test_the_models_run_and_draw(tab):
    shown = run(
        cell(tab, APART),
        "run = ee.BehavioralSIR().simulate()\n"
        "own = ee.Compartments(flows={'S -> I': lambda S, I: S * I / 5,"
        " 'I -> R': lambda I: I / 10},"
        " infected=['I'])\n"
        "print(f'{run.final_size:.6f} {own.simulate().final_size:.4f}')\nrun.plot()",
    )
    expected = f"{ee.BehavioralSIR().simulate().final_size:.6f} 0.7968"
    expect(shown.locator("pre")).to_have_text(expected)
    expect(shown.locator(".ec-marks .ec-line").first).to_be_visible()


def test_the_estimator_gives_what_it_gives_natively(tab):
    counts = ee.country_cases("Germany")[:"2020-04-09"].tolist()
    shown = run(
        cell(tab, APART),
        "from epiecon.estimation.core.counts import fit_counts\n"
        f"fit = fit_counts({counts})\nprint(fit.phi, *fit.interval)",
    )
    fit = fit_counts(counts)
    assert list(map(float, shown.inner_text().split())) == pytest.approx([fit.phi, *fit.interval])


def test_a_figure_of_her_own_is_solved_as_its_slider_moves(tab):
    shown = run(
        cell(tab, APART),
        "@ee.explorable(alt='A ramp.', top=ee.Slider('Top', [1, 2, 3], default=1))\n"
        "def ramp(top):\n"
        "    panel = ee.Panel(ee.Axis('x'), ee.Axis('y'), ee.Line([0, 1], [0, top]))\n"
        "    return ee.View(panel, readouts={'Square': str(top**2)})\n"
        "ramp",
    )
    shown.get_by_role("slider").press("End")
    expect(shown.locator("dd")).to_have_text("9")


def test_an_error_shows_her_lines_and_leads_to_the_cell_that_failed(tab):
    shown = run(cell(tab, RATE), "rate = 1\nee.SIR(beta=-rate)")
    assert shown.inner_text().startswith("Line 2:\n    ee.SIR(beta=-rate)\nParameterError: beta")
    assert ".py" not in shown.inner_text()
    run(cell(tab, TWICE))
    button(cell(tab, TWICE), "Go to it").click()
    expect(button(cell(tab, RATE), "Run")).to_be_focused()
    expect(run(cell(tab, APART), "import scipy")).to_contain_text("For SciPy, use the notebook")


def test_a_cell_that_cannot_run_says_so_and_passes_on_its_plain_values(tab):
    for place in (LIBRARY, LOST):
        expect(button(cell(tab, place), "Run")).to_have_count(0)
        expect(cell(tab, place)).to_contain_text("This needs pandas")
        link = cell(tab, place).get_by_role("link").get_attribute("href")
        assert tab.request.get(link).json()["cells"]
    expect(run(cell(tab, CARRIED))).to_have_text("carried 3.0")
    write(cell(tab, RATE), "rate = 3")
    run(cell(tab, CARRIED))
    expect(cell(tab, CARRIED)).to_contain_text("which your edits do not reach")


def test_a_function_is_tried_on_hidden_inputs(tab):
    check, head = tab.locator("#check-grow"), "def grow(start, days):\n    return "
    run(check)
    expect(check.locator(".ec-verdict")).to_contain_text("Replace each ...")
    run(check, f"{head}start * (1 + rate) ** np.arange(days)")
    expect(check.locator(".ec-verdict")).to_contain_text("Growth is continuous")
    expect(check.locator(".ec-verdict pre")).to_contain_text("grow(2.0, 3)")
    run(check, f"{head}[start * np.e ** (rate * day) for day in range(days)]")
    expect(check).to_have_attribute("data-state", "right")


def test_stop_ends_an_endless_flood_and_the_next_run_works(tab):
    write(cell(tab, APART), "while True: print('again')").press("Shift+Enter")
    expect(cell(tab, APART)).to_contain_text("too long to show")
    assert answer(tab, "share", "25%").startswith("Right")
    button(cell(tab, APART), "Stop").click()
    expect(cell(tab, APART)).to_contain_text("Stopped.")
    expect(run(cell(tab, TWICE))).to_have_text("twice 1.0")


@pytest.mark.parametrize(
    ("label", "verdicts"),
    [
        (
            "share",
            {
                "Right. One over four": ["0.25", "1/4", "25%", "0,25", " .25 ", "2.5e-1", "¼"],
                "the share that is left": ["0.75"],
                "add a % sign": ["25"],
                "Not yet. Divide": ["0.4"],
                "Give one number": ["", "a quarter", "1/0", "0.25 0.5"],
            },
        ),
        (
            "days",
            {"Right": ["1250", "1 250 days", "1,250.0"], "Do you mean 1250 or 1.25?": ["1,250"]},
        ),
        (
            "growth",
            {
                "Right": ["beta*S - r", "βS−r", "r(R0 S - 1)", "2beta S/2 - r^1", r"\beta S-r"],
                "People also recover": ["S beta"],
                "no simpler than the question": ["(beta S^2 - r S)/S"],
                "Check the sign": ["r - beta S"],
                "has no meaning here": ["gamma", "alert(1)"],
                "never closed": ["r(R0 S - 1"],
                "too long": ["S+" * 300],
            },
        ),
    ],
    ids=["number", "ambiguous", "formula"],
)
def test_an_answer_is_read_as_people_write_it(tab, label, verdicts):
    for verdict, answers in verdicts.items():
        for text in answers:
            assert verdict in answer(tab, label, text), text


def test_a_formula_is_shown_as_it_was_understood(tab):
    tab.locator("#check-growth").get_by_role("textbox").fill("beta/r S")
    shown = tab.locator(".ec-preview .math")
    expect(shown.locator("mjx-mfrac")).to_be_visible()
    assert shown.get_attribute("data-tex").endswith(r"\frac{{\beta}}{{r}} \, {S}")


def test_progress_is_kept_and_can_be_cleared(served_without_python):
    page = served_without_python
    choice = page.locator("#check-direction")
    for words, verdict in (("It falls", "Not yet. Try"), ("It rises", "Right")):
        choice.get_by_role("radio", name=words).check()
        button(choice, "Check").click()
        expect(choice.locator(".ec-verdict")).to_contain_text(verdict)
    answer(page, "days", "1,250")
    button(page, "1250").click()
    page.reload()
    expect(page.locator(".check[data-state=right]")).to_have_count(2)
    expect(page.locator(".ec-work")).to_contain_text("2 of 5 checks right")
    button(page, "Clear my answers").click()
    expect(page.locator(".check[data-state=right]")).to_have_count(0)
    assert page.evaluate(STORED) == []
    button(page, "Undo").click()
    expect(page.locator(".check[data-state=right]")).to_have_count(2)


def store(page, work):
    page.evaluate(
        "work => localStorage.setItem('epiecon:/html/chapters/00-trial', JSON.stringify(work))",
        work,
    )
    page.reload()


def test_her_edit_outlives_a_change_to_the_book(served_without_python):
    page = served_without_python
    edits = {
        "a": {"book": 'print("twice", rate + rate)', "code": "print('mine')", "place": 2},
        "b": {"book": "long.gone()", "code": "orphaned()", "place": 40},
    }
    store(page, {"version": 1, "edits": edits, "checks": {}})
    expect(cell(page, TWICE).get_by_role("textbox")).to_have_text("print('mine')")
    expect(cell(page, TWICE)).to_contain_text("The book has changed this cell")
    expect(page.locator(".ec-work")).to_contain_text("orphaned()")
    button(page, "Keep mine").click()
    page.reload()
    expect(cell(page, TWICE).get_by_role("textbox")).to_have_text("print('mine')")
    expect(page.locator(".ec-changed")).to_have_count(0)


def test_work_in_an_unknown_format_is_left_alone(served_without_python):
    page = served_without_python
    store(page, {"version": 2})
    answer(page, "share", "0.25")
    expect(page.locator(".ec-work")).to_contain_text("cannot read")
    assert [json.loads(text) for _, text in page.evaluate(STORED)] == [{"version": 2}]


def test_the_downloaded_notebook_has_her_work_and_judges_it(tab):
    write(cell(tab, APART), "print('mine')")
    answer(tab, "share", "25%")
    answer(tab, "growth", "βS")
    with tab.expect_download() as download:
        button(tab, "Download the notebook with my work").click()
    notebook = nbformat.read(download.value.path(), 4)
    nbformat.validate(notebook)
    sources = [one.source for one in notebook.cells if one.cell_type == "code"]
    assert "print('mine')" in sources
    scope = {}
    exec(next(source for source in sources if "Checker(" in source), scope)
    verdicts = [repr(eval(one, scope)) for one in sources if re.match(r"#.*\ncheck_answer", one)]
    starts = ["**Right.", "Replace", "**Not yet.** People also", "Replace"]
    assert all(one.startswith(start) for one, start in zip(verdicts, starts, strict=True))


def test_the_keyboard_alone_edits_runs_and_gets_through(tab):
    button(cell(tab, TWICE), "Run").focus()
    for _ in range(6):
        tab.keyboard.press("Tab")
        if cell(tab, APART).locator("[role=textbox]:focus").count():
            break
    expect(cell(tab, APART).locator(".cm-content")).to_be_focused()
    tab.keyboard.press("Control+a")
    tab.keyboard.type("if True:\nprint(6 / 2)\n")
    tab.keyboard.press("Shift+Enter")
    expect(cell(tab, APART).locator(".ec-outputs")).to_have_text("3.0")
    tab.keyboard.press("Escape")
    for _ in range(80):
        tab.keyboard.press("Tab")
        if tab.locator(".ec-work :focus").count():
            return
    pytest.fail("Tab never reached the foot of the page")


def test_it_all_fits_a_dark_phone(tab):
    tab.set_viewport_size({"width": 360, "height": 700})
    tab.evaluate("document.documentElement.dataset.theme = 'dark'")
    try:
        run(cell(tab, SYMPY), "display(sp.expand((1 + sp.Symbol('x'))**20)); 1 / 0" + " + 1" * 40)
        run(cell(tab, PLOT))
        answer(tab, "growth", "S+" * 40 + "S")
        expect(tab.locator(".math[aria-busy]")).to_have_count(0)
        assert tab.evaluate("document.documentElement.scrollWidth") <= 360
        for tools in tab.locator(".ec-tools:visible").all():
            assert tools.bounding_box()["x"] >= 0
        assert_accessible(tab)
    finally:
        tab.set_viewport_size({"width": 1280, "height": 800})
        tab.evaluate("document.documentElement.dataset.theme = 'light'")


def test_built_without_python_the_page_has_no_run_and_still_checks(page, trial, trial_html):
    script = (trial_html / "_static/live/live.js").read_text(encoding="utf-8")
    without = re.sub(r"const BUILT_WITH = .*", "const BUILT_WITH = null;", script)
    page.route(
        "**/live.js*", lambda route: route.fulfill(content_type="text/javascript", body=without)
    )
    visit(page, trial)
    expect(page.locator(".cell .ec-run")).to_have_count(0)
    expect(cell(page, RATE).locator(".cell_output")).to_contain_text("rate 0.5")
    expect(page.locator(".ec-work")).to_contain_text("built without Python")
    assert answer(page, "growth", "beta S - r").startswith("Right")


def test_from_a_file_checks_work_and_run_says_how_to_serve(page, trial_html):
    visit(page, (trial_html / "chapters/00-trial.html").as_uri())
    expect(cell(page, 0).locator("pre")).to_be_hidden()  # The imports are folded.
    assert answer(page, "growth", "beta S - r").startswith("Right")
    run(cell(page, RATE), "rate = 2")
    expect(cell(page, RATE)).to_contain_text("make serve")
    expect(cell(page, RATE).locator(".cell_output")).to_contain_text("rate 0.5")
