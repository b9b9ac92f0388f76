"""Prost 0.4.1: its decks as our model of a managed stock, where its figures differ, its socket and its result files."""
