"""What the tables and charts of `mtp` need besides its figures."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from icestools.report.descriptions import Description, PredictionFacts, ProjectionFacts, StockFacts
from icestools.runs.plain import INLINE

# What a search looked for, its answer (None if there is none), and the unit of that.
SearchRow = tuple[str, float | None, str]


@dataclass(frozen=True, eq=False, kw_only=True)
class _Projected(Description):
    projection: ProjectionFacts = field(metadata=INLINE)
    scenarios: Sequence[str]
    searches: Sequence[SearchRow] = ()


@dataclass(frozen=True, eq=False, kw_only=True)
class MtpDescription(_Projected):
    """A run on our own inputs. The views read every stored run as this."""

    stock: StockFacts = field(metadata=INLINE)
    prediction: PredictionFacts = field(metadata=INLINE)


@dataclass(frozen=True, eq=False, kw_only=True)
class AgeproDescription(_Projected):
    """The part of `MtpDescription` that a run of an AGEPRO file stores. It has no reference points."""

    points: Mapping[str, float] = field(default_factory=dict)
