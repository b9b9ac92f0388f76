"""`icestools vpa`."""

import numpy as np

from icestools.assessment import vpa
from icestools.assessment.cohorts import Assessed
from icestools.commands.base import Command, Run, Views
from icestools.commands.loading import catches as loading
from icestools.commands.loading.catches import CatchData
from icestools.commands.shared.hand_over import hand_on
from icestools.commands.vpa import settings as s
from icestools.commands.vpa import views
from icestools.commands.vpa.description import VpaDescription
from icestools.commands.vpa.result import VpaResult
from icestools.commands.vpa.settings import SETTINGS
from icestools.core.arrays import Array, span, span_where
from icestools.core.catches import total_numbers
from icestools.core.stock import Role
from icestools.errors import InputError, warn
from icestools.settings.model import Settings


def _run(run: Run) -> None:
    data = loading.load_catches(run, s.RANGES)
    title, assessed, said = (_separable if run.settings[s.SEPARABLE] else _untuned)(run, data)
    if (empty := assessed.numbers[-2, :-1] == 0).any():
        warn(
            f"In {assessed.years[-1]} there is no catch to estimate age {span_where(assessed.ages[:-1], empty)} "
            "from. N and the survivors are 0 there, and a forecast starts from them."
        )
    hand_on(run, data, assessed, title, said, "Try --separable, or a younger plus group.")


def _untuned(run: Run, data: CatchData) -> tuple[str, Assessed, list[str]]:
    exact = run.settings[s.EXACT]
    (last_f, last_source), (oldest_f, oldest_source) = _last_f(data, run.settings), _oldest_f(data, run.settings)
    said = [
        "The catch equation is solved exactly." if exact else "Pope's approximation to the catch equation.",
        f"F in the last year: {last_source}. F at the oldest true age: {oldest_source}. Nothing is tuned.",
    ]
    return "VPA" if exact else "Cohort analysis", vpa.untuned(data.catches, last_f, oldest_f, exact), said


def _from_file(data: CatchData, role: Role, years: range, ages: range, flags: str) -> tuple[Array, str]:
    table, kind = data.stock.tables.get(role), 10 if role is Role.F_LAST_YEAR else 9
    expected = f"expected {role}, above 0 and up to 20, for {span(years)} at age {span(ages)}"
    if table is None:
        raise InputError(
            f"{data.stock.source}: {expected}; found no such file.\nList a type {kind} file, or give {flags}."
        )
    values = table.at(years, ages)
    if (bad := ~((values > 0) & (values <= 20))).any():
        raise InputError(
            f"{table.source}: {expected}; found none for {span_where(years, bad.any(axis=1))} at age "
            f"{span_where(ages, bad.any(axis=0))}.\nCorrect the file, or give {flags}."
        )
    # These files do not say which year or age they are for: it is the last of the catches.
    caught = total_numbers(data.stock) or table
    if role is Role.F_LAST_YEAR and table.every_year and years[-1] != caught.years[-1]:
        warn(f"{table.source} is the F of {caught.years[-1]}, but is used for {years[-1]}. Give {flags}.")
    if role is Role.F_OLDEST_AGE and ages[-1] < caught.age_range[-1] - 1 and not np.ptp(table.values, axis=1).any():
        warn(f"{table.source} is the F of age {caught.age_range[-1] - 1}, but is used for {ages[-1]}. Give {flags}.")
    return values.ravel(), table.source


def _last_f(data: CatchData, settings: Settings) -> tuple[Array, str]:
    ages, given = data.catches.ages[:-1], settings.get(s.LAST_F)
    if not given:
        values, source = _from_file(data, Role.F_LAST_YEAR, data.catches.years[-1:], ages[:-1], "--last-f AGE=F,...")
        return np.append(values, values[-1]), source
    if min(given) > ages.start:
        raise InputError(
            f"last_f: expected a value for age {ages.start}, found {span(given)}.\nStart with the first age."
        )
    if late := [age for age in given if age >= ages[-1]]:
        warn(f"last_f has no effect at age {span(late)}: from age {ages[-1]} on, F is that of the oldest true age.")
    return np.array([given[max(key for key in given if key <= age)] for age in ages]), "given"


def _oldest_f(data: CatchData, settings: Settings) -> tuple[Array | vpa.YoungerAges, str]:
    years, ages = data.catches.years, data.catches.ages
    if count := settings.get(s.OLDEST_AGES):
        factor, younger = settings[s.OLDEST_FACTOR], ages[:-2]
        if count > len(younger):
            raise InputError(
                f"oldest_ages: expected at most {len(younger)}, for ages {span(younger)}; found {count}.\n"
                "Ask for fewer."
            )
        return vpa.YoungerAges(count, factor), f"{factor:g} x the mean F of ages {span(younger[-count:])}"
    if given := settings.get(s.OLDEST_F):
        return np.full(len(years), given), f"{given:g}"
    return _from_file(data, Role.F_OLDEST_AGE, years, ages[-2:-1], "--oldest-f or --oldest-ages")


def _separable(run: Run, data: CatchData) -> tuple[str, Assessed, list[str]]:
    settings, years, ages = run.settings, data.catches.years, data.catches.ages[:-1]
    reference, last_f, oldest = settings[s.REF_AGE], settings[s.TERMINAL_F], settings[s.TERMINAL_S]
    if reference not in ages[:-1]:
        raise InputError(
            f"ref_age: expected an age of {span(ages[:-1])}, found {reference}.\nChoose a well-fished age."
        )
    fit = vpa.separable(data.catches, ages.index(reference), last_f, oldest, settings[s.MAXIT])
    for what, labels, axis in (("at age", ages, 0), ("in", years, 1)):
        if (unfitted := np.isnan(fit.residuals).all(axis=axis)).any():
            raise InputError(
                "Expected a cohort with catches in two years running to fit the separable F by, found none that "
                f"starts {what} {span_where(labels[:-1], unfitted)}.\n"
                "Change first_year, last_year, first_age or last_age."
            )
    if not fit.converged:
        warn(f"The separable fit did not fully converge in {fit.sweeps} sweeps. Raise maxit to see whether it matters.")
    run.figures.add("f_level", fit.level, year=years)
    run.figures.add("selection", fit.selection, age=ages)
    run.figures.add("residual", fit.residuals, year=years[:-1], age=ages[:-1])
    run.figures.add("sum_of_squares", squares := np.nansum(fit.residuals**2))
    run.about["separable"] = True
    said = [
        f"Selection is 1 at age {reference} and {oldest:g} at age {ages[-1]}; "
        f"F at age {reference} in {years[-1]} is {last_f:g}.",
        f"{fit.sweeps} sweeps; the sum of squared log catch-ratio residuals is {squares:.5g}.",
    ]
    return "Separable VPA", fit.assessed, said


COMMAND = Command(
    name="vpa",
    help="Untuned cohort analysis, exact VPA or separable VPA of catch at age. The run's folder is an INPUT for "
    "stf and the other commands.",
    examples=(
        "vpa index.txt --fbar 3-6 --exact --last-f 1=0.05,2=0.2,3=0.4 --oldest-ages 3",
        "vpa index.txt --fbar 3-6 --separable --first-year 2011 --ref-age 4 --terminal-f 0.4",
    ),
    example_data="simulated_cod",
    settings=SETTINGS,
    run=_run,
    views=Views(description=VpaDescription, main=views.main, full=views.full),
    result=VpaResult,
)
