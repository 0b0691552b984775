"""Read a `{check}` as its author wrote it: a question, and then fields such as `:number:`."""

import ast
import re
import textwrap
from dataclasses import dataclass, field
from typing import Any

from epiecon.book.numbers import split_expression
from epiecon.errors import ParameterError, check_choice

BLOCK = re.compile(
    r"^(?P<head>(?P<fence>`{3,}|:{3,})\{check\}(?P<label>[^\n]*))\n(?P<body>.*?)^(?P=fence) *$",
    re.MULTILINE | re.DOTALL,
)
_FIELD = re.compile(r"^:([a-z]+)[: ]", re.MULTILINE)
_BLANK = re.compile(r"#\s*blank\s*$")
# The fields of each kind that hold Python, beside the one that names the kind.
_CODE = {
    "number": ("within", "format"),
    "formula": ("let", "where", "symbols"),
    "choice": (),
    "function": ("inputs", "against", "within"),
}
_PROSE = {"number": ("unit", "mistake"), "formula": ("mistake",), "function": ("mistake",)}


@dataclass
class Check:
    """`code` is all that the kernel evaluates, so that editing the rest executes nothing.

    `hints` has one for each mistake or choice, and then the general one if there is any.
    """

    label: str
    question: str
    code: dict[str, Any]
    choices: list[str] = field(default_factory=list)
    hints: list[str] = field(default_factory=list)
    why: str = ""
    unit: str = ""

    @property
    def kind(self) -> str:
        return str(self.code["kind"])

    def general_hint(self) -> dict[str, int]:
        """Say which hint is for an answer that fits no known mistake, if there is one."""
        return {"hint": len(self.hints) - 1} if len(self.hints) > len(self.code["cases"]) else {}


def checks_in(markdown: str) -> list[Check]:
    return [read(block["label"].strip(), block["body"]) for block in BLOCK.finditer(markdown)]


def read(label: str, body: str) -> Check:
    try:
        return _read(label, body)
    except (ParameterError, SyntaxError) as error:
        raise ParameterError(f"the check {label!r}: {error}") from None


def _read(label: str, body: str) -> Check:
    if not re.fullmatch(r"[a-z][a-z0-9-]*", label):
        raise ParameterError("it needs a label of small letters and hyphens, as in {check} sir-r0")
    question, *parts = _FIELD.split(body)
    fields = [(name, _unindented(text)) for name, text in zip(parts[::2], parts[1::2], strict=True)]
    kinds = {name for name, _ in fields} & set(_CODE)
    if len(kinds) != 1 or not question.strip():
        raise ParameterError(f"it needs a question, and then one of :{':, :'.join(_CODE)}:")
    (kind,) = kinds
    check = Check(label, question.strip(), {"label": label, "kind": kind, "cases": []})
    general = []
    for name, text in fields:
        allowed = [kind, *_CODE[kind], *_PROSE.get(kind, ()), "hint", "why"]
        check_choice(f"a field of a {kind}", name, allowed)
        if name in {"mistake", "choice"}:
            expression, words = (part.strip() for part in split_expression(text))
            if not words:
                raise ParameterError(f"write :{name} EXPRESSION: words, and not :{name} {text}")
            check.code["cases"].append(expression)
            check.hints.append(words if name == "mistake" else "")
            check.choices += [words] * (name == "choice")
        elif name == "hint" and check.choices:
            check.hints[-1] = text
        elif name == "hint":
            general.append(text)
        elif name in {"why", "unit"}:
            setattr(check, name, text)
        elif check.code.setdefault(name, text) is not text:
            raise ParameterError(f"it has :{name}: twice")
    check.hints += ["\n\n".join(general)] if general else []
    if not any(check.hints):
        raise ParameterError("it needs a :hint: or a :mistake EXPRESSION:")
    if kind == "function":
        function_in(check.code["function"])
    return check


def _unindented(text: str) -> str:
    first, _, rest = text.partition("\n")
    return f"{first.strip()}\n{textwrap.dedent(rest)}".strip()


def function_in(solution: str) -> ast.FunctionDef:
    """Find the function to be judged, which is the last."""
    functions = [node for node in ast.parse(solution).body if isinstance(node, ast.FunctionDef)]
    if not functions:
        raise ParameterError(":function: must be followed by an indented definition")
    return functions[-1]


def starter(solution: str) -> str:
    r"""Leave out the value of each statement marked `# blank`, or else the function's body.

    >>> print(starter("def f(x):\n    y = 2 * x  # blank\n    return y"))
    def f(x):
        y = ...
        return y
    """
    lines = solution.splitlines()
    statements = (ast.Assign, ast.AugAssign, ast.Return)
    marked = [
        node
        for node in ast.walk(ast.parse(solution))
        if isinstance(node, statements) and _BLANK.search(lines[_end(node) - 1])
    ]
    if len(marked) != sum(bool(_BLANK.search(line)) for line in lines):
        raise ParameterError("# blank must end an assignment or a return")
    for node in sorted(marked, key=_end, reverse=True):
        node.value = ast.Constant(...)
        lines[node.lineno - 1 : _end(node)] = [" " * node.col_offset + ast.unparse(node)]
    if not marked:
        function = function_in(solution)
        first = function.body[ast.get_docstring(function) is not None]
        lines[first.lineno - 1 : _end(function)] = [f"{' ' * first.col_offset}return ..."]
    return "\n".join(lines)


def finished(solution: str) -> str:
    return "\n".join(_BLANK.sub("", line).rstrip() for line in solution.splitlines())


def _end(node: ast.stmt) -> int:
    return node.end_lineno or node.lineno
