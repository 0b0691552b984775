"""Computed numbers: `{{ run.final_size:.0% }}` in prose, mathematics or a caption.

What stands between the braces is an f-string field. The page's kernel evaluates it at that
point of the page, and its text replaces the field before Markdown is parsed.
"""

import math
import re
from numbers import Integral, Real
from typing import Any

FIELD = re.compile(r"\{\{ (.+?) \}\}")


def substitute(prose: str, texts: dict[str, str]) -> str:
    r"""Replace each field by its text.

    A whole number that begins a line and ends a sentence would start a Markdown list:

    >>> print(substitute("{{ day }}. Then {{ day }}.", {"day": "1"}))
    1\. Then 1.
    """

    def text(field: re.Match[str]) -> str:
        begins_line = not prose[: field.start()].rpartition("\n")[2].strip()
        like_list = begins_line and texts[field[1]].isdigit() and prose[field.end() :][:1] == "."
        return texts[field[1]] + "\\" * like_list

    return FIELD.sub(text, prose)


def evaluate(field: str, namespace: dict[str, Any]) -> str:
    """Evaluate one field.

    >>> evaluate("share - 1:.0%", {"share": 0.25})
    '−75%'
    """
    expression, spec = split_expression(field)
    try:
        value = eval(expression, namespace)
    except Exception as error:
        error.add_note(f"in the computed number {{{{ {field} }}}}")
        raise
    if getattr(value, "shape", None) == ():
        value = value.item()
    if value is None or (isinstance(value, Real) and not math.isfinite(value)):
        raise ValueError(f"the computed number {{{{ {field} }}}} is {value}")
    if isinstance(value, Real) and not isinstance(value, Integral) and not spec:
        raise ValueError(f"the computed number {{{{ {field} }}}} needs a format, such as :.2f")
    text = format(value, spec)
    if not isinstance(value, Real):
        return text
    # A rounding error should not show as "−0.00".
    return re.sub("^-", "−" if re.search("[1-9]", text) else "", text)


def split_expression(field: str) -> tuple[str, str]:
    """Cut at the first colon that has a whole expression before it."""
    for colon in re.finditer(":", field):
        try:
            compile(field[: colon.start()], "<field>", "eval")
        except SyntaxError:
            continue
        return field[: colon.start()], field[colon.end() :]
    return field, ""
