"""Keep an overflow from becoming a figure.

The processor's overflow flag alone stops nothing: on Apple silicon, NumPy before the fix of numpy#28687 reports
overflows, divisions by zero and invalid values in matrix products that are perfectly right. So the flags are only
noted, and the results are judged.
"""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

import numpy as np

from icestools.errors import warn

# The operations that NumPy hands to the system's linear algebra, whose flags may be false.
_MATRIX_OPERATIONS = {"matmul", "dot", "vecdot", "matvec", "vecmat", "det", "slogdet"}


@dataclass
class ArithmeticFlags:
    """What NumPy reported during a calculation.

    `maybe_overflowed` is set by any overflow flag. `overflowed` is set once that is certain: the flag did not come
    from a matrix product, or an infinity went on to become NaN, as in inf - inf or 0 * inf.
    """

    maybe_overflowed: bool = False
    overflowed: bool = False

    def write(self, message: str) -> None:
        """NumPy calls this with a line such as 'Warning: overflow encountered in exp'."""
        message = message.removeprefix("Warning: ").strip()
        kind, _, operation = message.partition(" encountered in ")
        is_trusted = operation not in _MATRIX_OPERATIONS
        if kind == "overflow":
            self.maybe_overflowed = True
            self.overflowed = self.overflowed or is_trusted
        elif kind == "invalid value" and is_trusted and self.maybe_overflowed:
            self.overflowed = True
        elif is_trusted and not self.overflowed:
            warnings.warn(message, RuntimeWarning, stacklevel=2)  # As NumPy itself would.

    def judge(self, *, has_infinity: bool, has_nan: bool) -> None:
        """Raise OverflowError if an overflow reached the results; warn of one that left no trace in them.

        NaN also stands for a missing value, so it counts only after an overflow that is certain.
        """
        if (has_infinity and self.maybe_overflowed) or (has_nan and self.overflowed):
            raise OverflowError("the calculation overflowed")
        if self.overflowed:
            warn(
                "A step of the calculation overflowed, so the figures may be wrong although none is infinite. "
                "Look for a value in the wrong units or with a stray exponent."
            )


@contextmanager
def noting_flags() -> Iterator[ArithmeticFlags]:
    """Note NumPy's flags, for `judge`. A failure that follows a true overflow is raised as an OverflowError."""
    flags = ArithmeticFlags()
    try:
        with np.errstate(over="log", divide="log", invalid="log", call=flags):
            yield flags
    except Exception as error:
        if flags.overflowed:
            raise OverflowError("the calculation overflowed") from error
        raise
