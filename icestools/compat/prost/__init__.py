"""Prost decks and Prost's result files."""
