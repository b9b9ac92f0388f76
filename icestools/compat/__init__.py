"""Other programs' files: the reader, the translation into our model, and that program's output."""
