"""What the tables and charts of `sag` need besides its figures."""

from dataclasses import dataclass, field

from icestools.formats.sag import Heading, RetroBias
from icestools.report.descriptions import Description, StockFacts
from icestools.runs.plain import INLINE


@dataclass(frozen=True, eq=False, kw_only=True)
class SagDescription(Description):
    """The history of `stock` is the years of the file."""

    heading: Heading
    stock: StockFacts = field(metadata=INLINE)
    retro: RetroBias | None = None
