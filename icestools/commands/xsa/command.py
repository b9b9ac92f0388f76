"""`icestools xsa`."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from icestools.assessment.xsa import diagnostics
from icestools.assessment.xsa.fit import Fit, xsa
from icestools.assessment.xsa.tuning import Control
from icestools.commands.base import Command, Run, Views
from icestools.commands.loading import catches as loading
from icestools.commands.loading.catches import CatchData
from icestools.commands.loading.surveys import all_surveys, chosen_surveys
from icestools.commands.shared.hand_over import hand_on
from icestools.commands.xsa import settings as s
from icestools.commands.xsa import views
from icestools.commands.xsa.description import XsaDescription
from icestools.commands.xsa.result import XsaResult
from icestools.commands.xsa.settings import SETTINGS
from icestools.core.arrays import known_mean, ratio, span, span_where
from icestools.core.history import History
from icestools.core.stock import Survey
from icestools.errors import InputError, warn
from icestools.settings import catch_at_age as s_catches
from icestools.settings.model import Settings

SHRINKAGE = ("F shrinkage", "Population shrinkage")
_RETRO_QUANTITIES = ("recruitment", "ssb", "f")
_USUAL_PEELS = 5
_FEWEST_YEARS = 5
# The ICES rule of thumb for a long-lived stock.
_USUAL_RHO = (-0.15, 0.2)


def _run(run: Run) -> None:
    data, settings = loading.load_catches(run, s_catches.RANGES), run.settings
    data = replace(data, stock=replace(data.stock, surveys=all_surveys(data.stock, settings)))
    surveys, control = chosen_surveys(data.stock.surveys, settings), _control(settings, data.catches.ages[:-1])
    fit = xsa(data.catches, surveys, control)
    _warn_of(fit, surveys, control)
    remedy = "Use F shrinkage, or a younger plus group."
    past = hand_on(run, data, fit.assessed, "XSA", _assumptions(fit, control), remedy)
    _add_diagnostics(run, fit, surveys, control)
    _retrospective(run, data, surveys, control, past)


def _control(settings: Settings, true_ages: range) -> Control:
    # A setting that is left unread is reported as having no effect.
    idle = () if settings[s.SHK_F] else (s.FSE, s.SHK_YRS, s.SHK_AGES)
    given = {setting.key: settings[setting] for setting in s.CONTROL if setting not in idle}
    control = Control(**given, window=settings.get(s.WINDOW))
    control = replace(control, qage=min(max(control.qage, true_ages[0]), true_ages[-1]))
    if control.shk_n and settings.is_given(s.SHK_N) and control.rage < true_ages[0]:
        warn(f"shk_n had no effect: it acts at ages up to rage ({control.rage}), and the first age is {true_ages[0]}.")
    if control.rage >= control.qage:
        raise InputError(
            f"rage: expected an age below qage ({control.qage}), found {control.rage}.\n"
            "Lower rage (-1 for no power model), or raise qage."
        )
    return control


def _warn_of(fit: Fit, surveys: Sequence[Survey], control: Control) -> None:
    used = fit.tuning.used.reshape(fit.tuning.shape).any(axis=1)
    idle = [survey for survey, is_used in zip(surveys, used, strict=True) if not is_used]
    for survey, note in fit.tuning.notes:
        if survey not in idle:
            warn(note)
    for survey in idle:
        warn(
            f"{survey.name} ({span(survey.catch.years)}) is left out: it has too few usable data in the years and ages "
            f"of the analysis, of which the taper counts the last {control.tsrange} years (tsrange)."
        )
    if not fit.converged:
        warn(
            f"XSA did not converge in {fit.iterations} iterations: the change in F is {fit.change:.2g}, above tol "
            f"({control.tol:g}). The figures depend on where it stopped; raise maxit."
        )
    ages = np.array(fit.data.ages[:-1])
    if (unknown := fit.survivors[::-1][: len(ages)] == 0).any():
        warn(f"Nothing estimates the survivors of age {span_where(ages, unknown)} in the last year; they are 0.")
    if fit.estimates.power is not None:
        for survey, slopes in zip(surveys, fit.estimates.power.slope.reshape(fit.tuning.shape), strict=True):
            if (slopes < 0).any():
                warn(f"{survey.name}: the power model has a negative slope at age {span_where(ages, slopes < 0)}.")


def _assumptions(fit: Fit, control: Control) -> list[str]:
    young = range(fit.data.ages.start, control.rage + 1)
    power = f"depends on stock size at age {span(young)}" if young else "is independent of stock size"
    taper = (
        f"power {control.tspower:g} over {control.tsrange} years"
        if control.tspower
        else f"none; the last {control.tsrange} years count"
    )
    shrunk = f"toward the mean F of {control.shk_yrs} years or {control.shk_ages} ages, with s.e. {control.fse:g}"
    return [
        f"Catchability {power}, and is flat from age {control.qage}. Lowest s.e.: {control.min_nse:g}.",
        f"Time taper: {taper}." + (f" Tuning data of the last {control.window} years only." if control.window else ""),
        f"Shrinkage: {shrunk if control.shk_f and control.fse else 'none toward the mean F'}"
        + (f"; toward the population mean at age {span(young)}." if control.shk_n and young else "."),
        ("The exact catch equation. " if control.exact else "Pope's approximation. ")
        + f"{'Converged after' if fit.converged else 'NOT CONVERGED after'} {fit.iterations} iterations.",
    ]


def _add_diagnostics(run: Run, fit: Fit, surveys: Sequence[Survey], control: Control) -> None:
    years, ages, names = fit.data.years, fit.data.ages[:-1], [survey.name for survey in surveys]
    add, fleets = run.figures.add, []
    add("iterations", fit.iterations)
    add("converged", fit.converged)
    add("taper", control.taper(years), year=years)
    for survey, table in zip(surveys, diagnostics.residuals(fit), strict=True):
        rows, columns = (np.flatnonzero(~np.isnan(table).all(axis=axis)) for axis in (1, 0))
        if rows.size:
            own = (slice(rows[0], rows[-1] + 1), slice(columns[0], columns[-1] + 1))
            add("residual", table[own], name=survey.name, year=years[own[0]], age=ages[own[1]])
            fleets.append(
                {
                    "name": survey.name,
                    "years": years[own[0]],
                    "ages": ages[own[1]],
                    "period": [survey.start, survey.end],
                }
            )
    for quantity, values in diagnostics.catchabilities(fit).items():
        add(quantity, values, name=names, age=ages)
    for quantity, values in diagnostics.survivor_estimates(fit).items():
        add(quantity, values, name=[*names, *SHRINKAGE, None], year=years[-1], age=ages)
    run.about |= {"fleets": fleets, "sources": [*(fleet["name"] for fleet in fleets), *SHRINKAGE]}


def _retrospective(run: Run, data: CatchData, surveys: Sequence[Survey], control: Control, full: History) -> None:
    years = data.catches.years
    room = max(len(years) - _FEWEST_YEARS, 0)
    run.settings.derive(s.RETRO, min(_USUAL_PEELS, room), "the years")
    if (count := run.settings[s.RETRO]) > room:
        raise InputError(f"retro: expected at most {room} peels of {len(years)} years, found {count}.\nAsk for fewer.")
    peels, departures = [], []
    for peel in range(1, count + 1):
        try:
            fit = xsa(data.catches.over(years[:-peel]), surveys, control)
        except InputError:
            warn(f"The retrospective stops before peel {peel}, which has no usable tuning data.")
            break
        if not fit.converged:
            warn(f"Peel {peel} of the retrospective did not converge in {fit.iterations} iterations.")
        series = data.history(fit.assessed).series
        peels.append(f"peel {peel}")
        for quantity in _RETRO_QUANTITIES:
            run.figures.add(quantity, series[quantity], scenario=peels[-1], year=years[:-peel])
        departures.append([ratio(series[q][-1], full.series[q][-1 - peel]) - 1 for q in _RETRO_QUANTITIES])
    for quantity, rho in zip(_RETRO_QUANTITIES, known_mean(np.array(departures)) if peels else (), strict=False):
        run.figures.add(quantity, rho, statistic="mohn_rho")
        if quantity == "ssb" and (rho < _USUAL_RHO[0] or rho > _USUAL_RHO[1]):
            warn(
                f"Mohn's rho of SSB is {rho:.2f}, outside {_USUAL_RHO[0]} to {_USUAL_RHO[1]}: the last year's SSB has "
                f"tended to be too {'high' if rho > 0 else 'low'}, and a forecast starts from it."
            )
    run.about["peels"] = peels


COMMAND = Command(
    name="xsa",
    help="Extended Survivors Analysis of catch at age, tuned to surveys, with diagnostics and a retrospective. The "
    "run's folder is an INPUT for stf and the other commands.",
    examples=("xsa index.txt --fbar 3-6 --qage 6 --fse 1.5 --out assessment", "stf assessment"),
    example_data="simulated_cod",
    settings=SETTINGS,
    run=_run,
    views=Views(description=XsaDescription, main=views.main, full=views.full),
    result=XsaResult,
)
