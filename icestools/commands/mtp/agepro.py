"""`mtp` on an AGEPRO input file."""

import math
import time

from icestools.commands.base import Run
from icestools.commands.mtp import settings as s_mtp
from icestools.commands.mtp.description import MtpDescription
from icestools.commands.shared.summaries import add_statistic_rows
from icestools.compat.agepro import sentences
from icestools.compat.agepro.contents import Case, Outcome, Stamp
from icestools.compat.agepro.projection import project_case
from icestools.compat.agepro.rdat import write_rdat
from icestools.compat.agepro.reader import read_case
from icestools.compat.agepro.report import write_report
from icestools.compat.agepro.simulation import Destination, require_fits
from icestools.formats.text.file import TextFile
from icestools.report.descriptions import PredictionFacts, ProjectionFacts, StockFacts
from icestools.runs.figures import Figures


def run_agepro(run: Run) -> MtpDescription:
    case = _load(run)
    destination = None
    if run.output is not None:
        destination = Destination(append=run.append, scratch_folder=run.output.path("numbers").parent)

    with run.workers.runner() as runner:
        outcome = project_case(case, runner, destination)

    _add_rows(run.figures, case, outcome)
    stamp = Stamp(run_id=run.id, time=time.strftime("%d %b %Y  %H:%M"))
    run.write(case.file_name("out"), write_report(case, outcome, stamp))
    if case.options.r_export:
        run.write(case.file_name("rdat"), write_rdat(case, outcome, stamp))
    return MtpDescription(
        title=f"Medium-term projection: {case.title or case.path.name}",
        assumptions=sentences.assumptions(case),
        stock=StockFacts(points_note=None),
        prediction=PredictionFacts(),
        projection=ProjectionFacts(
            years=case.general.years,
            f_label="Total F",
            recruit_unit="fish",
            missed={"": sentences.infeasibility(case, outcome.counts)} if outcome.counts.infeasible else {},
        ),
        scenarios=[""],
        searches=sentences.search_rows(case, outcome.plan),
    )


def _load(run: Run) -> Case:
    settings = run.settings
    case = read_case(TextFile.read(run.path), realisations=settings.get(s_mtp.SIMULATIONS))
    require_fits(case)
    settings.derive(s_mtp.SIMULATIONS, case.count, run.path.name)
    settings.derive(s_mtp.SEED, case.general.seed, run.path.name)
    return case.with_seed(settings[s_mtp.SEED])


def _add_rows(figures: Figures, case: Case, outcome: Outcome) -> None:
    years, plan, shares = case.general.years, outcome.plan, outcome.shares
    if case.rebuild:
        figures.add("rebuild_f", math.nan if plan.rebuild_f is None else plan.rebuild_f, year=case.rebuild.year)
    if case.pstar:
        for level, quota in plan.pstar_quotas.items():
            figures.add("pstar_catch", quota, scenario=level, year=case.pstar.year)

    add_statistic_rows(figures, {name: outcome.statistics[name] for name in case.simulated_quantities}, year=years)
    if not case.general.discards:
        add_statistic_rows(figures, {"landings": outcome.statistics["landings"]}, year=years)
    if outcome.numbers:
        add_statistic_rows(figures, {"n": outcome.numbers}, year=years, age=case.general.ages)

    for quantity, threshold in (case.thresholds or {}).items():
        figures.add(quantity, threshold, statistic="threshold")
        figures.add(quantity, shares.above[quantity], statistic="p_above_threshold", year=years)
        figures.add(quantity, shares.ever_above[quantity], statistic="p_ever_above_threshold")
    if case.general.models > 1:
        names = [f"{place}: model {number}" for place, number in enumerate(case.recruits.numbers, 1)]
        figures.add("recruitment_model", shares.picked, statistic="share", year=years, name=names)
    figures.add("feasible_fraction", shares.feasible)
    figures.add("target_missed", shares.missed, year=years, statistic="share")
