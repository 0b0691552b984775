"""The reader for a student's own file. `evidence` states its one rule.

A file passes through `sources` (bytes and encoding), `rows` (delimiter or sheet), `tables`,
`records` (columns and region), `parts` and `overlaps` (several rows a date), `totals` (their sum)
and `series` or `weeks` (the calendar). Each adds to a `Report`, or stops where there is doubt.
"""

from typing import TYPE_CHECKING

from epiecon._lazy import lazy_names

if TYPE_CHECKING:
    from epiecon.reading.ages import AgeReading, read_ages
    from epiecon.reading.cases import Reading, read_cases
    from epiecon.reading.text import Report

__all__ = ["AgeReading", "Reading", "Report", "read_ages", "read_cases"]

__getattr__, __dir__ = lazy_names(__name__)
