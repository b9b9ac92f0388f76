"""Per-recruit analysis, the equilibrium simulation, and the ICES reference points."""
