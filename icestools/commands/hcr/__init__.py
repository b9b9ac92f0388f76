"""`icestools hcr`."""
