"""Weights of 0 in prediction inputs, at ages where the weight counts."""

from collections.abc import Iterator, Sequence

from icestools.core.arrays import Array, span_where
from icestools.core.catches import ALL_FLEETS
from icestools.core.prediction import Fleet, Prediction

_LANDED = "where fish are landed, so the landings are too low and a catch target gets too high an F"
_DISCARDED = "where fish are discarded, so the discards are too low and a catch target gets too high an F"
_MATURE = "where fish are mature, so SSB is too low"


def zero_weights(
    source: str, *, first_year: int, ages: range, maturity: Array, stock_weight: Array, fleets: Sequence[Fleet]
) -> Iterator[str]:
    """A sentence for each weight that is 0 where its partial F, or maturity, is above 0. All are by (year, age).

    The weight is named as its column in inputs.csv.
    """
    columns = [("stock weight (stock_wt)", stock_weight, maturity, _MATURE)]
    for fleet in fleets:
        suffix = "" if fleet.name == ALL_FLEETS else f"_{fleet.name}"
        columns += [
            (f"landings weight (land_wt{suffix})", fleet.landings_weight, fleet.landings_selection, _LANDED),
            (f"discards weight (disc_wt{suffix})", fleet.discards_weight, fleet.discards_selection, _DISCARDED),
        ]
    years = range(first_year, first_year + len(maturity))
    for name, weight, rate, effect in columns:
        is_zero = (weight == 0) & (rate > 0)
        if is_zero.any():
            when = f" in {span_where(years, is_zero.any(axis=1))}" if len(years) > 1 else ""
            where = f"at age {span_where(ages, is_zero.any(axis=0))}{when}"
            yield f"{source}: the {name} is 0 {where}, {effect}. Fill in the weight."


def zero_weights_of(inputs: Prediction, source: str) -> Iterator[str]:
    """`zero_weights` of whole prediction inputs."""
    return zero_weights(
        source,
        first_year=inputs.first_year,
        ages=inputs.ages,
        maturity=inputs.maturity,
        stock_weight=inputs.stock_weight,
        fleets=inputs.fleets,
    )
