"""A value that was set to a bound is not past it, whatever its last bits."""

from typing import overload

import numpy as np

from icestools.core.arrays import Array, Mask

_ROUNDING = 1e-10
# An F found from the catch at each age is only this exact.
_SOLVED_F = 1e-6


def above(values: Array, bound: Array | float) -> Mask:
    return values > bound * (1 + _ROUNDING)


@overload
def below(values: Array, bound: Array | float) -> Mask: ...
@overload
def below(values: float, bound: float) -> bool: ...
def below(values: Array | float, bound: Array | float) -> Mask | bool:
    return values < bound * (1 - _ROUNDING)


def f_above(f: Array, intended: Array, bound: float) -> Mask:
    """For a true F, which gets more room where the bound itself was `intended`."""
    past = above(f, bound)
    if (near := past & (f < bound * (1 + _SOLVED_F))).any():
        past &= ~(near & np.isclose(intended, bound, rtol=_ROUNDING, atol=0))
    return past
