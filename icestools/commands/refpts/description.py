"""What the tables and charts of `refpts` need besides its figures."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from icestools.report.descriptions import Description, StockFacts, StockHistory, StockRecruitPairs
from icestools.report.views.stock_recruit import CurveFacts
from icestools.runs.plain import INLINE


@dataclass(frozen=True, eq=False, kw_only=True)
class RefptsDescription(Description):
    """`points` are those that are defined, and `basis` is that of all. `fbar` is the ages as text.

    Each of the `candidates` for Blim is its stock type, that type in words, its basis, and whether it was chosen.
    `targets` are the Fs of each scan, by the point that it was run for. `msy_yield` is landings or catch.
    """

    points: Mapping[str, float]
    basis: Mapping[str, str]
    candidates: Sequence[tuple[int, str, str, bool]]
    history: StockHistory | None = None
    pairs: StockRecruitPairs | None = None
    curves: CurveFacts = field(metadata=INLINE)
    fbar: str
    targets: Mapping[str, Sequence[float]]
    msy_yield: str = "landings"

    @property
    def stock(self) -> StockFacts:
        """The stock with the points that this run found."""
        return StockFacts(points=self.points, points_note=None, history=self.history, pairs=self.pairs)
