"""The management options of a forecast: the grid of multipliers, and the user's own scenarios."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache

from icestools.core.arrays import span
from icestools.core.prediction import Prediction
from icestools.core.targets import Scenario, Target, parse_targets, require_distinct
from icestools.errors import InputError, warn
from icestools.forecast.options import STATUS_QUO, ForecastOptions
from icestools.wording import plural


@dataclass(frozen=True, eq=False, kw_only=True)
class ManagementOptions:
    """The scenarios that were asked for. `grid` and `status_quo` are names; `interim` holds the shared targets."""

    scenarios: Sequence[Scenario]
    grid: Sequence[str]
    status_quo: str
    interim: Mapping[int, tuple[Target, ...]]

    @property
    def names(self) -> list[str]:
        """The names of the scenarios, in order."""
        return [scenario.name for scenario in self.scenarios]


def interim_targets(years: range, given: Mapping[int, str] | str) -> dict[int, str]:
    """The target of each year before the advice year. One that `given` leaves out is fished at the status quo."""
    interim_years = years[:-2]
    if isinstance(given, str):
        return dict.fromkeys(interim_years, given)
    outside = given.keys() - set(interim_years)
    if outside:
        raise InputError(
            f"interim: expected years before the advice year ({span(interim_years)}), found {span(outside)}.\n"
            "Correct the setting, or raise years."
        )
    return {year: given.get(year, STATUS_QUO) for year in interim_years}


def management_options(inputs: Prediction, years: range, options: ForecastOptions) -> ManagementOptions:
    """The grid, then the extra targets, then the named scenarios, each with the interim targets that it lacks.

    A scenario of the grid is named after its multiplier. If the grid lacks 1, a status quo scenario is added.
    """
    advice_year = years[-2]
    interim = interim_targets(years, options.interim)
    fleet_names = [fleet.name for fleet in inputs.fleets]

    @cache
    def parsed(text: str) -> tuple[Target, ...]:
        targets = parse_targets(text, fleet_names, options.points)
        if options.advice and options.advice.target_ssb == "advice":
            # A risk is about the SSB that the advice table shows.
            return tuple(target if target.risk is None else replace(target, kind="ssb") for target in targets)
        return targets

    def scenario(name: str, texts: Mapping[int, str]) -> Scenario:
        _check_years(name, texts, years)
        by_year = {**interim, advice_year: STATUS_QUO, **texts}
        return Scenario(name, {year: parsed(text) for year, text in by_year.items()})

    moved = f"{options.grid_fleets}:" if options.grid_fleets else ""
    grid = [
        scenario(f"{multiplier:.12g}", {advice_year: f"{moved}fmult={float(multiplier)!r}"})
        for multiplier in options.multipliers
    ]
    extra_targets = [" ".join(text.split()) for text in options.extra_targets]
    if 1 in options.multipliers:
        status_quo = "1"
    else:
        status_quo = STATUS_QUO
        extra_targets.append(STATUS_QUO)
    extra = [scenario(text, {advice_year: text}) for text in dict.fromkeys(extra_targets)]
    named = [scenario(name, texts) for name, texts in options.named_scenarios]
    _warn_of_no_target(options.named_scenarios, advice_year)
    scenarios = grid + extra + named
    require_distinct(scenarios)
    return ManagementOptions(
        scenarios=scenarios,
        grid=[option.name for option in grid],
        status_quo=status_quo,
        interim={year: parsed(text) for year, text in interim.items()},
    )


def _check_years(name: str, targets: Mapping[int, str], years: range) -> None:
    outside = targets.keys() - set(years)
    if outside:
        raise InputError(
            f"Scenario {name!r}: expected targets for {span(years)}, found one for {span(outside)}.\n"
            "Correct the year, or raise years."
        )


def _warn_of_no_target(named: Sequence[tuple[str, Mapping[int, str]]], advice_year: int) -> None:
    lacking = [repr(name) for name, targets in named if advice_year not in targets]
    if lacking:
        warn(
            f"{plural('Scenario', len(lacking))} {', '.join(lacking)}: there is no target for the advice year "
            f"{advice_year}, so {STATUS_QUO} is used."
        )
