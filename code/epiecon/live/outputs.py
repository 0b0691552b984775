"""What a cell shows, as records that `static/outputs.js` paints.

Each has a `kind` and a `text`. None holds HTML, so whatever a reader prints stays text.
"""

import io
import pprint
import re
import sys
from collections.abc import Callable
from typing import Any

Output = dict[str, Any]
# Past these, painting the output would freeze the page.
MOST_OUTPUTS = 1000
MOST_CHARACTERS = 50_000
MOST_DRAWINGS = 50
LONGEST_FORMULA = 10_000


def of(value: Any) -> Output:
    """Choose how to show a cell's last value."""
    # Nothing is imported to find out: a module that is not loaded has made no values.
    figures = sys.modules.get("epiecon.explore.explorable")
    if figures and isinstance(value, figures.Explorable):
        controls = [
            {"name": name, "label": one.label, "texts": one.texts, "stop": one.default_index}
            for name, one in value.controls.items()
        ]
        return frame(value.scene()) | {"text": value.alt, "controls": controls}
    if type(value).__name__ == "Drawing":
        raise ModuleNotFoundError("No module named 'matplotlib'", name="matplotlib")
    if not isinstance(value, type):
        if tex := typeset(value) or getattr(value, "_repr_latex_", lambda: None)():
            if len(tex) <= LONGEST_FORMULA:
                return {"kind": "math", "text": tex.strip("$").removeprefix(r"\displaystyle ")}
        elif markdown := getattr(value, "_repr_markdown_", lambda: None)():
            return _markdown(markdown)
    return {
        "kind": "text",
        "text": pprint.pformat(value, sort_dicts=False, compact=True)
        if isinstance(value, list | tuple | dict | set)
        else repr(value),
    }


def typeset(value: Any) -> str | None:
    """Give the LaTeX of a SymPy result, or of a list or dictionary of them."""
    if not _is_symbolic(value):
        return None
    from epiecon.proofs.printer import latex

    return rf"$\displaystyle {latex(value)}$"


def _is_symbolic(value: Any) -> bool:
    if type(value) in {list, tuple, set, dict}:
        items = [*value, *value.values()] if isinstance(value, dict) else value
        return 0 < len(items) < 200 and all(map(_is_symbolic, items))
    sympy = sys.modules.get("sympy")
    return sympy is not None and isinstance(value, sympy.Basic | sympy.MatrixBase)


def frame(scene: dict[str, Any]) -> Output:
    import numpy as np

    from epiecon.explore.packing import pack

    # By this the tests compare a drawing with native Python's.
    centers = [
        f"{np.nan_to_num(places).clip(-9, 9).mean():.3f}"
        for panel in scene["panels"]
        for shape in panel["shapes"]
        for places in shape.values()
        if isinstance(places, np.ndarray) and places.size
    ]
    summary = " ".join([*centers, *(text for _, text in scene["readouts"])])
    return {"kind": "figure", "text": "", "frame": pack([scene]), "summary": summary}


def _markdown(text: str) -> Output:
    """Read the tables that `explore.table` writes. Other Markdown is legible as it is."""
    lines = text.splitlines()
    if len(lines) < 2 or not all(line.startswith("|") for line in lines) or "--" not in lines[1]:
        return {"kind": "text", "text": text}
    head, rules, *rows = (
        [cell.strip().replace(r"\|", "|") for cell in re.split(r"(?<!\\)\|", line)[1:-1]]
        for line in lines
    )
    right = [rule.endswith(":") for rule in rules]
    return {"kind": "table", "text": text, "head": head, "rows": rows, "right": right}


def limited(emit: Callable[[Output], None]) -> Callable[[Output], None]:
    """Pass outputs on until there are too many, and then say so once."""
    outputs, characters, drawings = MOST_OUTPUTS, MOST_CHARACTERS, MOST_DRAWINGS

    def pass_on(output: Output) -> None:
        nonlocal outputs, characters, drawings
        if min(outputs, characters, drawings) < 0:
            return
        room = characters
        outputs -= 1
        characters -= len(output["text"])
        drawings -= output["kind"] in {"figure", "math", "table"}
        if min(outputs, characters, drawings) >= 0:
            emit(output)
            return
        if characters < 0:
            emit({"kind": "printed", "text": output["text"][:room]})
        emit({"kind": "warning", "text": "The rest of the output is too long to show."})

    return pass_on


class Stream(io.TextIOBase):
    """Standard output or error, passed on a line at a time."""

    def __init__(self, kind: str, emit: Callable[[Output], None]) -> None:
        self.kind, self.emit, self.pending = kind, emit, ""

    def write(self, text: str) -> int:
        self.pending += text
        if "\n" in text or len(self.pending) > 1000:
            self.flush()
        return len(text)

    def flush(self) -> None:
        if self.pending:
            text, self.pending = self.pending, ""
            self.emit({"kind": self.kind, "text": text})
