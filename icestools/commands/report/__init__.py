"""`icestools report`."""
