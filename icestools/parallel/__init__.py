"""Where the blocks of a simulation run: here, on other cores, or on a cluster."""
