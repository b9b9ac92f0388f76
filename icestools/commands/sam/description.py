"""What the tables and charts of `sam` need besides its figures.

They read the rows that every assessment has, its peels and Mohn's rho, and these:

- `objective`, `aic`, `parameter_count` and `converged`.
- The statistics `log_se`, `low` and `high` of each yearly series.
- `catch` by year with the statistic `observed`: the reported numbers times their weights, in tonnes.
- `observed` and `predicted` by name of fleet, year and age, in the units of the data and not as logs.
- `residual` likewise, one step ahead, if those were run.
- `parameter` by name, with the statistics none and `se` on the scale of the fit, and `natural`, `low` and `high`.
- `stock_weight`, `catch_weight` and `maturity` by year and age, if modelled; their data have the statistic `observed`.
- `recruitment`, `ssb` and `f` by year under the scenarios `without 2`, `without 3` and so on.

The catch is the fleet named `catch`. A biomass index has no age.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from icestools.report.assessment_facts import AssessmentFacts
from icestools.report.descriptions import Description, StockFacts
from icestools.runs.plain import INLINE


@dataclass(frozen=True, eq=False, kw_only=True)
class ObservedFleet:
    """`name` labels its rows. A biomass index has no `ages`."""

    name: str
    years: range
    ages: range | None
    plus_group: bool = False


@dataclass(frozen=True, eq=False, kw_only=True)
class ParameterFacts:
    """`name` is SAM's, with the key. `meaning` is that of its natural scale, and `scope` names its fleets and ages."""

    name: str
    meaning: str
    scope: str
    at_bound: bool


@dataclass(frozen=True, eq=False, kw_only=True)
class SamDescription(Description):
    """The catch is the first of the `fleets`. `left_out` gives, by scenario, the name of the fleet that it lacks."""

    stock: StockFacts = field(metadata=INLINE)
    assessment: AssessmentFacts = field(metadata=INLINE)
    fleets: Sequence[ObservedFleet]
    parameters: Sequence[ParameterFacts]
    left_out: Mapping[str, str] = field(default_factory=dict)
