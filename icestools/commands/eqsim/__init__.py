"""`icestools eqsim`."""
