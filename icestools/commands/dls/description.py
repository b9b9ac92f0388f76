"""What the tables and charts of `dls` need besides its figures."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from icestools.core.arrays import Array
from icestools.report.descriptions import Description


@dataclass(frozen=True, eq=False, kw_only=True)
class Frequencies:
    """Catch numbers at length, pooled over `years`."""

    years: Sequence[int]
    lengths: Array
    numbers: Array


@dataclass(frozen=True, eq=False, kw_only=True)
class DlsDescription(Description):
    """`series` has the data of `years`: index, and catch, landings and discards in tonnes.

    `component_years` has, by quantity, the years whose data gave it; none if it was a setting. `reference_basis` is
    "advice" or "catch". The safeguard sets `safeguard_index` against Itrigger, whose `trigger_basis` is in words.
    `cap` is in percent, and `cap_factor` is the multiple of A that the catch was held to. `factors` lead from the
    previous advice to the new one.
    """

    stock: str
    rule: str
    advice_years: range
    years: range
    series: Mapping[str, Array]
    component_years: Mapping[str, Sequence[int]]
    reference_basis: str
    previous_advice: float | None
    safeguard_index: float | None
    trigger_basis: str
    cap: tuple[float, float]
    cap_holds: bool
    cap_factor: float | None
    buffer: float | None
    discard_survival: float | None
    frequencies: Frequencies | None
    factors: Mapping[str, float]
    explanation: str
