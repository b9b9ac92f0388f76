"""`mtp` on an AGEPRO input file."""

import time
from dataclasses import replace

import numpy as np

from icestools.commands.base import Run
from icestools.commands.mtp import agepro_searches
from icestools.commands.mtp import settings as s_mtp
from icestools.commands.mtp.agepro_blocks import Simulated, file_name, require_fits, simulate, with_landings
from icestools.commands.mtp.agepro_defects import warn_of_defects
from icestools.commands.shared.summaries import add_statistics
from icestools.compat.agepro.contents import PERCENTS, Case, Outcome
from icestools.compat.agepro.rdat import write_rdat
from icestools.compat.agepro.reader import read_case
from icestools.compat.agepro.report import write_report
from icestools.core.arrays import Array, span, span_where
from icestools.errors import warn
from icestools.formats.text.file import TextFile
from icestools.simulation.medium_term import Simulator
from icestools.simulation.statistics import order_statistic


def work(run: Run) -> None:
    case = _load(run)
    years = case.general.years
    percents = sorted({*PERCENTS, *([] if case.percentile is None else [case.percentile])})
    with run.workers.runner() as runner:
        simulator = Simulator(case.population, case.general.seed, case.count, runner)
        plan = agepro_searches.plan(run, case, simulator)
        simulated = simulate(run, case, simulator, agepro_searches.scenario_of(case, plan.harvest), percents)

    statistics = with_landings(add_statistics(run, simulated.totals, percents, order_statistic, year=years))
    if not case.general.discards:
        for statistic, values in statistics["landings"].items():
            run.figures.add("landings", values, statistic=statistic, year=years)
    for statistic, values in simulated.numbers.items():
        run.figures.add("n", values, statistic=statistic, year=years, age=case.general.ages)
    above, ever_above = _thresholds(run, case, simulated)
    outcome = Outcome(
        run_id=run.id,
        when=time.strftime("%d %b %Y  %H:%M"),
        harvest=plan.harvest if case.pstar else case.harvest,
        statistics=statistics,
        numbers=simulated.numbers,
        feasible=case.count - int(simulated.counts["infeasible"]),
        picked=_picked(run, case, simulated),
        above=above,
        ever_above=ever_above,
        rebuild_f=plan.rebuild_f,
        pstar_catches=plan.pstar_catches,
    )
    run.about |= {
        "title": f"Medium-term projection: {case.title or case.path.name}",
        "assumptions": _assumptions(case),
        "years": years,
        "scenarios": [""],
        "points": {},
        "recruit_unit": "fish",
        "f_label": "Total F",
        "missed": _misses(run, case, simulated),
    }
    warn_of_defects(case, simulated)
    run.write(file_name(case, "out"), write_report(case, outcome))
    if case.options.r_export:
        run.write(file_name(case, "rdat"), write_rdat(case, outcome))


def _load(run: Run) -> Case:
    settings = run.settings
    asked = settings.get(s_mtp.SIMULATIONS)
    case = read_case(TextFile.read(run.path), asked)
    if asked is not None and asked != case.count:
        warn(
            f"{asked} simulations are rounded up to {case.count}: "
            f"{case.general.simulations} for each of the {case.bootstraps} bootstrap rows."
        )
    require_fits(case)
    settings.derive(s_mtp.SIMULATIONS, case.count, run.path.name)
    settings.derive(s_mtp.SEED, case.general.seed, run.path.name)
    return replace(case, general=replace(case.general, seed=settings[s_mtp.SEED]))


def _thresholds(run: Run, case: Case, simulated: Simulated) -> tuple[dict[str, Array], dict[str, float]]:
    yearly, ever = {}, {}
    for quantity, threshold in (case.thresholds or {}).items():
        yearly[quantity] = simulated.counts[f"above {quantity}"] / case.count
        ever[quantity] = int(simulated.counts[f"ever above {quantity}"]) / case.count
        run.figures.add(quantity, threshold, statistic="threshold")
        run.figures.add(quantity, yearly[quantity], statistic="p_above_threshold", year=case.general.years)
        run.figures.add(quantity, ever[quantity], statistic="p_ever_above_threshold")
    return yearly, ever


def _picked(run: Run, case: Case, simulated: Simulated) -> Array:
    if case.general.models == 1:
        return np.ones((len(case.general.years), 1))
    shares = simulated.counts["picked"] / case.count
    names = [f"{place}: model {number}" for place, number in enumerate(case.recruits.numbers, 1)]
    run.figures.add("recruitment_model", shares, statistic="share", year=case.general.years, name=names)
    return shares


def _misses(run: Run, case: Case, simulated: Simulated) -> dict[str, str]:
    years, missed, infeasible = case.general.years, simulated.counts["missed"], int(simulated.counts["infeasible"])
    run.figures.add("feasible_fraction", (case.count - infeasible) / case.count)
    run.figures.add("target_missed", missed / case.count, year=years, statistic="share")
    if not infeasible:
        return {}
    reason = (
        f"the quota of {span_where(years, missed > 0)} cannot be taken in {infeasible} of {case.count} "
        f"realisations; a fleet that falls short fishes at F = {case.population.max_f:g}, and all are counted."
    )
    warn(f"Infeasible realisations: {reason}")
    return {"": reason}


def _assumptions(case: Case) -> list[str]:
    general, models = case.general, case.recruits.numbers
    listed = "by year class, the year before they enter" if case.population.lists_year_classes else "as they enter"
    said = [
        f"AGEPRO file {case.path.name}: {span(general.years)}, ages {span(general.ages)}+, {general.fleets} "
        f"fleet{'s' * (general.fleets > 1)}, {'with' if general.discards else 'no'} discards.",
        f"Recruitment model{'s' * (len(models) > 1)} {', '.join(map(str, models))}; recruits are listed {listed}.",
        "F is the sum of the fleets' fully selected rates. Percentiles follow AGEPRO's rule, without interpolation.",
    ]
    if case.thresholds and "ssb" in case.thresholds:
        said.append(f"The SSB threshold is {case.thresholds['ssb']:.10g} t.")
    if case.pstar:
        said.append(f"The yearly figures are for the quota of the last P* level, {case.pstar.levels[-1]:g}.")
    return [
        *said,
        f"{case.count} realisations: {general.simulations} for each of {case.bootstraps} bootstrap rows, seed "
        f"{general.seed}. The random numbers are not AGEPRO's.",
    ]
