"""Comparisons with limits and reference points. A value that was set to a bound is not past it."""

from typing import overload

import numpy as np

from icestools.core.arrays import Array, Mask

_ROUNDING = 1e-10
# An F found from the catch at each age is only this exact.
_SOLVED_F = 1e-6


def above(values: Array, bound: Array | float) -> Mask:
    """Where the values exceed a bound of 0 or more by more than rounding."""
    return values > bound * (1 + _ROUNDING)


@overload
def below(values: Array, bound: Array | float) -> Mask: ...
@overload
def below(values: float, bound: float) -> bool: ...
def below(values: Array | float, bound: Array | float) -> Mask | bool:
    """Where the values fall short of a bound of 0 or more by more than rounding."""
    return values < bound * (1 - _ROUNDING)


def f_above(f: Array, intended: Array, bound: float) -> Mask:
    """Where a true F is above the bound. It gets the solver's room where the bound itself was `intended`."""
    is_above = above(f, bound)
    is_just_above = is_above & (f < bound * (1 + _SOLVED_F))
    if is_just_above.any():
        is_above &= ~(is_just_above & np.isclose(intended, bound, rtol=_ROUNDING, atol=0))
    return is_above
