"""What the tables and charts of `mtp` need besides its figures."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from icestools.report.descriptions import Description, PredictionFacts, ProjectionFacts, StockFacts
from icestools.runs.plain import INLINE

# What a search looked for, its answer (None if there is none), and the unit of that.
SearchRow = tuple[str, float | None, str]


@dataclass(frozen=True, eq=False, kw_only=True)
class MtpDescription(Description):
    """For an AGEPRO file, `stock` and `prediction` are empty."""

    projection: ProjectionFacts = field(metadata=INLINE)
    stock: StockFacts = field(metadata=INLINE)
    prediction: PredictionFacts = field(metadata=INLINE)
    scenarios: Sequence[str]
    searches: Sequence[SearchRow] = ()
