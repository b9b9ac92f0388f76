"""Methods that look back: checks of the data."""
