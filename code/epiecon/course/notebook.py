"""Lay drawn problems out as an nbgrader source notebook, or as the students' copy of it."""

import inspect
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from string import ascii_lowercase

from nbformat import NotebookNode, v4

from epiecon import __version__
from epiecon.course.install import KERNEL, install_cell
from epiecon.course.problem import IMPORTS, Discuss, Problem, WorkedPart

POINTS_FOR_A_NUMBER = 2
POINTS_FOR_WORDS = 4
# nbgrader's own stubs. It knows an unanswered cell by its checksum, so they must match exactly.
CODE_STUB = "# YOUR CODE HERE\nraise NotImplementedError()"
TEXT_STUB = "YOUR ANSWER HERE"

_INSTRUCTIONS = """\
# {name}

Problems on *The Economics of Contagion*, worth {points} points in all.

Each problem gives its numbers in a code cell. Answer a numerical part in the cell beneath it, in
place of `raise NotImplementedError()`, and store the result under the name that the part asks for.
Give a share as a fraction (0.25, and not 25) unless the part says otherwise. Later parts build on
earlier ones, so do not round. The check after each answer tells you only that it is one number.
Answer the last part of each problem in a few sentences.

You may add cells, but do not delete or copy the ones that are here, and keep the file's name.
Before you hand it in, restart the kernel and run every cell."""


@dataclass(frozen=True)
class _Cell:
    """A cell, with the text that only the key has and the stub that stands in for it."""

    id: str
    kind: str
    public: str = ""
    secret: str = ""
    stub: str = ""
    points: int = 0

    def render(self, *, key: bool) -> NotebookNode:
        private = self.stub
        if key and self.secret:
            region = "SOLUTION" if self.stub else "HIDDEN TESTS"
            private = f"### BEGIN {region}\n{self.secret}\n### END {region}"
        grading = {
            "schema_version": 3,
            "grade_id": self.id,
            "grade": bool(self.points),
            "solution": bool(self.stub),
            "locked": not self.stub,
            "task": False,
        } | ({"points": self.points} if self.points else {})
        metadata = {"nbgrader": grading}
        protection = {} if key else {"deletable": False, "editable": bool(self.stub)}
        new = v4.new_code_cell if self.kind == "code" else v4.new_markdown_cell
        source = "\n".join(filter(None, [self.public, private]))
        return new(source, id=self.id, metadata=metadata | protection)


def notebooks(
    problems: Sequence[Problem], seed: int, name: str
) -> tuple[NotebookNode, NotebookNode]:
    """Draw and work the problems, and give the key and the students' notebook."""
    chapters = ",".join(str(problem.chapter) for problem in problems)
    # nbgrader releases metadata and neighboring files, so the seed hides in a solution.
    origin = (
        f"# To draw this set again, with epiecon {__version__}:\n"
        f"# epiecon assign --chapters {chapters} --seed {seed} --name {name} --out DIR\n\n"
    )
    cells: list[_Cell] = []
    for number, problem in enumerate(problems, start=1):
        cells += _problem_cells(problem, number, seed, origin if number == 1 else "")
    points = sum(cell.points for cell in cells)
    cells[:0] = [
        _Cell("instructions", "markdown", _INSTRUCTIONS.format(name=name, points=points)),
        _Cell("imports", "code", IMPORTS),
    ]
    return _notebook(cells, key=True), _notebook(cells, key=False)


def _notebook(cells: list[_Cell], *, key: bool) -> NotebookNode:
    install = install_cell()
    install.id = "install"
    rendered = [cell.render(key=key) for cell in cells]
    return v4.new_notebook(cells=[install, *rendered], metadata={"kernelspec": KERNEL})


def _problem_cells(problem: Problem, number: int, seed: int, origin: str) -> Iterator[_Cell]:
    values = problem.draw(seed)
    parts, discussion = problem.work(values)
    prefix = f"ch{problem.chapter:02}"
    heading = f"## {number}. {problem.title} (Chapter {problem.chapter})"
    yield _Cell(f"{prefix}-story", "markdown", f"{heading}\n\n{problem.story}")
    lines = [
        f"{name} = {_literal(value)}  # {problem.givens[name].meaning}"
        for name, value in values.items()
    ]
    yield _Cell(f"{prefix}-given", "code", "\n".join(lines))
    for letter, part in zip(ascii_lowercase, parts, strict=False):
        yield from _number_cells(prefix, letter, part, origin if letter == "a" else "")
    yield from _word_cells(prefix, ascii_lowercase[len(parts)], discussion)


def _literal(value: object) -> str:
    return f'"""\\\n{value}"""' if isinstance(value, str) and "\n" in value else repr(value)


def _number_cells(prefix: str, letter: str, part: WorkedPart, origin: str) -> Iterator[_Cell]:
    ask, name, value = part.ask, part.name, float(part.ask.value)
    question = (
        f"**({letter})** {inspect.cleandoc(ask.question)}\n\n"
        f"Store it as `{name}`, to within {ask.accuracy}. *({POINTS_FOR_A_NUMBER} points)*"
    )
    yield _Cell(f"{prefix}{letter}-question", "markdown", question)
    solution = f"{origin}{part.solution}\n# Answer: {name} = {value:.5g}"
    yield _Cell(f"{prefix}{letter}-answer", "code", secret=solution, stub=CODE_STUB)
    # The cell must not end in a value, which nbgrader would take for partial credit.
    yield _Cell(
        f"{prefix}{letter}-test",
        "code",
        f"import numpy\n\n_answer = numpy.asarray({name}, dtype=float).item()\n"
        f'assert numpy.isfinite(_answer), "{name} must be a number"',
        secret=f"_expected, _tolerance = {value:.10g}, {ask.tolerance:.10g}\n"
        f'assert abs(_answer - _expected) <= _tolerance, f"{name} is {{_expected:.5g}}"',
        points=POINTS_FOR_A_NUMBER,
    )


def _word_cells(prefix: str, letter: str, discussion: Discuss) -> Iterator[_Cell]:
    question = (
        f"**({letter})** {inspect.cleandoc(discussion.question)} *({POINTS_FOR_WORDS} points)*"
    )
    yield _Cell(f"{prefix}{letter}-question", "markdown", question)
    answer = inspect.cleandoc(discussion.answer)
    yield _Cell(
        f"{prefix}{letter}-words", "markdown", "", answer, TEXT_STUB, points=POINTS_FOR_WORDS
    )
