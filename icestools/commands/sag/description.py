"""What the tables and charts of `sag` need besides its figures."""

from dataclasses import dataclass, field

from icestools.formats.sag import Heading, RetroBias
from icestools.report.descriptions import Description, StockFacts
from icestools.runs.plain import INLINE

# The quantities of results.csv where the file's stock size and fishing pressure are no SSB and F.
RELATIVE_QUANTITIES = {"ssb": "stock_size", "f": "fishing_pressure"}


@dataclass(frozen=True, eq=False, kw_only=True)
class SagDescription(Description):
    """The history of `stock` is the years of the file."""

    heading: Heading
    stock: StockFacts = field(metadata=INLINE)
    retro: RetroBias | None = None
