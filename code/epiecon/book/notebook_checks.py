"""A page's checks in its notebook: each question is followed by a cell that judges the answer."""

from collections.abc import Callable, Iterator
from typing import Any

import nbformat
from bs4 import Tag
from nbformat import NotebookNode

from epiecon.book import check_source
from epiecon.book.pages import Page
from epiecon.live.judge import Checker

_SETUP = """\
# Judges your answers to this chapter's checks.
from epiecon.live.judge import Checker

check_answer = Checker("{}")"""


class NotebookChecks:
    """Takes the forms, hints and answers out of `article`. `text` turns HTML into Markdown."""

    def __init__(self, article: Tag, page: Page, text: Callable[[Tag | None], str]) -> None:
        self.checks = {one.label: one for checks in page.checks.values() for one in checks}
        self.specs = page.specs()
        self.answers: dict[str, str] = {}
        for box in article.select(".check"):
            label = _label(box)
            hints = [text(hint.extract()) for hint in box.select(".ec-check-hint")]
            words = {"hints": hints, "why": text(box.select_one(".ec-check-why"))}
            self.specs[label] |= words | self.checks[label].general_hint()
            self.answers[label] = text(box.select(".ec-check-answer")[0])
            for letter, choice in zip("abcdefghij", box.select("form li"), strict=False):
                choice.name = "div"
                choice.select("label")[0].insert(0, f"({letter}) ")
            for part in box.select(".ec-check-reveal, .ec-check-row, button, form .highlight"):
                part.extract()

    def setup(self) -> list[NotebookNode]:
        hidden = {"jupyter": {"source_hidden": True}}
        source = _SETUP.format(Checker.pack(self.specs))
        return [nbformat.v4.new_code_cell(source, metadata=hidden)] if self.specs else []

    def after(self, block: Tag) -> Iterator[NotebookNode]:
        """Yield the cells for the checks that `block` is or holds."""
        is_check = "check" in block.get_attribute_list("class")
        for label in map(_label, [block] if is_check else block.select(".check")):
            source = _cell(self.checks[label], self.specs[label])
            yield nbformat.v4.new_code_cell(source, metadata={"epiecon": {"id": f"check-{label}"}})
            answer = f"<details><summary>Answer</summary>\n\n{self.answers[label]}\n\n</details>"
            yield nbformat.v4.new_markdown_cell(answer)


def _label(box: Tag) -> str:
    return str(box["id"]).removeprefix("check-")


def _cell(check: check_source.Check, spec: dict[str, Any]) -> str:
    if check.kind == "function":
        starter = check_source.starter(check.code["function"])
        return f'{starter}\n\n\ncheck_answer("{check.label}", {spec["name"]})'
    names = ", ".join(symbol["spellings"][0] for symbol in spec.get("symbols", []))
    wanted = {
        "number": f"A number{f', in {check.unit}' * bool(check.unit)}",
        "choice": 'A letter, such as "a"',
        "formula": f"A formula in {names}, as SymPy or in quotes",
    }
    return f'# {wanted[check.kind]}.\ncheck_answer("{check.label}", ...)'
