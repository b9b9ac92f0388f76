"""Prost's random errors: `distortion` on values at age, and `error` on recruits."""

import numpy as np

from icestools.compat.prost.words import ANY, Words
from icestools.core.arrays import Array
from icestools.simulation.distributions import OUT_OF_REACH, is_printed_covariance
from icestools.simulation.errors import AdditiveError, Error, NoError, RelativeError

_LARGEST_CV = 100
_LARGEST_USUAL_CV = 3
# An additive s.d. below this share of the values was most likely meant for the logarithms.
_NEGLIGIBLE = 1e-3
# The two halves of a printed covariance may differ by this share.
_ROUNDING = 0.01


def read_distortion(
    words: Words, what: str, count: int, *, expected: Array | None = None, highest: float = np.inf, way_out: str = ""
) -> Error:
    """The error on `count` values, which messages call `what`.

    `expected` holds the values that it will act on, if they are known, and `highest` their limit.
    """
    words.expect("distortion", way_out=way_out)
    kind = words.expect("none", "normal", "multivariate")
    if kind == "none":
        return NoError()
    if kind == "multivariate":
        error = _read_covariance(words, count)
        _check_additive(words, what, error, expected=expected, highest=highest)
        return error
    relative = _read_relative(words, what, count, lognormal=False)
    if expected is not None and highest < np.inf:
        largest_factor = 1 + relative.bias + relative.cv * relative.truncation
        if (expected * largest_factor > highest).any():
            _warn_of_cut(words, what, "above", highest)
    return relative


def read_error(words: Words) -> Error:
    """The error of a recruitment generator."""
    words.expect("error")
    kind = words.expect("none", "normal", "lognormal")
    return NoError() if kind == "none" else _read_relative(words, "the recruits", 1, lognormal=kind == "lognormal")


def _warn_of_cut(words: Words, what: str, side: str, limit: float) -> None:
    message = f"the error can push {what} {side} {limit:g}. Such values are cut at {limit:g}; Prost keeps them."
    words.line.warn(message, f"cut {side}")


def _read_relative(words: Words, what: str, count: int, *, lognormal: bool) -> RelativeError:
    # The manual's example says sd.
    cv = words.values(words.expect("cv", "sd"), count, high=_LARGEST_CV)
    if cv.max() > _LARGEST_USUAL_CV:
        message = f"a cv of {cv.max():g} on {what} is {100 * cv.max():g}%. Give it as a share: 0.3 for 30%."
        words.line.warn(message, "a cv in percent")
    bias = words.values("bias", count, low=ANY) if words.accept("bias") else np.zeros(count)
    truncation = words.number("trunk")
    smallest_factor = np.exp(-cv * truncation) if lognormal else 1 - cv * truncation
    if (smallest_factor + bias < 0).any():
        _warn_of_cut(words, what, "below", 0)
    return RelativeError(cv=cv, bias=bias, truncation=truncation, lognormal=lognormal)


def _read_covariance(words: Words, count: int) -> AdditiveError:
    words.expect("covariance")
    first_line = words.line
    given = words.values("covariance", count * count, low=ANY).reshape(count, count)
    covariance = np.tril(given) + np.tril(given, -1).T
    if (covariance.diagonal() < 0).any() or not is_printed_covariance(covariance):
        raise first_line.error(
            "a covariance matrix",
            "Check its lower triangle, which is all that is used.",
            "one that is not positive semi-definite",
        )
    if np.triu(given, 1).any() and not np.allclose(given, covariance, rtol=_ROUNDING, atol=0):
        words.line.warn("the covariance that ends here is not symmetric. As in Prost, only its lower triangle is used.")
    return AdditiveError(covariance)


def _check_additive(words: Words, what: str, error: AdditiveError, *, expected: Array | None, highest: float) -> None:
    """Warn if the error can push values out of bounds, or looks as if it was meant for their logarithms."""
    sd = np.sqrt(error.covariance.diagonal())
    if sd.any() and (expected is None or (expected < OUT_OF_REACH * sd).any()):
        _warn_of_cut(words, what, "below", 0)
    if expected is not None and (expected + OUT_OF_REACH * sd > highest).any():
        _warn_of_cut(words, what, "above", highest)
    if sd.any() and (expected is None or sd.sum() <= _NEGLIGIBLE * expected[sd > 0].sum()):
        words.line.warn(
            f"the multivariate error is added to {what}, as in Prost; it is not lognormal, as its manual says. "
            "A covariance of logarithms gives the wrong amount of error.",
            "an additive error",
        )
