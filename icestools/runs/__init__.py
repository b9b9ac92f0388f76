"""What every run shares: recorded inputs, figures, the output folder and the log."""
