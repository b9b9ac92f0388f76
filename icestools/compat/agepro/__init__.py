"""The files of NOAA's AGEPRO 4.0 to 4.25: its input, and its report, R export and trajectories."""
