"""The objects of FLR, the Fisheries Library in R, as a stock and its surveys."""
