"""What all output to the terminal has in common."""

import re

# The exit status after Ctrl-C.
INTERRUPTED = 130

# Control characters but tab and line feed, and the marks that reverse the direction of text.
_UNPRINTABLE = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")


def printable(text: str) -> str:
    """Text that a terminal shows and does not obey. Titles, names and run ids may come from someone else's files."""
    return _UNPRINTABLE.sub("?", text.replace("\r\n", "\n"))
