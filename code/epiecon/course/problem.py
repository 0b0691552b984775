"""What a problem is, and how one is drawn and worked.

A problem is a generator function of its drawn parameters. Its docstring is the story, and each
`yield Ask(name, …)` ends a part. The lines since the part before are that part's worked solution:
they are run to get the answer and copied into the key, so the two cannot disagree. They may use
the names in `IMPORTS`, and must import anything else themselves.
"""

import ast
import inspect
import math
import textwrap
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from random import Random
from typing import Any

IMPORTS = """\
from dataclasses import replace

import numpy as np
import pandas as pd
from scipy import optimize, stats

import epiecon as ee"""


@dataclass(frozen=True)
class Given:
    """A parameter that is drawn afresh for each set."""

    meaning: str
    draw: Callable[[Random], object]


def one_of(options: Sequence[object], meaning: str) -> Given:
    return Given(meaning, lambda random: random.choice(options))


def between(low: float, high: float, step: float, meaning: str) -> Given:
    """Draw a round number, with both ends included.

    >>> sorted({between(0.1, 0.3, 0.1, "a share").draw(Random(seed)) for seed in range(20)})
    [0.1, 0.2, 0.3]
    """
    count = round((high - low) / step) + 1
    return one_of([round(low + step * index, 12) for index in range(count)], meaning)


@dataclass(frozen=True)
class Ask:
    """A numerical part. An answer may miss by `percent`, or by `margin` if that is given."""

    value: Any
    question: str
    percent: float = 1
    margin: float | None = None

    @property
    def tolerance(self) -> float:
        return abs(self.value) * self.percent / 100 if self.margin is None else self.margin

    @property
    def accuracy(self) -> str:
        return f"{self.percent:g}% of its value" if self.margin is None else f"±{self.margin:g}"


@dataclass(frozen=True)
class Discuss:
    """The last part, which is answered in words and graded by hand."""

    question: str
    answer: str


Parts = Iterator[Ask | Discuss]


@dataclass(frozen=True)
class WorkedPart:
    """A numerical part, the variable that holds its answer, and the code that finds it."""

    ask: Ask
    name: str
    solution: str


@dataclass(frozen=True)
class Problem:
    chapter: int
    title: str
    givens: dict[str, Given]
    solve: Callable[..., Parts]

    @property
    def story(self) -> str:
        return inspect.getdoc(self.solve) or ""

    def draw(self, seed: int) -> dict[str, object]:
        """Draw the parameters, which depend on the seed and on this chapter alone."""
        random = Random(f"{seed}:{self.chapter}")
        return {name: given.draw(random) for name, given in self.givens.items()}

    def work(self, values: dict[str, object]) -> tuple[list[WorkedPart], Discuss]:
        """Run the solution on these parameters."""
        *asks, discussion = self.solve(**values)
        assert isinstance(discussion, Discuss), "a problem must end with a part in words"
        parts = []
        for ask, (name, solution) in zip(asks, self._solutions(), strict=True):
            assert isinstance(ask, Ask) and math.isfinite(ask.value), f"{name} is not a number"
            parts.append(WorkedPart(ask, name, solution))
        return parts, discussion

    def _solutions(self) -> Iterator[tuple[str, str]]:
        """Cut the function's source at each `Ask`, keeping the comments."""
        source = textwrap.dedent(inspect.getsource(self.solve))
        function = ast.parse(source).body[0]
        assert isinstance(function, ast.FunctionDef)
        story, *statements = function.body
        lines, start = source.splitlines(), story.end_lineno
        for statement in statements:
            match statement:
                case ast.Expr(ast.Yield(ast.Call(ast.Name("Ask"), [ast.Name(name), *_]))):
                    code = "\n".join(lines[start : statement.lineno - 1])
                    yield name, textwrap.dedent(code).strip()
                    start = statement.end_lineno


def problem(chapter: int, title: str, **givens: Given) -> Callable[[Callable[..., Parts]], Problem]:
    """Make a `Problem` of a function that takes the `givens` by name."""
    return lambda solve: Problem(chapter, title, givens, solve)
