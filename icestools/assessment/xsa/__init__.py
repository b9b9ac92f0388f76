"""Extended Survivors Analysis (Darby and Flatman 1994; Shepherd 1999).

`analysis.xsa` is the whole method, and `fit.fit_xsa` its iteration.
"""
