"""Methods that look back: checks of the data, catch-at-age analyses, recruit calibration and stock-recruit fits."""
