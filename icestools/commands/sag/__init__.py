"""`icestools sag`."""
