"""Write a problem set with fresh numbers, and its worked key.

The key is an nbgrader source notebook, and nbgrader runs in the folder as it is written.
"""

import argparse
import re
from pathlib import Path

from epiecon.errors import ParameterError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--chapters", required=True, help="a problem for each of these, as in 2,3,17 or 1-7,21"
    )
    parser.add_argument("--out", required=True, type=Path, metavar="DIR", help="the course folder")
    parser.add_argument(
        "--name", default="problem-set", help="the set's name in nbgrader (default: %(default)s)"
    )
    parser.add_argument("--seed", type=int, help="draw the same numbers again (default: random)")
    parser.add_argument("--force", action="store_true", help="replace a set of the same name")


def run(arguments: argparse.Namespace) -> int:
    from epiecon.course.folder import write_problem_set

    key, student = write_problem_set(
        _chapters(arguments.chapters),
        arguments.out.expanduser(),
        name=arguments.name,
        seed=arguments.seed,
        force=arguments.force,
    )
    print(f"For students:  {student}")
    print(f"For you alone: {key} (the key; the seed is in its first solution)")
    again = " --force" if arguments.force else ""
    print(f"Before grading, run in {arguments.out}:")
    print(f"  nbgrader generate_assignment {arguments.name}{again}")
    return 0


def _chapters(text: str) -> list[int]:
    """Read numbers and ranges.

    >>> _chapters("17, 1-3")
    [17, 1, 2, 3]
    """
    chapters: list[int] = []
    for item in text.split(","):
        found = re.fullmatch(r"\s*(\d{1,3})\s*(?:-\s*(\d{1,3})\s*)?", item)
        span = range(int(found[1]), int(found[2] or found[1]) + 1) if found else range(0)
        if not span:
            raise ParameterError(
                f"--chapters takes numbers and rising ranges, as in 2,3,17 or 1-7, not {text!r}"
            )
        chapters += span
    return chapters
