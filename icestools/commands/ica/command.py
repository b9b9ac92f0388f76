"""`icestools ica`."""

from dataclasses import replace

from icestools.assessment.catch_data import CatchData
from icestools.assessment.ica.analysis import ica, peels_of
from icestools.assessment.ica.result import Ica, IcaFit
from icestools.assessment.surveys import surveys_within
from icestools.commands.base import Command, Run
from icestools.commands.ica import describing, rows, views
from icestools.commands.ica import settings as s_ica
from icestools.commands.ica.description import COVARIANCE_FILE, IcaDescription
from icestools.commands.ica.indices import (
    Indices,
    as_ssb_index,
    load_fleets,
    load_ssb_indices,
    require_an_index,
    warn_of_cut_plus_groups,
)
from icestools.commands.ica.loading import ica_options
from icestools.commands.ica.result import IcaResult
from icestools.commands.loading.catches import load_catches
from icestools.commands.loading.surveys import check_surveys
from icestools.commands.shared import facts, hand_over
from icestools.errors import warn
from icestools.formats import ssb_indices
from icestools.report.run_views import Views
from icestools.settings import stock_recruit as s_pairs


def _run(run: Run) -> IcaDescription:
    data = load_catches(run, s_ica.RANGES)
    fleets, ssb = load_fleets(data.stock, run.settings), load_ssb_indices(run.settings)
    require_an_index(data.stock, fleets, ssb)
    # The stock that is handed on keeps every fleet, chosen or not, and as its file has it.
    data = replace(data, stock=replace(data.stock, surveys=fleets.in_file))
    _check_indices(data, fleets, ssb)

    options = ica_options(run.settings, data, fleets=fleets, ssb=ssb)
    warn_of_cut_plus_groups(fleets, options.fleet_plus, data.catches.ages[-1])
    result = ica(data, fleets.used, [as_ssb_index(each) for each in ssb.used], options)
    assessment, fit = result.assessment, result.fit

    hand_over.add_estimates(run.figures, assessment)
    hand_over.add_intervals(run.figures, assessment)
    rows.add_fit(run.figures, fit)
    hand_over.add_retrospective(run.figures, assessment)
    _write_folder(run, result, ssb)
    _log_defaults(run, result)
    pairs = assessment.history.pairs(fit.curve.lag if fit.curve else None)
    return IcaDescription(
        title=f"ICA: {assessment.stock.title}",
        assumptions=[hand_over.scope(assessment), *describing.assumptions(fit)],
        stock=facts.stock_facts(run.settings, assessment.history, pairs),
        assessment=hand_over.assessment_facts(assessment),
        separable_years=fit.catch.years,
        patterns=describing.patterns(fit),
        indices=describing.index_facts(fit),
        parameters=fit.parameter_names,
        curve=describing.fitted_curve(fit),
    )


def _check_indices(data: CatchData, fleets: Indices, ssb: Indices) -> None:
    """ICA uses the plus group, and the year after the last catches."""
    years = range(data.catches.years.start, data.catches.years.stop + 1)
    used = [*surveys_within(fleets.used, years, data.catches.ages), *surveys_within(ssb.used, years, range(1))]
    check_surveys(data.stock, used)


def _write_folder(run: Run, result: Ica, ssb: Indices) -> None:
    """The folder is a stock for the other commands, and with its own copy of the indices an input for `ica` again."""
    fit = result.fit
    if fit.covariance is not None:
        run.write(COVARIANCE_FILE, rows.covariance_csv(fit.parameter_names, fit.covariance))
    if ssb.in_file:
        title = f"{result.assessment.stock.title} - {run.id}"
        run.write(ssb_indices.FILE_NAME, ssb_indices.write_ssb_indices(title, ssb.in_file))
    own_settings = {
        s_ica.FLEETS.tuning.name: None,
        s_ica.SSB_INDICES.name: ssb_indices.FILE_NAME if ssb.in_file else None,
    }
    hand_over.write_folder(run, result.assessment, own_settings | _lag_handed_on(run, fit))


def _lag_handed_on(run: Run, fit: IcaFit) -> dict[str, int]:
    """So that `sr`, `refpts` and `mtp` pair SSB and recruits as the fitted curve does, unless [sr] has its own lag."""
    if fit.curve is None:
        return {}
    given = run.settings.entries.get(s_pairs.LAG.name)
    if given is None:
        return {} if fit.curve.lag == fit.catches.ages.start else {s_pairs.LAG.name: fit.curve.lag}
    if given.value != fit.curve.lag:
        warn(
            f"The curve is fitted with an sr_lag of {fit.curve.lag}, but the commands that follow take the lag of "
            f"{given.value} under [sr] in {given.origin}. Make the two agree."
        )
    return {}


def _log_defaults(run: Run, result: Ica) -> None:
    """After the folder is written, so that these go into the log but are not handed on as settings."""
    fit = result.fit
    run.settings.derive(s_ica.REF_AGE, fit.options.reference_age(fit.catches.ages), "the ages")
    run.settings.derive(s_ica.RETRO, peels_of(fit.options, fit.catches.years), "the years")
    if fit.curve:
        run.settings.derive(s_ica.SR_LAG, fit.curve.lag, "the first age")


COMMAND = Command(
    name="ica",
    help="Integrated Catch at Age: a separable model of the last years' catches, fitted together with indices by age "
    "and of SSB, and a VPA before. INPUT is as for xsa. The run's folder is an INPUT for stf and the other commands, "
    "and mtp projects from its covariance, as ICP did.",
    examples=(
        "ica index.txt --sep-years 8 --ref-age 4 --age-weights 1=0.1,2=1 --out assessment",
        "ica index.txt --sep-years 10 --change-year 2015 --reweight --retro 0",
        "stf assessment",
    ),
    example_data="simulated_cod",
    settings=s_ica.SETTINGS,
    run=_run,
    views=Views(description=IcaDescription, main=views.main, full=views.full, summary=views.summary, annex=views.ANNEX),
    result=IcaResult,
)
