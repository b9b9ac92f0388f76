"""Discards that the assessment does not count: those left out of it, and those that survive."""

from dataclasses import dataclass

from icestools.core.arrays import Array


@dataclass(frozen=True, kw_only=True)
class Discarding:
    """Both are shares of weight, and neither changes F or the stock. By default the assessment counts all discards.

    Attributes
    ----------
    rate
        Discards / total catch, for an assessment of landings alone. Below 1.
    survival
        The share of all discards that survives. Discards in the assessment are the dead ones.
    """

    rate: float = 0.0
    survival: float = 0.0

    def all_discards(self, landings: Array, assessed_discards: Array) -> Array:
        """Dead and surviving discards in tonnes, from the tonnes that the catch equation gives.

        Notes
        -----
        With landings L and assessed discards D::

            discards = L rate / (1 - rate)       so that catch = L / (1 - rate), if there is a rate
            discards = D / (1 - survival)        otherwise
        """
        if self.rate:
            return landings * (self.rate / (1 - self.rate))
        return assessed_discards / (1 - self.survival)

    def surviving(self, discards: Array) -> Array:
        """The part of `all_discards` that survives."""
        return discards * self.survival

    def dead(self, discards: Array) -> Array:
        """The part of `all_discards` that dies."""
        return discards * (1 - self.survival)
