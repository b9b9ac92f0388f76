"""The simulated short-term forecast: its random numbers, and their projection to medians.

The scenarios, the target solver and the advice rule are those of the deterministic forecast.
"""
