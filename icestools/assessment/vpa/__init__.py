"""VPA without tuning data: cohort analysis and exact VPA in `untuned`, and separable VPA in `separable`."""
