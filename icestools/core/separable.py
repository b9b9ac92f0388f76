"""The separable years of Integrated Catch at Age: from a vector of parameters to N and F.

The fit and the draws of a projection share it. Parameters are by (parameter, ...), and any further axes, such as
draws, come last in every result. Numbers are in thousands, and F and M per year.
"""

from dataclasses import dataclass
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from icestools.core import dynamics
from icestools.core.arrays import Array


class Places(NamedTuple):
    """Where each kind of parameter lies in the vector. All are natural logarithms.

    Attributes
    ----------
    f_level
        By separable year.
    selection
        By pattern, and then by free age.
    last_year_n
        By true age.
    oldest_age_n
        At the oldest true age, by separable year but the last.
    next_recruits
        The first age in the year after the last; empty if that is not estimated.
    """

    f_level: slice
    selection: slice
    last_year_n: slice
    oldest_age_n: slice
    next_recruits: slice


class Population(NamedTuple):
    """N on 1 January and F, by (year, age, ...). `n` has one more year, whose first age is NaN unless estimated."""

    n: Array
    f: Array


@dataclass(frozen=True, eq=False, kw_only=True)
class SeparableYears:
    """All that is taken as known in the years where F(y, a) = f(y) s(a) (Patterson and Melvin 1996).

    Attributes
    ----------
    years, ages
        The last age is the plus group, and the others are the true ages.
    ref_age
        The age whose selection is 1.
    terminal_s
        For each of the one or two patterns, the selection at the oldest true age.
    second_share
        By year: the share g of the second pattern in the selection, (1 - g) s + g s'.
    m
        By (year, age).
    plus_catch
        By year: the observed catch of the plus group, from which its N follows.
    first_plus_n
        The plus group of the first year if it has no catch: the survivors of the year before.
    has_next_recruits
        Whether the recruits of the year after the last are a parameter.
    """

    years: range
    ages: range
    ref_age: int
    terminal_s: tuple[float, ...]
    second_share: Array
    m: Array
    plus_catch: Array
    first_plus_n: float = 0.0
    has_next_recruits: bool = False

    @property
    def free_ages(self) -> list[int]:
        """The ages whose selection is estimated."""
        return [age for age in self.ages[:-2] if age != self.ref_age]

    @property
    def places(self) -> Places:
        """The layout of a parameter vector."""
        years, selections = len(self.years), len(self.terminal_s) * len(self.free_ages)
        counts = (years, selections, len(self.ages) - 1, years - 1, int(self.has_next_recruits))
        return Places(*(slice(start, stop) for start, stop in pairwise(accumulate(counts, initial=0))))

    @property
    def parameter_count(self) -> int:
        """How many leading parameters of a vector are used. A fit's catchabilities and curve come after them."""
        return int(self.places.next_recruits.stop)

    def selection(self, parameters: Array) -> Array:
        """The selection patterns, by (pattern, true age, ...)."""
        patterns, draws = len(self.terminal_s), parameters.shape[1:]
        selection = np.ones((patterns, len(self.ages) - 1, *draws))
        free = [self.ages.index(age) for age in self.free_ages]
        selection[:, free] = np.exp(parameters[self.places.selection]).reshape(patterns, len(free), *draws)
        for pattern, terminal_s in zip(selection, self.terminal_s, strict=True):
            pattern[-1] = terminal_s
        return selection

    def population(self, parameters: Array) -> Population:
        """N and F of the separable years, and N of the year after.

        Notes
        -----
        With Z = F + M, a cohort is counted back from its N in the last year or at the oldest true age::

            N(y, a) = N(y + 1, a + 1) exp(Z(y, a))

        The plus group has the F of the oldest true age, and the N that gives its observed catch at that F. Without
        a catch, and in the year after the last, it is the survivors of the two oldest ages.
        """
        places, draws = self.places, parameters.shape[1:]
        for_all_draws = (..., *[None] * len(draws))
        patterns, share = self.selection(parameters), self.second_share[:, None][for_all_draws]
        true_f = np.exp(parameters[places.f_level])[:, None] * ((1 - share) * patterns[0] + share * patterns[-1])
        f = np.concatenate([true_f, true_f[:, -1:]], axis=1)
        z = f + self.m[for_all_draws]

        n = np.empty((len(self.years) + 1, len(self.ages), *draws))
        n[-2, :-1] = np.exp(parameters[places.last_year_n])
        n[:-2, -2] = np.exp(parameters[places.oldest_age_n])
        for row in reversed(range(len(self.years) - 1)):
            n[row, :-2] = n[row + 1, 1:-1] * np.exp(z[row, :-2])

        n[:-1, -1] = self.plus_catch[for_all_draws] / dynamics.catch_numbers(np.ones(1), f[:, -1], z[:, -1])
        for row in np.flatnonzero(self.plus_catch <= 0).tolist():
            n[row, -1] = dynamics.survivors(n[row - 1, -2:], z[row - 1, -2:]).sum(axis=0) if row else self.first_plus_n

        recruits = np.exp(parameters[places.next_recruits][0]) if self.has_next_recruits else np.nan
        n[-1] = dynamics.next_numbers(n[-2], z[-1], recruits)
        return Population(n=n, f=f)
