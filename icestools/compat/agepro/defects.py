"""Say where a file's results differ from AGEPRO 4.25's because of a defect of that program.

The numbers are those of docs/guides/agepro.md.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from icestools.compat.agepro.contents import Case
from icestools.compat.agepro.recruitment import AUTOCORRELATED, FIXED_SERIES, LEAST, PER_SPAWNER, REDRAWN
from icestools.compat.agepro.simulation import SMALLEST_F, Simulated
from icestools.core.arrays import span
from icestools.errors import warn
from icestools.simulation.recruitment import Markov
from icestools.simulation.tables import Listed, Lognormal
from icestools.wording import plural

# AGEPRO's searches end only when the probability is this close to the one asked for.
_CLOSE_ENOUGH = 1e-4
_CRASH_AFTER_PER_SPAWNER = (3, 14, 15, 20, 21)


class _Defect(NamedTuple):
    number: int
    difference: str


def warn_of_defects(case: Case, simulated: Simulated) -> None:
    """One warning for each difference, in the order of the defects' numbers."""
    defects = [*_recruitment(case, simulated), *_fishing(case, simulated), *_searches(case), *_reporting(case)]
    for defect in sorted(defects):
        warn(f"Differs from AGEPRO 4.25 (its defect D{defect.number}): {defect.difference}")


def _recruitment(case: Case, simulated: Simulated) -> Iterator[_Defect]:
    numbers, mixture = case.recruits.numbers, case.recruits.mixture
    if case.general.ages[0] == 0:
        yield _Defect(1, "recruits of age 0 survive to age 1 here. AGEPRO loses them, and its stock dies out.")
        if numbers[0] == FIXED_SERIES:
            yield _Defect(16, "model 20's recruits are listed in their own year. AGEPRO lists them a year later.")
    if any(isinstance(model, Markov) and np.ptp(model.probabilities, axis=0).any() for model in mixture.models):
        yield _Defect(2, "model 1 takes the row of probabilities that SSB calls for. AGEPRO always takes the first.")
    if any(number in REDRAWN for number in numbers) and _has_tiny_recruitment(case, simulated):
        yield _Defect(
            7,
            f"some recruitment is below {LEAST:g} of the file's unit. Where a curve gives that, its value stands; "
            "AGEPRO would draw for ever. Check the units on the first line of [RECRUIT].",
        )
    for place, number in enumerate(numbers):
        if number in PER_SPAWNER and any(later in _CRASH_AFTER_PER_SPAWNER for later in numbers[place + 1 :]):
            yield _Defect(8, "the recruitment models work in any order here. AGEPRO crashes on this one.")
            break
    stale = set()
    for number, probabilities in zip(numbers, mixture.probabilities[: len(case.general.years)].T, strict=True):
        may_follow_another = len(numbers) > 1 and ((probabilities[:-1] < 1) & (probabilities[1:] > 0)).any()
        if number in AUTOCORRELATED and may_follow_another:
            stale.add(number)
    if stale:
        models = f"{plural('model', len(stale))} {span(stale)}"
        yield _Defect(9, f"the residual of {models} advances every year, picked or not. AGEPRO takes a stale one.")


def _has_tiny_recruitment(case: Case, simulated: Simulated) -> bool:
    recruits = simulated.totals["recruitment"]
    # Where recruits are listed as they enter, the first year's are the bootstrap's, not a model's.
    modelled = recruits if case.population.lists_year_classes else recruits[1:]
    return bool((modelled < LEAST * case.recruits.unit * (1 - 1e-9)).any())


def _fishing(case: Case, simulated: Simulated) -> Iterator[_Defect]:
    if simulated.counts.extreme:
        yield _Defect(
            3,
            f"in {simulated.counts.extreme} of {case.count} realisations a fleet's quota needs an F below "
            f"{SMALLEST_F:g} or above {case.population.max_f:g}. They get the exact F, or that limit; AGEPRO turns "
            "them into NaN.",
        )
    if case.general.fleets > 1 and _fleets_discard_differently(case):
        yield _Defect(4, "each fleet discards its own fraction here. AGEPRO applies the fleets' average to all.")


def _fleets_discard_differently(case: Case) -> bool:
    share = case.population.tables.get("discard_share")
    if isinstance(share, Lognormal):
        return bool(np.ptp(share.mean, axis=1).any() or (share.cv * share.mean).any())
    return isinstance(share, Listed) and bool(np.ptp(share.rows, axis=1).any())


def _searches(case: Case) -> Iterator[_Defect]:
    probabilities: tuple[float, ...] = ()
    if case.rebuild:
        probabilities = (case.rebuild.percent / 100,)
        if not case.harvest.is_quota[0] and case.harvest.values[0].any():
            yield _Defect(
                5, "the rebuilding search includes the first year's F. AGEPRO leaves it out, and finds too high an F."
            )
    if case.pstar:
        probabilities = case.pstar.levels
    if any(abs(round(wanted * case.count) / case.count - wanted) > _CLOSE_ENOUGH for wanted in probabilities):
        yield _Defect(
            6,
            f"{case.count} realisations cannot give the probability exactly. The answer is the largest that meets it; "
            "AGEPRO's search ends on an arbitrary value.",
        )


def _reporting(case: Case) -> Iterator[_Defect]:
    lines = {keyword: line.number for keyword, line in case.keywords.items()}
    if case.general.seed == 0:
        yield _Defect(7, "the seed 0 works here. AGEPRO never ends with it.")
    if "SCALE" in lines and lines["SCALE"] < max(lines["BOOTSTRAP"], lines["RECRUIT"]):
        yield _Defect(10, "the report uses all divisors of [SCALE]. AGEPRO loses those that a later block sets.")
    if case.percentile is not None and case.options.numbers_at_age and case.general.ages[0] != 1:
        yield _Defect(10, "the [PERC] table shows the true ages. AGEPRO counts them from 1.")
    if case.count < 10:
        yield _Defect(
            11, "every percentile is one of the realisations. With under 10, AGEPRO reads some from outside them."
        )
