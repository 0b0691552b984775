"""The book's models on one disease, and a forecast contest on real data."""

from typing import TYPE_CHECKING

from epiecon._lazy import lazy_names

if TYPE_CHECKING:
    from epiecon.synthesis.comparison import MODELS, CommonDisease
    from epiecon.synthesis.contest import forecast_contest

__all__ = ["MODELS", "CommonDisease", "forecast_contest"]

__getattr__, __dir__ = lazy_names(__name__)
