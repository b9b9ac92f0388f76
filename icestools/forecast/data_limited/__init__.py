"""The ICES advice rules for category 3 stocks, which have a biomass index and perhaps lengths, but no ages.

`advice.advise` is the way in. The rules themselves are in `rules`, and their components in `index`, `lengths` and
`catches`.
"""
