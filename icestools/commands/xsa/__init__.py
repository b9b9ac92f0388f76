"""`icestools xsa`."""
