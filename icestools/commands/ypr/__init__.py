"""`icestools ypr`."""
