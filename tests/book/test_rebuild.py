"""What the build executes again after an edit, on a two-page book and a copy of the package."""

import os
import re
import shutil
import subprocess
import sys

import pytest

from epiecon.book import numbers, pdf

FIGURES = """
from epiecon.datasets import population
from epiecon.explore import Axis, Line, Panel, Slider, View, explorable
from epiecon.sir import SIR

@explorable(alt="A line.", top=Slider("Top", [1, 2], default=1))
def ramp(top):
    line = Line([0, 1], [0, top * SIR().r0])
    return View(Panel(Axis("x"), Axis("y"), line), readouts={"N": str(population("Norway"))})
"""
FIRST = """# First

```{code-cell}
import epiecon as ee
from epiecon.trial import ramp
ramp
```
The number is {{ ee.SIR().r0:.1f }} and Norway has {{ ee.population("Norway") }}.
"""


def edit(file, old, new):
    text = file.read_text(encoding="utf-8")
    assert old in text
    file.write_text(text.replace(old, new), encoding="utf-8")


def test_each_edit_executes_what_depends_on_it_and_nothing_else(root, tmp_path):
    book = tmp_path / "a book"
    for name in ("code", "data"):
        shutil.copytree(root / name, book / name)
    shutil.copytree(root / "chapters", book / "chapters", ignore=shutil.ignore_patterns("*.md"))
    for name in ("_config.yml", "pyproject.toml", "README.md"):
        shutil.copy(root / name, book)
    for name, text in {
        "_toc.yml": "format: jb-book\nroot: first\nchapters:\n- file: second\n",
        "first.md": FIRST,
        "second.md": "# Second\n\nOld prose, {{ 1 + 1 }}.\n",
        "code/epiecon/trial.py": FIGURES,
    }.items():
        (book / name).write_text(text, encoding="utf-8")

    def build(status=0):
        command = [sys.executable, "-c", "from jupyter_book.cli.main import main; main()"]
        environment = os.environ | {"PYTHONPATH": str(book / "code")}
        result = subprocess.run(
            [*command, "build", book], env=environment, capture_output=True, encoding="utf-8"
        )
        assert result.returncode == status, result.stderr
        return sorted(re.findall(r"executed (\w+) in", result.stdout))

    def first_page():
        html = (book / "_build/html/first.html").read_text(encoding="utf-8")
        return re.search(r"The number is .*?</p>", html)[0], re.search('"opening":".*?"', html)[0]

    assert build() == ["first", "second"]
    sentence, frames = first_page()
    assert "is 8.5 and Norway has 5421242" in sentence

    edit(book / "first.md", "# First", "# First, retitled")
    edit(book / "second.md", "1 + 1", "1 + 2")
    assert build() == ["second"]

    edit(book / "code/epiecon/sir/model.py", "beta: float = 0.5", "beta: float = 0.6")
    assert build() == ["first", "second"]
    assert "is 10.2" in first_page()[0]
    assert first_page()[1] != frames

    frames = first_page()[1]
    edit(book / "data/un_population.csv", "5421242", "5000000")
    build()
    assert "Norway has 5000000" in first_page()[0]
    assert first_page()[1] != frames

    edit(book / "code/epiecon/cli/claims.py", "print a JSON list", "print JSON")
    build()
    assert len(list(book.glob("_build/cache/frames/*"))) == 1

    edit(book / "second.md", "1 + 2", "1 / 0")
    build(status=1)


@pytest.mark.parametrize(
    ("field", "text"),
    [("values[1:][0]:.1f", "−2.0"), ("-1e-9:.2f", "0.00"), ("{'a': 1234}['a']:,", "1,234")],
)
def test_a_computed_number_is_formatted(field, text):
    assert numbers.evaluate(field, {"values": [1.0, -2.0]}) == text


@pytest.mark.parametrize("field", ["float('nan'):.2f", "None", "0.1 + 0.2"])
def test_a_computed_number_cannot_be_nan_or_unformatted(field):
    with pytest.raises(ValueError, match="computed number"):
        numbers.evaluate(field, {})


def test_the_pdf_check_sees_lost_letters_and_long_lines():
    lost, wide = "Missing character: There is no φ", r"Overfull \hbox (90.5pt too wide) at line 7"
    assert pdf.flaws("\n".join([lost, wide, r"Overfull \hbox (2.0pt too wide)"])) == [lost, wide]
