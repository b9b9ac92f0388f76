"""Stock data and the equations that every method shares."""
