"""Zeros in prediction inputs that may stand for missing. These files are edited by hand, so a 0 is used as given."""

from icestools.core.arrays import Array, span_where
from icestools.errors import warn


def warn_of_zeros(source: str, *, years: range, ages: range, numbers: Array, maturity: Array) -> None:
    """`numbers` are those of the first year by age, and `maturity` is by (year, age)."""
    if numbers[0] == 0 and (numbers > 0).any():
        warn(
            f"{source}: N is 0 at age {ages.start}, which means no recruits in the first year. "
            "If they are not known, fill in a mean, or give them with the setting recruits."
        )
    is_immature = (maturity == 0).all(axis=1)
    if is_immature.any():
        when = f" in {span_where(years, is_immature)}" if len(years) > 1 else ""
        warn(f"{source}: no fish of any age are mature{when}, so SSB is 0. Fill in the maturity.")
