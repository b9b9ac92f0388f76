"""`icestools multispecies`."""
