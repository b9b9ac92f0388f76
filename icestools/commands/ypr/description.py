"""What the tables and charts of `ypr` need besides its figures."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from icestools.core.arrays import Array
from icestools.report.descriptions import Description, PredictionFacts, StockFacts
from icestools.runs.plain import INLINE, stored_as


@dataclass(frozen=True, eq=False, kw_only=True)
class FineCurve:
    """Fbar and kg per recruit, on a finer grid than that of the tables."""

    f: Array
    landings: Array
    discards: Array
    ssb: Array
    tsb: Array


@dataclass(frozen=True, eq=False, kw_only=True)
class YprDescription(Description):
    """`scenarios` label the grid. Points are sought up to `largest_f`.

    Another program's file has no points, no `largest_f` and no `curve`.
    """

    prediction: PredictionFacts = field(metadata=INLINE)
    stock: StockFacts = field(metadata=INLINE)
    scenarios: Sequence[str]
    point_names: Sequence[str] = field(metadata=stored_as("per_recruit_points"))
    largest_f: float | None = None
    curve: FineCurve | None = None
