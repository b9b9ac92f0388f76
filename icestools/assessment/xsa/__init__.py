"""Extended Survivors Analysis (Darby and Flatman 1994; Shepherd 1999).

`analysis.xsa` is the whole method, `fit.fit_xsa` a single fit, and `block.fit_block` many at once.
"""
