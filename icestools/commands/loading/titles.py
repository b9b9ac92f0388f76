"""The stock's name from a file's title."""

import re

from icestools.runs.output import RUN_ID


def name_in(title: str) -> str:
    """A file that we wrote ends its title with the run's id, which is no part of the name."""
    return re.sub(rf"( - {RUN_ID})+$", "", title)
