"""`icestools rct3`."""
