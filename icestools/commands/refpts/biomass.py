"""Blim and Bpa, from the type of the stock-recruit plot."""

import numpy as np

from icestools.assessment import stock_recruit
from icestools.commands.eqsim.loading import Prepared
from icestools.commands.refpts import settings as s
from icestools.commands.refpts.procedure import Points, precautionary_factor
from icestools.errors import InputError, warn
from icestools.settings import stock as s_stock
from icestools.settings import stock_recruit as s_pairs
from icestools.settings.model import FLAG

GIVEN = "Given"
TYPES = {
    1: "occasional large year classes",
    2: "a wide range of SSB with a clear change point",
    3: "recruitment still rising with SSB",
    4: "recruitment falling with SSB",
    5: "no signal",
    6: "a narrow range of SSB and no signal",
}


def _candidates(prepared: Prepared) -> dict[int, tuple[float, str]]:
    """By stock type: Blim, NaN where the type has none, and its basis."""
    pairs, percent = prepared.used, prepared.run.settings[s.LARGE_YEAR_CLASS]
    large = pairs.recruits >= np.percentile(pairs.recruits, percent)
    lowest, seen = _bloss(prepared)
    return {
        1: (
            float(pairs.ssb[large].min()),
            f"the lowest SSB that gave a year class from the {percent:g}th percentile up",
        ),
        2: (float(stock_recruit.fit(pairs, "segreg").sets.b[0]), "the break of a segmented regression"),
        3: (float(pairs.ssb.max()), "the highest SSB with a known year class; a matter of judgement"),
        4: (np.nan, "none"),
        5: (lowest, seen),
        6: (np.nan, f"none; Bloss ({lowest:.0f} t) serves as Bpa"),
    }


def _bloss(prepared: Prepared) -> tuple[float, str]:
    """The latest SSBs count too, though their recruits are not yet known."""
    for past in (prepared.history, prepared.assessed):
        if past and past.source == prepared.pairs.source:
            seen = past.series["ssb"]
            return float(seen[seen > 0].min()), "Bloss, the lowest SSB seen"
    return float(prepared.pairs.ssb.min()), "Bloss, the lowest SSB of the pairs; later SSBs are not counted"


def biomass_limits(prepared: Prepared, points: Points) -> None:
    run, candidates = prepared.run, _candidates(prepared)
    settings = run.settings
    for number, (value, _) in candidates.items():
        run.figures.add("blim_candidate", value, name=f"type {number}")
    chosen = settings.get(s.STOCK_TYPE)
    if (
        chosen
        and settings.is_given(s_stock.BLIM)
        and settings.origin(s_stock.BLIM) == FLAG != settings.origin(s.STOCK_TYPE)
    ):
        chosen = None
    run.about["candidates"] = [
        [number, TYPES[number], basis, number == chosen] for number, (_, basis) in candidates.items()
    ]
    if chosen:
        blim, basis = candidates[chosen]
        points.set("blim", blim, f"Stock type {chosen}: {basis}")
        for doubt in stock_recruit.fit(prepared.used, "segreg").doubts if chosen == 2 else ():
            warn(doubt)
            warn("Blim is the break of a segmented regression that is in doubt; consider another stock type.")
        if chosen == 2 and settings.is_given(s_pairs.BREAK):
            warn("Blim is the estimated break, not the one fixed with break. To make that Blim, give it as --blim.")
    elif settings.is_given(s_stock.BLIM):
        prepared.check_blim(settings[s_stock.BLIM])
        points.set("blim", settings[s_stock.BLIM], GIVEN)
    else:
        listing = "\n".join(
            f"  {n}  {TYPES[n]}: {'' if np.isnan(v) else f'{v:.0f} t, '}{basis}" for n, (v, basis) in candidates.items()
        )
        raise InputError(
            "Expected Blim or a stock type, found neither. Look at the plot of `icestools sr --report html`, then give "
            f"--blim TONNES or --stock-type N:\n{listing}"
        )
    if "blim" in points.known:
        sigma = settings[s.SIGMA_SSB]
        points.set("bpa", points.known["blim"] * precautionary_factor(sigma), f"Blim x exp(1.645 x {sigma:g})")
    else:
        points.set("bpa", *(_bloss(prepared) if chosen == 6 else (np.nan, "Needs Blim")))
