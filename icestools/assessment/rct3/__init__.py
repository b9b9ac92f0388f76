"""RCT3 (Shepherd 1997): predict year classes from survey indices by calibration regression.

`analysis.rct3` is the whole method, and `calibration.predict` its equations.
"""
