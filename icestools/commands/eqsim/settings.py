"""[eqsim]: the equilibrium simulation. The keys that `refpts` shares are in `settings.equilibrium`."""

from typing import Any

from icestools.settings import stock as s_stock
from icestools.settings import values as v
from icestools.settings.equilibrium import FOR_EQUILIBRIUM
from icestools.settings.model import Setting

_PERCENTS = v.list_of(v.number(0, 100), 2)


def _between(value: Any) -> tuple[float, ...]:
    low, high = _PERCENTS.parse(value)
    v.require(low < high)
    return low, high


TRIGGER = Setting(
    "eqsim",
    "trigger",
    v.AMOUNT,
    "The SSB below which F is reduced, in tonnes; 0 for none.",
    otherwise="btrigger, if set",
)
EXTREME_TRIM = Setting(
    "eqsim",
    "extreme_trim",
    v.Kind(
        "a low and a high percentile like [1, 99]",
        "LOW,HIGH",
        _between,
        _PERCENTS.from_text,
        annotation="Sequence[float] | str",
    ),
    "Take mean yields between these percentiles only.",
)
SMOOTH = Setting("eqsim", "smooth", v.SWITCH, "Also give FMSY from smoothed median landings.", default=False)
SERIES = Setting("eqsim", "series", v.SWITCH, "Write the pooled years of every replicate to series.csv.", default=False)

SETTINGS: tuple[Setting[Any], ...] = (
    *FOR_EQUILIBRIUM,
    TRIGGER,
    EXTREME_TRIM,
    SMOOTH,
    SERIES,
    s_stock.BLIM,
    s_stock.BPA,
    s_stock.BTRIGGER,
    s_stock.POINTS_NOTE,
)
