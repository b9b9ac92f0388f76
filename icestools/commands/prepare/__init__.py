"""`icestools prepare`."""
