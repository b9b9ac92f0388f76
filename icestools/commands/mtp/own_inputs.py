"""`mtp` on our own inputs."""

import math

from icestools.commands.base import Run
from icestools.commands.loading.population import load_population
from icestools.commands.loading.prediction import load_prediction
from icestools.commands.loading.recruitment import with_pairs_of_sr
from icestools.commands.mtp import settings as s_mtp
from icestools.commands.mtp.description import MtpDescription, SearchRow
from icestools.commands.mtp.loading import load_options, load_planner
from icestools.commands.mtp.scenarios import planned_scenarios
from icestools.commands.shared import facts, record
from icestools.commands.shared.summaries import add_risk_rows, add_statistic_rows
from icestools.core.arrays import span
from icestools.report.descriptions import ProjectionFacts
from icestools.runs.figures import Figures
from icestools.simulation.medium_term import MediumTerm, project_medium_term
from icestools.wording import plural


def run_own_inputs(run: Run) -> MtpDescription:
    settings = run.settings
    data = with_pairs_of_sr(run.path, load_prediction(run.path, settings), settings)
    planner = load_planner(data, settings)
    options = load_options(planner, settings)
    scenarios, on_scenarios = planned_scenarios(planner, settings, has_search=options.searches.scenario_count > 0)
    population, on_population = load_population(
        data, planner.years, settings, seed=options.seed, max_f=settings[s_mtp.MAX_F]
    )

    with run.workers.runner() as runner:
        result = project_medium_term(population, scenarios, options, runner)

    _add_rows(run.figures, result)
    return MtpDescription(
        title=f"Medium-term projection: {data.inputs.title}",
        assumptions=[
            *record.assumptions(data.inputs, result.years, with_recruits=False),
            *on_population,
            *on_scenarios,
            f"{options.simulations} {plural('simulation', options.simulations)}, seed {options.seed}.",
        ],
        projection=ProjectionFacts(
            years=result.years,
            f_label=f"Fbar {span(data.inputs.fbar_ages)}",
            recruit_unit="thousands",
            missed=result.missed_reasons,
        ),
        scenarios=result.names,
        searches=_search_rows(result),
        stock=facts.stock_facts(settings, data.history, data.pairs),
        prediction=facts.prediction_facts(data.inputs),
    )


def _add_rows(figures: Figures, result: MediumTerm) -> None:
    if result.rebuilding is not None:
        goal, value = result.rebuilding.goal, result.rebuilding.value
        figures.add(f"rebuild_{goal.by}", math.nan if value is None else value, year=goal.year)
    for answer in result.pstar:
        figures.add("pstar_catch", answer.catch, scenario=answer.level, year=answer.goal.year)
    names, years = result.names, result.years
    add_statistic_rows(figures, result.statistics, scenario=names, year=years)
    add_statistic_rows(figures, result.fleet_statistics, scenario=names, year=years, name=result.fleets)
    add_risk_rows(figures, result.risks, scenario=names, year=years)
    figures.add("target_missed", result.missed_shares, scenario=names, year=years, statistic="share")


def _search_rows(result: MediumTerm) -> list[SearchRow]:
    rows: list[SearchRow] = []
    if result.rebuilding is not None:
        goal = result.rebuilding.goal
        constant, unit = ("Fbar", "per year") if goal.by == "f" else (goal.by, "t")
        question = (
            f"Constant {constant} in {span(result.rebuilding.years)} for SSB in {goal.year} of {goal.ssb:.0f} t or "
            f"more, with probability {goal.probability:g}"
        )
        rows.append((question, result.rebuilding.value, unit))
    for answer in result.pstar:
        question = (
            f"Catch in {answer.goal.year} with a probability of {answer.level:g} that F is above {answer.goal.f:g}"
        )
        rows.append((question, answer.catch, "t"))
    return rows
