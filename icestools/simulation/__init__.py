"""Stochastic projections: shared random streams, blocks, statistics and parts, and a short loop for each method."""
