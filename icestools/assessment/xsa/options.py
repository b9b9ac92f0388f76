"""The options of XSA."""

from dataclasses import dataclass, replace

import numpy as np

from icestools.assessment.taper import time_weights
from icestools.core.arrays import Array
from icestools.errors import InputError


@dataclass(frozen=True, kw_only=True)
class XsaOptions:
    """The options of XSA, under the names of FLXSA.

    Attributes
    ----------
    rage : int
        Ages up to this one have the power model, in which catchability depends on stock size; -1 for none.
    qage : int
        Catchability is flat from this age on.
    tsrange, tspower : int, float
        The years and the power of the time taper. Older data get no weight, even with a power of 0.
    window : int, optional
        Use only the last so many years of tuning data.
    min_nse : float
        The floor on the s.e. of a fleet's log estimate.
    shk_f, fse : bool, float
        Shrink the survivors toward those that the mean F gives, which have this s.e.
    shk_yrs, shk_ages : int
        The years of that mean for the last year, and its ages for the oldest true age.
    shk_n : bool
        Shrink the survivors of ages up to `rage` toward the population mean.
    exact : bool
        Solve the catch equation, in place of Pope's approximation.
    tol, maxit : float, int
        Stop when the last year's F changes by no more than `tol`, in mean square, or after `maxit` iterations.
    retro : int, optional
        The peels of the retrospective; by default 5, or as many as the years allow.
    """

    rage: int = 0
    qage: int = 10
    tsrange: int = 20
    tspower: float = 3
    window: int | None = None
    min_nse: float = 0.3
    shk_f: bool = True
    fse: float = 0.5
    shk_yrs: int = 5
    shk_ages: int = 5
    shk_n: bool = True
    exact: bool = False
    tol: float = 1e-16
    maxit: int = 5000
    retro: int | None = None

    @property
    def shrinks_to_mean_f(self) -> bool:
        """An `fse` of 0 switches the shrinkage off, as in FLXSA."""
        return self.shk_f and self.fse > 0

    def power_ages(self, true_ages: range) -> range:
        """Those of the ages that have the power model."""
        return range(true_ages.start, min(self.rage + 1, true_ages.stop))

    def taper(self, years: range) -> Array:
        """The time weight of each of the years; the last has 1."""
        return time_weights(years[-1] - np.array(years, dtype=float), self.tsrange, self.tspower)

    def for_ages(self, true_ages: range) -> "XsaOptions":
        """These options with `qage` moved within the true ages. It is an error if `rage` is not below it."""
        qage = min(max(self.qage, true_ages[0]), true_ages[-1])
        if self.rage >= qage:
            # qage goes no higher than the oldest true age.
            or_raise = f", or raise qage to {self.rage + 1}" if self.rage < true_ages[-1] else ""
            raise InputError(
                f"rage: expected an age below qage ({qage}), found {self.rage}.\n"
                f"Lower rage (-1 for no power model){or_raise}."
            )
        return replace(self, qage=qage)
