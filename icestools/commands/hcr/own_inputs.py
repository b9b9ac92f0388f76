"""`hcr` on our own inputs."""

from collections.abc import Sequence
from typing import Any

from icestools.commands.base import Run
from icestools.commands.hcr import settings as s_hcr
from icestools.commands.hcr.assessment_findings import outcome_sentences
from icestools.commands.hcr.assessment_loading import load_refitting, with_assessed_input
from icestools.commands.hcr.assessment_writing import write_data
from icestools.commands.hcr.assumptions import rule_sentences, system_sentences
from icestools.commands.hcr.description import HcrDescription
from icestools.commands.hcr.facts import projection_facts, rule_facts
from icestools.commands.hcr.findings import warn_of_generators
from icestools.commands.hcr.operating_loading import load_operating_models, model_sentences
from icestools.commands.hcr.operating_runs import compare_models, model_trials
from icestools.commands.hcr.rule_loading import load_rules, warn_of_shares
from icestools.commands.hcr.running import add_evaluation, deciding_period, evaluating, load_periods
from icestools.commands.hcr.system_loading import interim_target, interim_text, load_system
from icestools.commands.loading.prediction import load_prediction
from icestools.commands.loading.recruitment import with_pairs_of_sr
from icestools.commands.shared import record
from icestools.commands.shared.facts import prediction_facts, stock_facts
from icestools.compat.prost.control import control_for
from icestools.compat.prost.files import ResultFiles
from icestools.compat.prost.writer import file_listener, grid_prefixes
from icestools.settings import stock as s_stock
from icestools.settings import uncertainty as s_uncertainty
from icestools.settings.simulation import seed_of
from icestools.simulation.management.candidates import rule_grid
from icestools.simulation.management.evaluation import EvaluationOptions, Listener, Trial
from icestools.simulation.management.periods import managed_years
from icestools.simulation.management.rules import Candidate
from icestools.simulation.management.simulation_summary import SummaryOptions
from icestools.simulation.management.system import System
from icestools.wording import plural


def run_own_inputs(run: Run) -> HcrDescription:
    run = with_assessed_input(run)
    settings = run.settings
    data = with_pairs_of_sr(run.path, load_prediction(run.path, settings), settings)
    inputs = data.inputs
    years = range(inputs.first_year, inputs.first_year + settings[s_hcr.YEARS])
    interim = interim_text(data, settings)
    settings.fix(s_hcr.SIMULATIONS, EvaluationOptions.simulations if settings[s_uncertainty.NOISE] else 1, "default")
    simulations, seed = settings[s_hcr.SIMULATIONS], seed_of(settings, s_hcr.SEED)
    points = s_stock.reference_points(settings)
    target = interim_target(interim, inputs, points)
    rules = load_rules(run, data, years, points)
    candidates = rule_grid(rules.options, rules.target_fs, rules.triggers)
    base = load_system(data, settings, years=years, interim=target, seed=seed, refitting=load_refitting(run, data))
    system, population_assumptions = base
    other_models = load_operating_models(run, data, base, interim=target, seed=seed)
    periods = load_periods(settings, years)
    choose_by = deciding_period(settings, periods, len(candidates))
    options = EvaluationOptions(seed=seed, simulations=simulations, periods=periods, choose_by=choose_by, points=points)

    on_written_data = write_data(run, data, system, candidates[0], options)
    listener = _listener(run, system, candidates, options=options, title=inputs.title, period=periods[choose_by])
    trials = [Trial(system=system, options=options, listener=listener), *model_trials(other_models, options)]
    with evaluating(run, trials, candidates) as evaluations:
        evaluation = next(evaluations)
        add_evaluation(run, system, evaluation)
        if settings.is_given(s_hcr.GENERATORS):
            warn_of_generators(evaluation, data)
        models = compare_models(run, evaluation, other_models, options, evaluations)

    swings = candidates[0].rule.swings
    assumptions = record.assumptions(inputs, years, with_recruits=False)
    if len(inputs.fleets) > 1:
        assumptions.append("All fleets share the quota under one multiplier.")
    assumptions += [
        *population_assumptions,
        *system_sentences(system),
        f"Interim year {years.start}: {interim}.",
        *rule_sentences(rules, first_managed_year=years[1], swings=swings),
        *model_sentences(other_models),
        f"{simulations} {plural('simulation', simulations)}, seed {seed}.",
        *on_written_data,
    ]
    on_fits = outcome_sentences(evaluation)
    assumptions += [f"Operating model '{models.names[0]}': {text}" for text in on_fits] if models else on_fits
    return HcrDescription(
        title=f"Harvest rule evaluation: {inputs.title}",
        assumptions=assumptions,
        projection=projection_facts(evaluation, system.population, recruit_unit="thousands"),
        rules=rule_facts(evaluation, points),
        stock=stock_facts(settings, data.history, data.pairs),
        prediction=prediction_facts(inputs),
        swings=swings,
        models=models,
    )


def _listener(
    run: Run, system: System, candidates: Sequence[Candidate], *, options: EvaluationOptions, title: str, period: range
) -> Listener[Any] | None:
    """What writes Prost's files, if they are asked for. Their summary covers the `period`."""
    settings, years = run.settings, system.population.years
    settings.derive(s_hcr.TRAJECTORIES, False, "the default for our own inputs")
    with_trajectories, with_detail = settings[s_hcr.TRAJECTORIES], settings[s_hcr.DETAIL]
    if not (with_trajectories or with_detail):
        return None
    warn_of_shares(settings, s_hcr.LARGE_INCREASE, s_hcr.LARGE_DECREASE)
    summary = SummaryOptions(
        years=years,
        period=managed_years(period, years) or years[1:],
        points=options.points,
        large_increase=settings[s_hcr.LARGE_INCREASE],
        large_decrease=settings[s_hcr.LARGE_DECREASE],
    )
    files = ResultFiles(
        control=control_for(title, system.population, summary),
        recorded=system.recorded_years,
        with_trajectories=with_trajectories,
        with_detail=with_detail,
    )
    files.require_room(system, options.simulations, is_written=run.output is not None)
    if run.output is None:
        return None
    return file_listener(files, simulations=options.simulations, prefixes=grid_prefixes(candidates), append=run.append)
