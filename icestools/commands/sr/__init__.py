"""`icestools sr`."""
