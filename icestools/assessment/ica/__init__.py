"""Integrated Catch at Age (Patterson and Melvin 1996).

`analysis.ica` is the whole method, and `fit.fit_ica` one fit.
"""
