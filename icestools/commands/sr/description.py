"""What the tables and charts of `sr` need besides its figures."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from icestools.report.descriptions import Description, StockFacts
from icestools.report.views.stock_recruit import CurveFacts
from icestools.runs.plain import INLINE

PARAMETERS = ("a", "b", "c", "cv")


@dataclass(frozen=True, eq=False, kw_only=True)
class SrDescription(Description):
    """`models` are in the order of their AICc, the best first. `bootstraps` is the number of resamples."""

    stock: StockFacts = field(metadata=INLINE)
    curves: CurveFacts = field(metadata=INLINE)
    models: Sequence[str]
    bootstraps: int
