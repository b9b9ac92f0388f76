"""What the tables and charts of `xsa` need besides its figures."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from icestools.report.assessment_facts import AssessmentFacts
from icestools.report.descriptions import Description, StockFacts
from icestools.runs.plain import INLINE

# What tables call the survivors from all sources together, whose rows have no name.
ALL_SOURCES = "Weighted mean"


@dataclass(frozen=True, eq=False, kw_only=True)
class TuningFleet:
    """The years and ages that were used of a fleet, and the start and end of its fishing as shares of the year."""

    name: str
    years: range
    ages: range
    period: tuple[float, float]


@dataclass(frozen=True, eq=False, kw_only=True)
class XsaDescription(Description):
    """`sources` are the names of all that estimates survivors: the fleets, and the two kinds of shrinkage."""

    stock: StockFacts = field(metadata=INLINE)
    assessment: AssessmentFacts = field(metadata=INLINE)
    fleets: Sequence[TuningFleet]
    sources: Sequence[str]
