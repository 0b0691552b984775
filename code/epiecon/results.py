"""What every result has in common."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from importlib import import_module
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

if TYPE_CHECKING:
    import pandas as pd

Columns = dict[str, NDArray[np.float64]]


class Result:
    """Something that a model or an estimator found."""

    def plot(self, **options: Any) -> Any:
        """Give a figure of this result. It shows as a cell's last line, and has `save(path)`."""
        # The only way up from the numerics: each folder's `plots.plot`, imported when it is used.
        modules = (kind.__module__.split(".") for kind in type(self).__mro__)
        folder = next(parts[1] for parts in modules if parts[0] == "epiecon")
        return import_module(f"epiecon.{folder}.plots").plot(self, **options)


class PathResult(Result, ABC):
    """A result that unfolds in time."""

    @abstractmethod
    def to_arrays(self, times: Any = None) -> Columns:
        """Give the columns of `to_frame` as NumPy arrays, with time first. It needs no pandas."""

    def to_frame(self, times: Any = None) -> "pd.DataFrame":
        """Give the path on `times` (days, timedeltas or dates), or else from start to end."""
        return as_frame(self.to_arrays(times))


def as_frame(columns: Mapping[Any, Any]) -> "pd.DataFrame":
    """Make a data frame whose index is the first of `columns`."""
    import pandas as pd

    (name, index), *rest = columns.items()
    return pd.DataFrame(dict(rest), index=pd.Index(index, name=name))
