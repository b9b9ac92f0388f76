"""`icestools refpts`."""
