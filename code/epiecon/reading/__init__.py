"""The reader for a student's own file.

A file passes through layers: `sources` (bytes and encoding), `rows` (delimiter or sheet), `tables`
(header), `records` (columns, dates, numbers and region), `groups` (several rows a date) and
`series` (the calendar). Each adds to a `Report`, or raises where the file leaves real doubt.
"""

from typing import TYPE_CHECKING

from epiecon._lazy import lazy_names

if TYPE_CHECKING:
    from epiecon.reading.cases import read_cases

__all__ = ["read_cases"]

__getattr__, __dir__ = lazy_names(__name__)
