"""The retrospective and the leave-one-out analysis of SAM. Each refit starts from the full fit."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from icestools.assessment.retrospective import Peel, Retrospective, compare_peels, require_peels
from icestools.assessment.sam.reducing import Reduced, peeled, without_fleets
from icestools.assessment.sam.whole import WholeFit
from icestools.assessment.sam.whole_fitting import fit_whole
from icestools.errors import InputError, warn
from icestools.wording import listing

# Like the built-in map. It may run the refits in other processes.
RefitMap = Callable[[Callable[[Reduced], Peel], Sequence[Reduced]], Iterator[Peel]]

_WAY_OUT = "Let more ages share a parameter in the configuration, or ask for fewer peels."


def sam_retrospective(fit: WholeFit, count: int, each: RefitMap = map) -> Retrospective:
    """Refit without the last 1 to `count` years of each fleet's own series.

    Mohn's rho compares the last year of each peel, even if that has no catch. It warns as `retrospective` does.
    """
    data = fit.data
    require_peels(data.fleets[0].years, count)
    reduced = [peeled(data, fit.stock.configuration, number) for number in range(1, count + 1)]
    usable = [peel for peel in reduced if len(peel.data.fleets) > 1 or len(data.fleets) == 1]
    peels = [replace(peel, way_out=_WAY_OUT) for peel in each(partial(_refit, fit), usable)]
    return compare_peels(fit.history(), peels, count)


def leave_one_out(fit: WholeFit, each: RefitMap = map) -> dict[int, Peel]:
    """Refit without each survey in turn. The keys are the surveys' places among the fleets, so the first is 1.

    It warns of refits that did not converge, and of a sole survey, which is not left out.
    """
    data = fit.data
    surveys = range(1, len(data.fleets))
    if len(surveys) < 2:
        warn("There is no leave-one-out analysis, since that takes at least two surveys.")
        return {}
    reduced = [without_fleets(data, fit.stock.configuration, [place]) for place in surveys]
    refits = dict(zip(surveys, each(partial(_refit, fit), reduced), strict=True))
    failed = [f"{data.fleets[place].name} (fleet {place + 1})" for place in surveys if not refits[place].converged]
    if failed:
        warn(
            f"The fit did not converge without {listing(failed)}, so that part of the leave-one-out analysis is not "
            "to be trusted. The other fleets may tell too little; let more ages share a parameter."
        )
    return refits


def _refit(full: WholeFit, reduced: Reduced) -> Peel:
    """One that cannot be fitted at all has no figures and has not converged. The others are still of use."""
    try:
        fit = fit_whole(reduced.data, reduced.configuration, start=full, standard_errors=False)
    except InputError:
        years = reduced.data.years
        unknown = {key: np.full(len(years), np.nan) for key in full.stock.series}
        history = replace(full.history(), years=years, series=unknown, intervals={})
        return Peel(history=history, converged=False, iterations=0)
    return Peel(history=fit.history(), converged=fit.converged, iterations=fit.stock.iterations)
