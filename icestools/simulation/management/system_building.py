"""From a population and prediction inputs to a managed stock, which has one fleet and one quota."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from icestools.core.arrays import covers, ratio, span
from icestools.core.catches import ALL_FLEETS
from icestools.core.prediction import Fleet, Prediction
from icestools.core.targets import Target
from icestools.errors import InputError, suggestion
from icestools.simulation.management.density import FUNCTIONS, PREDATOR_AGES, Effect
from icestools.simulation.management.system import Assessment, Cycle, Implementation, System
from icestools.simulation.population import AS_IN_START, Population


def managed_system(
    population: Population,
    interim: Target,
    *,
    assessment: Assessment,
    implementation: Implementation,
    density: Sequence[Effect] = (),
    cycle: Cycle | None = None,
) -> System:
    """The stock on which harvest rules are tried.

    Parameters
    ----------
    population : Population
        The true stock, built from inputs with one fleet (see `join_fleets`).
    interim : Target
        The F or catch of the first year, before the rule starts.
    assessment, implementation
        From `error_models`.
    density : sequence of Effect
        From `density_effect`, in any order. They apply in that of `density.FUNCTIONS`, since some use the new weights.
    cycle : Cycle, optional
        A factor on the recruits.
    """
    order = list(FUNCTIONS)
    return System(
        population=population,
        first_fishing=(replace(interim, fleets=()),),
        assessment=assessment,
        implementation=implementation,
        ahead=max(population.lag, 1),
        density=tuple(sorted(density, key=lambda effect: order.index(effect.function))),
        cycle=cycle,
    )


def join_fleets(inputs: Prediction) -> Prediction:
    """The same inputs with all fleets as one, which lands and discards what they did together.

    Notes
    -----
    At each age the partial Fs add up, and the weight is the mean of the fleets' weights w, weighted by their partial
    Fs: sum(F w) / sum(F). Landings and discards are each treated so.
    """
    fleets = inputs.fleets
    if len(fleets) == 1:
        return inputs
    landed = np.sum([fleet.landings_selection for fleet in fleets], axis=0)
    discarded = np.sum([fleet.discards_selection for fleet in fleets], axis=0)
    landed_weight = np.sum([fleet.landings_selection * fleet.landings_weight for fleet in fleets], axis=0)
    discarded_weight = np.sum([fleet.discards_selection * fleet.discards_weight for fleet in fleets], axis=0)
    joined = Fleet(
        name=ALL_FLEETS,
        landings_selection=landed,
        discards_selection=discarded,
        landings_weight=ratio(landed_weight, landed, 0.0),
        discards_weight=ratio(discarded_weight, discarded, 0.0),
        fbar_ages=inputs.fbar_ages,
    )
    return replace(inputs, fleets=(joined,))


def keep_first_recruits(population: Population) -> Population:
    """The same population, whose first year's recruits are those of its starting numbers and not the model's."""
    # For the first year only the key counts: the starting numbers give the value.
    return replace(population, known_recruits={population.years.start: AS_IN_START, **population.known_recruits})


def density_effect(function: str, ages: range, parameters: Mapping[str, Sequence[float]], stock_ages: range) -> Effect:
    """One of `density.FUNCTIONS` on some of the stock's ages, checked.

    `parameters` are those of the function, and optionally "min" and "max" to bound its result. Each is one number,
    or one for each of `ages`.
    """
    if function not in FUNCTIONS:
        raise InputError(f"density: there is no function {function!r}.\n{suggestion(function, list(FUNCTIONS))}")
    needed = FUNCTIONS[function].parameters
    has_names = parameters.keys() - {"min", "max"} == set(needed)
    has_lengths = all(len(values) in (1, len(ages)) for values in parameters.values())
    if not (has_names and has_lengths):
        found = ", ".join(f"{name} ({len(values)})" for name, values in parameters.items())
        raise InputError(
            f"density, {function}: expected {', '.join(needed)} and optionally min and max, each one number or "
            f"{len(ages)}; found {found}.\nCorrect the table."
        )
    _require_ages(function, ages, stock_ages)
    if function == "biomass6and7":
        _require_ages(function, PREDATOR_AGES, stock_ages)
    return Effect(
        function=function,
        ages=ages,
        parameters={name: np.array(parameters[name]) for name in needed},
        low=np.array(parameters.get("min", [-np.inf])),
        high=np.array(parameters.get("max", [np.inf])),
    )


def _require_ages(function: str, ages: range, stock_ages: range) -> None:
    if not covers(stock_ages, ages):
        raise InputError(
            f"density, {function}: it needs ages {span(ages)}, but the stock has {span(stock_ages)}.\nCorrect them."
        )
