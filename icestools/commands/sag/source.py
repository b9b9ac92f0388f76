"""What one input of `sag` offers."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from icestools.formats.sag import Terms
from icestools.report.descriptions import StockHistory, StockRecruitPairs

ASSESSMENT, FORECAST, POINTS = "assessment", "forecast", "run of refpts"


@dataclass(frozen=True, eq=False, kw_only=True)
class Source:
    """An input in its `role`, on the stock `name`. A run on prediction inputs has no `history`, but may have `pairs`.

    `fbar` is the ages of the F points. `rho` is Mohn's, by quantity. `ahead` are a forecast's recruitment and SSB at
    status quo, and `start` is its sentence on where its starting numbers came from.

    A stock without ages has its own `points`, perhaps a `usual_year` of assessment, the `meaning` of its series in
    words, and `doubts` to be warned of.
    """

    path: Path
    role: str
    name: str
    history: StockHistory | None
    fbar: str = ""
    terms: Terms = field(default_factory=Terms)
    points: Mapping[str, float] = field(default_factory=dict)
    peels: int = 0
    rho: Mapping[str, float] = field(default_factory=dict)
    ahead: StockHistory | None = None
    start: str = ""
    pairs: StockRecruitPairs | None = None
    usual_year: int | None = None
    meaning: str = ""
    doubts: Sequence[str] = ()
