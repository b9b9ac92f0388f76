"""`icestools mtp`."""
