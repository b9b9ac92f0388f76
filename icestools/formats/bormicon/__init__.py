"""Bormicon decks, switch files and optimiser settings."""
