"""What happens when a fit in the loop raises an exception."""

from icestools.errors import InputError, warn


class BrokenContractError(InputError):
    """A user's assessment returned something other than estimates. Unlike a failed fit, it ends the run."""


def warn_of_exception(method: str, error: Exception) -> None:
    """Only the kind is named, since a text with figures in it would give a warning for each fit."""
    warn(f"The assessment {method} raised {type(error).__name__} on some simulated data. Those fits count as failed.")
