"""The likelihood components. The total is minimised."""
