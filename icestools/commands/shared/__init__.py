"""Results and files that several commands leave in the same way."""
