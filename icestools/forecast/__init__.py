"""Deterministic forecasts.

Prediction inputs come from a stock's history (`averaging`) or from tables by year (`yearly_inputs`), and get their
recruits from `recruits` and `year_classes`. `short_term.forecast` then makes the whole forecast in one call.
"""
