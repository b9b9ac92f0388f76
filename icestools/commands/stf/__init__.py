"""`icestools stf`."""
