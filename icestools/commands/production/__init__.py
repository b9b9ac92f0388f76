"""`icestools production`."""
