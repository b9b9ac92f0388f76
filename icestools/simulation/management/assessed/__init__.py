"""The assessment in the management loop: simulated data, the fit to them, and the forecast from that fit."""
