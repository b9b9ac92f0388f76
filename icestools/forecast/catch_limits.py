"""Limits on how far the advised catch may move from last year's TAC or advice."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from icestools.errors import InputError


@dataclass(frozen=True, kw_only=True)
class ChangeLimits:
    """A stability clause.

    Attributes
    ----------
    max_increase, max_decrease
        In percent; None for no limit on that side.
    base
        The point that they are measured from: "tac" or "advice".
    when
        "above" suspends them while SSB is below MSY Btrigger; "always" does not.
    options
        More targets for the advice year, as text, that get a row under the same limits.
    """

    max_increase: float | None = None
    max_decrease: float | None = None
    base: str = "tac"
    when: str = "above"
    options: Sequence[str] = ()

    @property
    def base_name(self) -> str:
        """The base as a table names it."""
        return "TAC" if self.base == "tac" else "advice"

    def base_catch(self, points: Mapping[str, float]) -> float:
        """Last year's TAC or advice in tonnes, or an error if there is none to measure from."""
        if not points.get(self.base):
            raise InputError(
                f"max_increase and max_decrease: expected {self.base} above 0 to measure the change from, found "
                f"{points.get(self.base, 'none')}.\nGive --{self.base}, change limit_base, or remove the limits."
            )
        return points[self.base]


class LimitedCatch(NamedTuple):
    """The catch (tonnes) at a limit, and that limit as a signed percentage."""

    catch: float
    percent: float


def binding_limit(catch: float, base: float, limits: ChangeLimits) -> LimitedCatch | None:
    """The limit that a `catch` goes past, if any. It and last year's `base` are in tonnes.

    Notes
    -----
    The catch is held within base (1 - max_decrease / 100) and base (1 + max_increase / 100).
    """
    if limits.max_increase is not None and catch > (highest := base * (1 + limits.max_increase / 100)):
        return LimitedCatch(catch=highest, percent=limits.max_increase)
    if limits.max_decrease is not None and catch < (lowest := base * (1 - limits.max_decrease / 100)):
        return LimitedCatch(catch=lowest, percent=-limits.max_decrease)
    return None


def limits_in_words(limits: ChangeLimits) -> str:
    """A sentence for the assumptions of a run."""
    sides = []
    if limits.max_increase is not None:
        sides.append(f"rise by at most {limits.max_increase:g}%")
    if limits.max_decrease is not None:
        sides.append(f"fall by at most {limits.max_decrease:g}%")
    unless = ", unless SSB is below MSY Btrigger" if limits.when == "above" else ""
    return f"The advised catch may {' and '.join(sides)} from last year's {limits.base_name}{unless}."
