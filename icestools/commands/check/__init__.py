"""`icestools check`."""
