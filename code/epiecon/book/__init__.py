"""The Sphinx extension that builds the book. It needs the `book` extra."""

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from sphinx.application import Sphinx


def setup(app: "Sphinx") -> dict[str, Any]:
    # Kernels import this package for computed numbers, and should not pay for Sphinx.
    from epiecon.book import extension

    return extension.setup(app)
