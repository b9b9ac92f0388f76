"""The ICES reference points of category 1 and 2 stocks.

`biomass.biomass_points` gives Blim and Bpa, and `fishing.fishing_points` the rest. Each rule is a small function, in
those two or in `conventions`, `reading`, `trigger` and `cap`.
docs/methods/reference-points.md says which are confirmed.
"""
