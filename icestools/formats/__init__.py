"""One module for each file format, all on the text reader in `text`."""
