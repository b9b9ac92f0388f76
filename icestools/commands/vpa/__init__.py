"""`icestools vpa`."""
