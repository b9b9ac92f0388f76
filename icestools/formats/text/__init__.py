"""Text as people save it: encodings, numbers, separators and rows."""
