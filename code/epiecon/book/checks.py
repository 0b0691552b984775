"""The `{check}` directive: a question that judges its answer, or in print has it at the end."""

import base64
import json
import re
from html import escape
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.transforms.post_transforms import SphinxPostTransform
from sphinx.util.docutils import SphinxDirective

from epiecon.book import check_source, runtime
from epiecon.book.cells import html, json_script
from epiecon.book.check_source import Check
from epiecon.book.latex import append_to_chapter

_INLINE_MATH = re.compile(r"(?<!\\)\$+(.+?)(?<!\\)\$+", re.DOTALL)
_BUTTON = '<button type="submit">Check</button>'


def setup(app: Sphinx) -> None:
    app.add_directive("check", CheckDirective)
    app.add_post_transform(AnswersAtTheEnd)


class CheckDirective(SphinxDirective):
    """Its arguments are the author's label, and the record that `pages.read` put after it."""

    required_arguments = 2
    has_content = True

    def run(self) -> list[nodes.Node]:
        label, packed = self.arguments
        check = check_source.read(label, "\n".join(self.content))
        spec = json.loads(base64.b64decode(packed))
        box = nodes.admonition(classes=["check"], ids=[f"check-{label}"])
        self.set_source_info(box)
        box += nodes.title("", f"Check {self.env.new_serialno('check') + 1}")
        box += self._parsed(check.question, "ec-check-question")
        box += html('<form class="ec-check-form" autocomplete="off">')
        box += self._controls(check, spec)
        box += html('</form><div class="ec-verdict" role="status"></div>')
        box += [self._parsed(hint, "ec-check-hint") for hint in check.hints]
        box += html('<details class="ec-check-reveal"><summary>Answer</summary>')
        box += self._answer(check, spec)
        box += html(f"</details>{json_script('ec-check-spec', _for_the_page(check, spec))}")
        return [box]

    def _parsed(self, markdown: str, kind: str) -> nodes.container:
        parsed = nodes.container(classes=[kind])
        parsed += self.parse_text_to_nodes(markdown)
        return parsed

    def _controls(self, check: Check, spec: dict[str, Any]) -> list[nodes.Node]:
        if check.kind == "function":
            code = check_source.starter(check.code["function"])
            return [nodes.literal_block(code, code, language="python")]
        if check.kind == "choice":
            group = '<fieldset role="radiogroup" aria-label="Your answer">'
            return [html(group), self._choices(check, spec), html(f"</fieldset>{_BUTTON}")]
        unit = f"<span>{escape(check.unit)}</span>" if check.unit else ""
        field = html(
            '<div class="ec-check-row"><label><span>Your answer</span><input type="text" '
            'name="answer" placeholder="Your answer" autocapitalize="none" autocorrect="off" '
            f'spellcheck="false">{unit}</label>{_BUTTON}</div>'
        )
        if check.kind == "number":
            return [field]
        *first, last = [f"${symbol['tex']}$" for symbol in spec["symbols"]] or ["numbers"]
        terms = f"Write it in terms of {', '.join(first)}{' and ' * bool(first)}{last}."
        return [self._parsed(terms, "ec-check-terms"), field]

    def _choices(self, check: Check, spec: dict[str, Any]) -> nodes.enumerated_list:
        choices = nodes.enumerated_list(enumtype="loweralpha", prefix="(", suffix=")")
        for k, (words, outcome) in enumerate(zip(check.choices, spec["outcomes"], strict=True)):
            if not outcome.get("right") and not check.hints[k]:
                raise self.error(f"The wrong choice {words!r} needs a :hint: beneath it.")
            opening = html(f'<label><input type="radio" name="answer" value="{k}"><span>')
            inline, _ = self.parse_inline(words, lineno=self.lineno)
            line = nodes.paragraph("", "", opening, *inline, html("</span></label>"))
            choices += nodes.list_item("", line)
        return choices

    def _answer(self, check: Check, spec: dict[str, Any]) -> nodes.container:
        why = check.why
        match check.kind:
            case "number":
                stated = f"{spec['answer']} {check.unit}".strip().replace(".", r"\.")
            case "formula":
                stated = f"${spec['answer']}$"
            case "choice":
                stated = f"({chr(ord('a') + spec['answer'])}) {check.choices[spec['answer']]}"
                why = f"{check.hints[spec['answer']]}\n\n{why}"
            case _:
                stated = f"```python\n{check_source.finished(check.code['function'])}\n```"
        parts = self._parsed(stated, "ec-check-stated"), self._parsed(why, "ec-check-why")
        return nodes.container("", *parts, classes=["ec-check-answer"])


def _for_the_page(check: Check, spec: dict[str, Any]) -> dict[str, Any]:
    facts = {"unit": check.unit} | check.general_hint()
    if check.kind == "function":
        # The inputs and results wait in the page's program, which is fetched with Python.
        return facts | {"kind": "function", "stamp": runtime.short_hash(json.dumps(spec).encode())}
    sides = [side for math in _INLINE_MATH.findall(check.question) for side in math.split("=")]
    return spec | facts | ({"quoted": sides} if check.kind == "formula" else {})


class AnswersAtTheEnd(SphinxPostTransform):
    default_priority = 380
    formats = ("latex",)

    def run(self, **_: Any) -> None:
        for box in [node for node in self.document.findall(nodes.admonition) if _is(node, "check")]:
            for part in [child for child in box.children if _is(child, "ec-check-hint")]:
                box.remove(part)
            (answer,) = (child for child in box.children if _is(child, "ec-check-answer"))
            box.remove(answer)
            stated, why = (list(part.children) for part in answer.children)
            line = nodes.paragraph("", "", nodes.strong("", f"{box.children[0].astext()}. "))
            if isinstance(stated[0], nodes.paragraph):
                line += stated.pop(0).children
            append_to_chapter(box, "Answers to the checks", [line, *stated, *why])


def _is(node: nodes.Node, kind: str) -> bool:
    return isinstance(node, nodes.Element) and kind in node["classes"]
