"""What `fit` and `fit-ages` share: the flags that read a file, and the account of it."""

import argparse
import sys
import textwrap
from collections.abc import Callable
from dataclasses import fields
from typing import TYPE_CHECKING, Any, BinaryIO, TypeVar

from epiecon.errors import ParameterError

if TYPE_CHECKING:
    from epiecon.reading.options import Options

Kind = TypeVar("Kind", bound="Options")


def add_reading_flags(add: Callable[..., Any]) -> None:
    either = argparse.BooleanOptionalAction
    add("--region", metavar="NAME", help="the place to keep, or 'all' to add them up")
    add("--date-column", metavar="NAME", help="a name, a position from 1, or YEAR,WEEK")
    add("--count-column", metavar="NAME", help="the column of cases: a name, or a position")
    add("--cumulative", action=either, help="whether the counts are running totals")
    add("--dayfirst", action=either, help="whether 1/2/2020 is in February")
    add("--where", metavar="COLUMN=VALUE", type=_condition, action="append", help="keep these rows")
    add("--duplicates", choices=["sum", "first", "last"], help="for rows of the same date")
    add("--missing", choices=["unreported", "zero"], help="what a date with no count means")
    add("--decimal", choices=[".", ","], metavar="MARK", help="the decimal mark, '.' or ','")
    add("--weeks", choices=["iso", "mmwr"], help="the system of week numbers")
    add("--encoding", metavar="NAME", help="the text's encoding, such as cp1251")
    add("--sheet", metavar="NAME", help="the sheet of a workbook")


def _condition(text: str) -> tuple[str, str]:
    column, equals, value = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError(f"must be COLUMN=VALUE, not {text!r}")
    return column, value


def options_from(arguments: argparse.Namespace, kind: type[Kind]) -> Kind:
    given = {field.name: getattr(arguments, field.name) for field in fields(kind)}
    given["where"] = dict(arguments.where or [])
    if len(given["where"]) < len(arguments.where or []):
        raise ParameterError("--where takes one value for each column")
    return kind(**given)


def source_from(name: str) -> str | BinaryIO:
    return sys.stdin.buffer if name == "-" else name


def sections(lines_by_heading: dict[str, list[str]]) -> str:
    wrap = textwrap.TextWrapper(78, "  ", "    ", break_on_hyphens=False).fill
    filled = {heading: lines for heading, lines in lines_by_heading.items() if lines}
    return "\n\n".join("\n".join([heading, *map(wrap, filled[heading])]) for heading in filled)
