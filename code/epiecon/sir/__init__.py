"""The SIR model of Kermack and McKendrick, in which nobody reacts."""

from typing import TYPE_CHECKING

from epiecon._lazy import lazy_names

if TYPE_CHECKING:
    from epiecon.sir.epidemic import Epidemic
    from epiecon.sir.model import SIR

__all__ = ["SIR", "Epidemic"]

__getattr__, __dir__ = lazy_names(__name__)
