"""`icestools dls`."""
