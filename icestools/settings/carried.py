"""What `mtp` and `hcr` take from the settings of the reference points, so that both rest on one model."""

from dataclasses import replace
from typing import Any

from icestools.settings import equilibrium as s_equilibrium
from icestools.settings import stock_recruit as s_pairs
from icestools.settings import values as v
from icestools.settings.model import Setting

SIGMA_SSB = Setting(
    "refpts",
    "sigma_ssb",
    v.number(0, 2),
    "The s.e. of log SSB in the last year, for Bpa and MSY Btrigger. An input with intervals gives its own.",
    default=0.2,
)

FROM_SR: tuple[Setting[Any], ...] = (
    replace(s_pairs.MODELS, default=None, otherwise="those of refpts if the points are its own, else segreg"),
    s_pairs.BREAK,
    s_pairs.WEIGHTING,
    s_pairs.SOURCE,
    s_pairs.LAG,
    s_pairs.YEAR_CLASSES,
    s_pairs.REMOVE_YEARS,
)
# [uncertainty] has its own keys and flags for these. Declare it after them, so that its flags win.
WITHOUT_FLAGS: tuple[Setting[Any], ...] = tuple(
    replace(setting, has_flag=False, default=None, former=None)
    for setting in (SIGMA_SSB, s_equilibrium.SR_SETS, s_equilibrium.RECRUIT_RHO)
)
