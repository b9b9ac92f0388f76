"""`icestools sam`."""
