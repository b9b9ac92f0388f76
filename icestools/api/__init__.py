"""The commands as Python functions, and the stock that they take."""
