"""`{predict}` and `{lesson}`: the question before a figure that asks for a guess, and its moral.

The three become one element of class `predict`. On the site the lesson is veiled with the answer.
In the PDF the question comes with its options, or with empty axes to draw on.
"""

import json
import os
from pathlib import Path
from typing import Any, ClassVar

from bs4 import BeautifulSoup
from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.transforms import SphinxTransform
from sphinx.util import logging
from sphinx.util.docutils import SphinxDirective

from epiecon.book import figures
from epiecon.explore import page

_log = logging.getLogger(__name__)
_SHAPE = (
    "a prediction is a {predict} block, then a cell with a name and a caption whose figure is "
    "`asking` for a guess, then a {lesson} block"
)


def setup(app: Sphinx) -> None:
    app.add_directive("predict", Question)
    app.add_directive("lesson", Lesson)
    app.add_transform(JoinPredictions)


def _division(name: str, *children: nodes.Node) -> nodes.container:
    # With `is_div`, sphinx-design leaves out the classes that Bootstrap would pad.
    return nodes.container("", *children, classes=[name], is_div=True)


class Question(SphinxDirective):
    has_content = True
    part: ClassVar[str] = "predict-question"

    def run(self) -> list[nodes.Node]:
        self.assert_has_content()
        block = _division(self.part)
        self.set_source_info(block)
        self.state.nested_parse(self.content, self.content_offset, block)
        return [block]


class Lesson(Question):
    part = "predict-lesson"


def _is(node: nodes.Node, name: str) -> bool:
    return isinstance(node, nodes.Element) and name in node["classes"]


def _asks(node: nodes.Node) -> bool:
    return _is(node, "cell") and " ec-asks" in figures.markup(node).partition(">")[0]


class JoinPredictions(SphinxTransform):
    default_priority = 210

    def apply(self, **_: Any) -> None:
        for question in list(self.document.findall(lambda node: _is(node, Question.part))):
            parent = question.parent
            at = parent.index(question)
            parts = parent.children[at : at + 3]
            is_whole = len(parts) == 3 and _asks(parts[1]) and _is(parts[2], Lesson.part)
            if is_whole and any(figure["ids"] for figure in parts[1].findall(nodes.figure)):
                title = nodes.paragraph(
                    "", "", nodes.strong("", "Predict."), classes=["predict-title"]
                )
                question.insert(0, title)
                question += addnodes.only("", *self._on_paper(parts[1]), expr="latex")
                parent[at : at + 3] = [_division("predict", *parts)]
        for node in self.document.findall(nodes.container):
            is_part = _is(node, Question.part) or _is(node, Lesson.part) or _asks(node)
            if is_part and not _is(node.parent, "predict"):
                _log.warning(_SHAPE, location=node)

    def _on_paper(self, cell: nodes.Node) -> list[nodes.Node]:
        facts = BeautifulSoup(figures.markup(cell), "html.parser").select("div")[0]
        if "data-options" in facts.attrs:
            options = json.loads(str(facts["data-options"]))
            items = (nodes.list_item("", nodes.paragraph("", text)) for text in options)
            listed = nodes.enumerated_list(
                "", *items, enumtype="loweralpha", prefix="(", suffix=")"
            )
            return [listed, nodes.paragraph("", "Choose one before you read on.")]
        file = page.cache() / str(facts["data-blank"])
        blank = nodes.image(uri=f"/{Path(os.path.relpath(file, self.env.srcdir)).as_posix()}")
        return [nodes.paragraph("", "Put your guess on these axes before you read on."), blank]
