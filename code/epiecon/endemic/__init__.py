"""A disease that never ends, because immunity wanes."""

from typing import TYPE_CHECKING

from epiecon._lazy import lazy_names

if TYPE_CHECKING:
    from epiecon.endemic.model import EndemicSIR
    from epiecon.endemic.run import EndemicRun
    from epiecon.endemic.state import EndemicState

__all__ = ["EndemicRun", "EndemicSIR", "EndemicState"]

__getattr__, __dir__ = lazy_names(__name__)
