"""NOAA's AGEPRO 4.0 to 4.25: its input, its projection as a case of our model, and its output files."""
