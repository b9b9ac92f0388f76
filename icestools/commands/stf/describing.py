"""The description of a forecast, with its assumptions in words."""

from dataclasses import replace

from icestools.commands.loading.prediction import ForecastData
from icestools.commands.shared import facts, record
from icestools.commands.stf.description import TITLE_START, AdviceFacts, AdviceRowFacts, SimulationFacts, StfDescription
from icestools.commands.stf.settings import ROUNDING
from icestools.commands.stf.simulating import Simulation
from icestools.core.arrays import span
from icestools.forecast.catch_limits import limits_in_words
from icestools.forecast.options import ForecastOptions
from icestools.forecast.scenarios import interim_targets
from icestools.forecast.short_term import Forecast
from icestools.forecast.stochastic.draws import Sampling
from icestools.settings.model import Settings
from icestools.wording import listing


def describe(
    data: ForecastData, options: ForecastOptions, result: Forecast, settings: Settings, simulation: Simulation | None
) -> StfDescription:
    return StfDescription(
        title=TITLE_START + result.inputs.title,
        assumptions=_input_assumptions(result, simulation)
        + _scenario_assumptions(options, result)
        + _simulation_assumptions(result, simulation),
        prediction=facts.prediction_facts(result.inputs),
        stock=facts.stock_facts(settings, data.history, data.pairs),
        years=result.years,
        scenarios=result.names,
        options=result.management_options.names,
        grid=result.management_options.grid,
        status_quo=result.management_options.status_quo,
        missed=result.miss_reasons,
        discarding=result.inputs.discarding,
        advice=_advice_facts(options, result, settings),
        simulation=_simulation_facts(result, simulation.sampling) if simulation else None,
        risk_basis=_risk_basis(options, result, simulation),
    )


def _simulation_facts(result: Forecast, sampling: Sampling) -> SimulationFacts:
    return SimulationFacts(simulations=sampling.simulations, seed=sampling.seed, advice_catch_se=result.advice_catch_se)


def _risk_basis(options: ForecastOptions, result: Forecast, simulation: Simulation | None) -> str:
    if result.risk is None:
        return ""
    if simulation and simulation.sampling.has_noise:
        return f"{simulation.sampling.simulations:,} simulations"
    return f"a log s.d. of SSB of {options.ssb_sd:g}"


def _input_assumptions(result: Forecast, simulation: Simulation | None) -> list[str]:
    inputs = result.inputs
    if not (simulation and simulation.pool and simulation.sampling.has_noise):
        return record.assumptions(inputs, result.years)
    sentences = record.assumptions(replace(inputs, mean_recruits=None), result.years)
    if drawn_years := set(result.years) - inputs.recruits.keys():
        sentences.append(f"Recruits of {span(drawn_years)}: {inputs.basis['recruits']}.")
    return sentences


def _simulation_assumptions(result: Forecast, simulation: Simulation | None) -> list[str]:
    if simulation is None:
        return []
    sampling = simulation.sampling
    sentences = []
    if simulation.is_state_space:
        sentences.append("As in SAM, fish enter a year under that year's M.")
    if not sampling.has_noise:
        return [*sentences, "There is no noise: one projection from the point estimates."]
    sentences.append(
        f"Figures are medians of {sampling.simulations:,} simulations with seed {sampling.seed}, and targets are met "
        f"on the median. What varies: {listing(simulation.varying) or 'nothing'}."
    )
    return sentences


def _scenario_assumptions(options: ForecastOptions, result: Forecast) -> list[str]:
    interim = interim_targets(result.years, options.interim)
    sentences = [f"Interim year {year}: {target}." for year, target in interim.items()]
    first, *others = (fleet.name for fleet in result.inputs.fleets)
    if others:
        sentence = (
            f"A target that names no fleet is about the whole fishery and moves {first}; {', '.join(others)} "
            f"{'stays' if len(others) == 1 else 'stay'} at a multiplier of 1."
        )
        if options.grid_fleets:
            sentence += f" The grid moves {options.grid_fleets}."
        sentences.append(sentence)
    if result.inputs.pf.any():
        sentences.append(
            f"SSB is at spawning time. In {result.years[-1]} F is as the year before, unless a scenario sets it."
        )
    if result.advice and "fmsy" in options.points and "btrigger" in options.points:
        sentences.append(f"The MSY rule uses the SSB of {result.advice.rule_year}.")
    if options.advice and options.advice.limits:
        sentences.append(limits_in_words(options.advice.limits))
    return sentences


def _advice_facts(options: ForecastOptions, result: Forecast, settings: Settings) -> AdviceFacts | None:
    advice = result.advice
    if advice is None:
        return None
    rows = [
        AdviceRowFacts(
            name=row.name, text=row.text, is_basis=row.is_basis, note=row.note, is_blank=row.name in advice.unreachable
        )
        for row in advice.rows
    ]
    return AdviceFacts(
        rows=rows,
        rounding=settings[ROUNDING],
        range_advice=advice.range_advice,
        ssb_year=advice.ssb_year,
        spawns_in_autumn=advice.spawns_in_autumn,
        interim=interim_targets(result.years, options.interim),
        selection=result.inputs.basis.get("selection", "as given"),
        recruits={year: record.recruits_basis(result.inputs, year) for year in result.years},
    )
