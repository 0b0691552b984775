"""What a user can tell the reader. Each option settles one kind of doubt."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields
from typing import Literal, get_args, get_origin

from epiecon.errors import ParameterError, check_choice

WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")


@dataclass(frozen=True, kw_only=True)
class Options:
    """The arguments of `read_cases`. None leaves the matter to the file."""

    region: str | None = None
    date_column: str | int | None = None
    count_column: str | int | None = None
    cumulative: Literal[True, False, None] = None
    dayfirst: Literal[True, False, None] = None
    where: Mapping[str, str] | None = None
    duplicates: Literal["sum", "first", "last", None] = None
    missing: Literal["unreported", "zero", None] = None
    decimal: Literal[".", ",", None] = None
    weeks: Literal["iso", "mmwr", None] = None
    encoding: str | None = None
    sheet: str | None = None
    progress: bool = False

    def __post_init__(self) -> None:
        for field in fields(self):
            if get_origin(field.type) is Literal:
                check_choice(field.name, getattr(self, field.name), get_args(field.type))
        for name in ("region", "encoding", "sheet"):
            if not isinstance(value := getattr(self, name), str | None):
                raise ParameterError(f"{name} must be one name, as text, not {value!r}")
        if not isinstance(self.where, Mapping | None):
            raise ParameterError(f"where must map columns to values, not {self.where!r}")


@dataclass(frozen=True, kw_only=True)
class AgeOptions(Options):
    """The options of `read_cases`, and those that only a table by age needs."""

    age_column: str | int | None = None
    deaths_column: str | int | None = None
    groups: Sequence[str] | None = None
    week_ends: str | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        check_choice("week_ends", self.week_ends, [None, *WEEKDAYS])
        if isinstance(self.groups, str):
            raise ParameterError('groups must be a list, such as ["20-49", "50+"]')
