"""Deterministic forecasts."""
