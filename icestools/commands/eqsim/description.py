"""What the tables and charts of `eqsim` need besides its figures."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from icestools.report.descriptions import Description, StockFacts
from icestools.report.views.stock_recruit import CurveFacts
from icestools.runs.plain import INLINE


@dataclass(frozen=True, eq=False, kw_only=True)
class EqsimDescription(Description):
    """`fbar` is the ages as text, and `targets` are the Fs of the scan."""

    stock: StockFacts = field(metadata=INLINE)
    curves: CurveFacts = field(metadata=INLINE)
    fbar: str
    targets: Sequence[float]
