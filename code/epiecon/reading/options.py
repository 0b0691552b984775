"""What a user can tell the reader. Each option settles one kind of doubt."""

from collections.abc import Mapping
from dataclasses import dataclass

from epiecon.errors import ParameterError, check_choice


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

    @property
    def hints(self) -> list[str]:
        """List the words that the user expects the file to hold."""
        given = [self.region, self.date_column, self.count_column, *(self.where or {}).values()]
        return [word for word in given if isinstance(word, str)]
