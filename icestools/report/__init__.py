"""Tables and figures: one description of each, and the formats it is written in."""
