"""What the tables and charts of `vpa` need besides its figures."""

from dataclasses import dataclass, field

from icestools.report.assessment_facts import AssessmentFacts
from icestools.report.descriptions import Description, StockFacts
from icestools.runs.plain import INLINE


@dataclass(frozen=True, eq=False, kw_only=True)
class VpaDescription(Description):
    """`separable` is True or None, since run.json has that key only for a separable VPA."""

    stock: StockFacts = field(metadata=INLINE)
    assessment: AssessmentFacts = field(metadata=INLINE)
    separable: bool | None = None
