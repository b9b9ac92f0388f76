"""What the tables and charts of `ica` need besides its figures, whose rows docs/commands/ica.md lists."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from icestools.core.arrays import Array
from icestools.report.assessment_facts import AssessmentFacts
from icestools.report.descriptions import Description, StockFacts
from icestools.runs.plain import INLINE

# The name of the rows about the fitted catches, which no index may have.
CATCH = "catch"
COVARIANCE_FILE = "covariance.csv"


@dataclass(frozen=True, eq=False, kw_only=True)
class IndexFacts:
    """The years and ages that were used of an index. One of SSB has no `ages`."""

    name: str
    years: range
    ages: range | None
    model: str
    plus_group: bool = False


@dataclass(frozen=True, eq=False, kw_only=True)
class PatternFacts:
    """A selection pattern. `name` labels its rows, and is empty for a lone one. `scope` says when it holds."""

    name: str
    scope: str


@dataclass(frozen=True, eq=False, kw_only=True)
class FittedCurve:
    """Recruits (thousands) at each of `ssb` (tonnes)."""

    ssb: Array
    recruits: Array


@dataclass(frozen=True, eq=False, kw_only=True)
class IcaDescription(Description):
    """With a `curve`, the stock's pairs are those that it was fitted to."""

    stock: StockFacts = field(metadata=INLINE)
    assessment: AssessmentFacts = field(metadata=INLINE)
    separable_years: range
    patterns: Sequence[PatternFacts]
    indices: Sequence[IndexFacts]
    parameters: Sequence[str]
    curve: FittedCurve | None = None
