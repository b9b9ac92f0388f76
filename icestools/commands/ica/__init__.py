"""`icestools ica`."""
