"""The book's models on one disease, and a forecast contest on real data."""

from epiecon.synthesis.comparison import MODELS, CommonDisease
from epiecon.synthesis.contest import forecast_contest

__all__ = ["MODELS", "CommonDisease", "forecast_contest"]
