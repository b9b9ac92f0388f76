"""What the tables of `prepare` need besides its figures."""

from dataclasses import dataclass, field

from icestools.report.descriptions import Description, PredictionFacts, StockFacts
from icestools.runs.plain import INLINE


@dataclass(frozen=True, eq=False, kw_only=True)
class PrepareDescription(Description):
    prediction: PredictionFacts = field(metadata=INLINE)
    stock: StockFacts = field(metadata=INLINE)
