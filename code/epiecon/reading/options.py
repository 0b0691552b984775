"""What a user can tell the reader. Each option settles one kind of doubt."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from epiecon.errors import ParameterError, check_choice

WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")


@dataclass(frozen=True, kw_only=True)
class Options:
    """The arguments of `read_cases`. None leaves the matter to the file."""

    region: str | None = None
    date_column: str | int | None = None
    count_column: str | int | None = None
    cumulative: bool | None = None
    dayfirst: bool | None = None
    where: Mapping[str, str] | None = None
    duplicates: str | None = None
    missing: str | None = None
    decimal: str | None = None
    weeks: str | None = None
    encoding: str | None = None
    sheet: str | None = None
    progress: bool = False

    def __post_init__(self) -> None:
        check_choice("cumulative", self.cumulative, [None, True, False])
        check_choice("dayfirst", self.dayfirst, [None, True, False])
        check_choice("duplicates", self.duplicates, [None, "sum", "first", "last"])
        check_choice("missing", self.missing, [None, "unreported", "zero"])
        check_choice("decimal", self.decimal, [None, ".", ","])
        check_choice("weeks", self.weeks, [None, "iso", "mmwr"])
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
