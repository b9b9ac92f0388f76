"""The s.d. s of each error, which the variance link makes a function of the prediction h."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from icestools.assessment.sam.configuration import NO_KEY
from icestools.assessment.sam.parameters import sum_by_place, values_at
from icestools.core.arrays import Array, Indices, Mask


class LogSd(NamedTuple):
    """ln s and its derivatives by h, each by (year, column)."""

    value: Array
    first: Array
    second: Array
    third: Array


class ByLogSd(NamedTuple):
    """The slopes of something by ln s and by its first two derivatives."""

    value: Array
    first: Array
    second: Array


@dataclass(frozen=True, eq=False, kw_only=True)
class Spread:
    """By (year, column): ln s = `known` + ln sigma + ln extra, or s^2 = ln(1 + sigma exp((e^b - 1) h)) with a link b.

    The other attributes are the places of those parameters.
    """

    known: Array
    log_sigma: Indices
    log_extra: Indices
    link: Indices

    @classmethod
    def plain(cls, log_sigma: Indices) -> "Spread":
        """s = sigma."""
        none = np.full(log_sigma.shape, NO_KEY)
        return cls(known=np.zeros(log_sigma.shape), log_sigma=log_sigma, log_extra=none, link=none)

    @cached_property
    def _linked(self) -> Mask:
        return np.asarray(self.link != NO_KEY)

    @cached_property
    def has_link(self) -> bool:
        """Whether any s depends on its prediction."""
        return bool(self._linked.any())

    def log_sd(self, theta: Array, predicted: Array) -> LogSd:
        """ln s at these parameters and predictions."""
        log_sd = np.zeros((4, *predicted.shape))
        log_sd[0] = self.known + values_at(theta, self.log_sigma) + values_at(theta, self.log_extra)
        if self.has_link:
            rate, (value, first, second, third) = self._link(theta, predicted)
            log_sd[:, self._linked] = value, rate * first, rate**2 * second, rate * rate**2 * third
        return LogSd(*log_sd)

    def gradient(self, theta: Array, predicted: Array, by: ByLogSd) -> Array:
        """The gradient by theta of something whose slopes `by` ln s are given."""
        by_sigma = by.value.copy()
        gradient = sum_by_place(by.value, self.log_extra, len(theta))
        if self.has_link:
            rate, (_, first, second, third) = self._link(theta, predicted)
            by_value, by_first, by_second = (slopes[self._linked] for slopes in by)
            by_exponent = by_value * first + by_first * rate * second + by_second * rate**2 * third
            by_rate = by_exponent * predicted[self._linked] + by_first * first + 2 * by_second * rate * second
            by_sigma[self._linked] = by_exponent
            gradient += sum_by_place(by_rate * (rate + 1), self.link[self._linked], len(theta))
        return gradient + sum_by_place(by_sigma, self.log_sigma, len(theta))

    def _link(self, theta: Array, predicted: Array) -> tuple[Array, LogSd]:
        """In the linked cells: e^b - 1, and ln s with its derivatives by the exponent ln sigma + (e^b - 1) h."""
        rate = np.expm1(theta[self.link[self._linked]])
        exponent = values_at(theta, self.log_sigma[self._linked]) + rate * predicted[self._linked]
        variance = np.logaddexp(0, exponent)
        rest = np.exp(-variance)
        # The variance's first three derivatives, each over the variance.
        once = -np.expm1(-variance) / variance
        twice = once * rest
        thrice = twice * (2 * rest - 1)
        third = thrice - 3 * once * twice + 2 * once * once**2
        return rate, LogSd(np.log(variance) / 2, once / 2, (twice - once**2) / 2, third / 2)
