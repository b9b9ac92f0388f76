"""What the tables and charts of `hcr` need besides its figures."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from icestools.core.arrays import Array
from icestools.report.descriptions import Description, PredictionFacts, ProjectionFacts, StockFacts
from icestools.runs.plain import INLINE, stored_as


@dataclass(frozen=True, eq=False, kw_only=True)
class RuleShape:
    """The corners of a rule's F as a function of the estimated SSB."""

    ssb: Array
    f: Array


@dataclass(frozen=True, eq=False, kw_only=True)
class RuleFacts:
    """The rules that were compared, and the one that is `shown` in full: the `best`, or else the middle one.

    `grid` has the target F and trigger of each of `names`. `periods` gives the years of each as text.
    `is_escapement`, `shape` and `single_runs`, by quantity and then (simulation, year), are about the rule shown.
    """

    names: Sequence[str] = field(metadata=stored_as("scenarios"))
    grid: Sequence[tuple[float | None, float | None]]
    periods: Mapping[str, str]
    choose_by: str
    best: str | None
    shown: str
    is_escapement: bool = False
    shape: RuleShape | None = field(default=None, metadata=stored_as("rule_shape"))
    single_runs: Mapping[str, Array]


@dataclass(frozen=True, eq=False, kw_only=True)
class ModelFacts:
    """The operating models, the base first, with the Blim of each. `best` is the best rule of a grid under all."""

    names: Sequence[str]
    blims: Sequence[float | None]
    best: str | None


@dataclass(frozen=True, eq=False, kw_only=True)
class HcrDescription(Description):
    """For a Prost deck, `prediction` is empty and `stock` has only the reference points. `swings` is `Rule.swings`."""

    projection: ProjectionFacts = field(metadata=INLINE)
    rules: RuleFacts = field(metadata=INLINE)
    stock: StockFacts = field(metadata=INLINE)
    prediction: PredictionFacts = field(metadata=INLINE)
    swings: bool = False
    models: ModelFacts | None = None
