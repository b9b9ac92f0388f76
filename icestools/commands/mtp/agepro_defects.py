"""Say where this file's results differ from AGEPRO 4.25's because of a defect of that program.

The numbers are those of docs/agepro.md.
"""

from collections.abc import Iterator

import numpy as np

from icestools.commands.mtp.agepro_blocks import SMALLEST_F, Simulated
from icestools.compat.agepro.contents import Case
from icestools.compat.agepro.recruitment import AUTOCORRELATED, LEAST, REDRAWN
from icestools.errors import warn
from icestools.simulation.recruitment import Markov
from icestools.simulation.tables import Listed, Lognormal

Findings = Iterator[tuple[int, str]]

# AGEPRO's searches end only when the probability is this close to the one asked for.
_CLOSE_ENOUGH = 1e-4


def warn_of_defects(case: Case, simulated: Simulated) -> None:
    findings = (*_recruitment(case, simulated), *_fishing(case, simulated), *_searches(case), *_reporting(case))
    for number, text in sorted(findings):
        warn(f"Differs from AGEPRO 4.25 (its defect D{number}): {text}")


def _recruitment(case: Case, simulated: Simulated) -> Findings:
    numbers, mixture = case.recruits.numbers, case.recruits.mixture
    if case.general.ages[0] == 0:
        yield 1, "recruits of age 0 survive to age 1 here. AGEPRO loses them, and its stock dies out."
        if numbers[0] == 20:
            yield 16, "model 20's recruits are listed in their own year. AGEPRO lists them a year later."
    if any(isinstance(model, Markov) and np.ptp(model.probabilities, axis=0).any() for model in mixture.models):
        yield 2, "model 1 takes the row of probabilities that SSB calls for. AGEPRO always takes the first."
    modelled = simulated.totals["recruitment"][not case.population.lists_year_classes :]
    if set(numbers) & set(REDRAWN) and (modelled < LEAST * case.recruits.unit * (1 - 1e-9)).any():
        text = f"some recruitment is below {LEAST:g} of the file's unit. Where a curve gives that, its value stands"
        yield 7, f"{text}; AGEPRO would draw for ever. Check the units on the first line of [RECRUIT]."
    if any(number in (2, 4) and {3, 14, 15, 20, 21} & set(numbers[place:]) for place, number in enumerate(numbers)):
        yield 8, "the recruitment models work in any order here. AGEPRO crashes on this one."
    for number, chances in zip(numbers, mixture.probabilities[: len(case.general.years)].T, strict=True):
        if number in AUTOCORRELATED and numbers[1:] and ((chances[:-1] < 1) & (chances[1:] > 0)).any():
            yield 9, f"model {number}'s residual advances every year, picked or not. AGEPRO takes a stale one."


def _fishing(case: Case, simulated: Simulated) -> Findings:
    if extreme := int(simulated.counts.get("extreme", 0)):
        text = f"in {extreme} of {case.count} realisations a fleet's quota needs an F below {SMALLEST_F:g} or above"
        yield 3, f"{text} {case.population.max_f:g}. They get the exact F, or that limit; AGEPRO turns them into NaN."
    share = case.population.tables.get("discard_share")
    if case.general.fleets > 1 and isinstance(share, Lognormal | Listed):
        values = share.mean if isinstance(share, Lognormal) else share.rows
        if np.ptp(values, axis=1).any() or (isinstance(share, Lognormal) and (share.cv * values).any()):
            yield 4, "each fleet discards its own fraction here. AGEPRO applies the fleets' average to all."


def _searches(case: Case) -> Findings:
    if case.rebuild and case.harvest.codes[0] == 0 and case.harvest.values[0].any():
        yield 5, "the rebuilding search includes the first year's F. AGEPRO leaves it out, and finds too high an F."
    shares = case.pstar.levels if case.pstar else (case.rebuild.percent / 100,) if case.rebuild else ()
    if any(abs(round(share * case.count) / case.count - share) > _CLOSE_ENOUGH for share in shares):
        text = f"{case.count} realisations cannot give the probability exactly. The answer is the largest that meets it"
        yield 6, f"{text}; AGEPRO's search ends on an arbitrary value."


def _reporting(case: Case) -> Findings:
    lines = {keyword: line.number for keyword, line in case.keywords.items()}
    if case.general.seed == 0:
        yield 7, "the seed 0 works here. AGEPRO never ends with it."
    if lines.get("SCALE", np.inf) < max(lines["BOOTSTRAP"], lines["RECRUIT"]):
        yield 10, "the report uses all divisors of [SCALE]. AGEPRO loses those that a later block sets."
    if case.percentile is not None and case.options.numbers_at_age and case.general.ages[0] != 1:
        yield 10, "the [PERC] table shows the true ages. AGEPRO counts them from 1."
    if case.count < 10:
        yield 11, "every percentile is one of the realisations. With under 10, AGEPRO reads some from outside them."
