"""The scenarios of a forecast, from its settings."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache

from icestools.commands.stf import settings as s_stf
from icestools.core.arrays import span
from icestools.core.prediction import Prediction
from icestools.core.targets import Scenario, Target, parse_targets, require_distinct
from icestools.errors import InputError, warn
from icestools.runs.figures import label_text
from icestools.settings import forecast as s_forecast
from icestools.settings import stock as s_stock
from icestools.settings.model import Settings


@dataclass(frozen=True, eq=False)
class Plan:
    """`grid` and `status_quo` are scenario names."""

    scenarios: list[Scenario]
    grid: list[str]
    status_quo: str
    interim: Mapping[int, tuple[Target, ...]]
    assumptions: list[str]

    @property
    def names(self) -> list[str]:
        return [scenario.name for scenario in self.scenarios]


def plan(inputs: Prediction, years: range, interim: Mapping[int, str], settings: Settings) -> Plan:
    advice_year = years[-2]
    fleets, points = [fleet.name for fleet in inputs.fleets], s_stock.reference_points(settings)

    @cache
    def parsed(text: str) -> tuple[Target, ...]:
        return parse_targets(text, fleets, points)

    def scenario(name: str, texts: Mapping[int, str]) -> Scenario:
        if outside := texts.keys() - set(years):
            raise InputError(
                f"Scenario {name!r}: expected targets for {span(years)}, found one for {span(outside)}.\n"
                "Correct the year, or raise years."
            )
        if advice_year not in texts:
            warn(f"Scenario {name!r} has no target for the advice year {advice_year}, so it gets fmult=1.")
        chosen = {**interim, advice_year: "fmult=1", **texts}
        return Scenario(name, {year: parsed(text) for year, text in chosen.items()})

    moved = settings.get(s_forecast.GRID_FLEETS)
    multipliers = settings[s_stf.MULTIPLIERS]
    prefix = f"{moved}:" if moved else ""
    found = [scenario(label_text(k), {advice_year: f"{prefix}fmult={k!r}"}) for k in multipliers]
    grid = [option.name for option in found]
    status_quo = "1" if 1 in multipliers else "fmult=1"
    options = [" ".join(text.split()) for text in settings.get(s_forecast.OPTION) or ()]
    for text in dict.fromkeys([*options, *([] if 1 in multipliers else [status_quo])]):
        found.append(scenario(text, {advice_year: text}))
    found += [scenario(*named) for named in settings.get(s_forecast.SCENARIO) or ()]
    require_distinct(found)
    before = {year: parsed(text) for year, text in interim.items()}
    return Plan(found, grid, status_quo, before, _assumptions(inputs, years, interim, moved))


def _assumptions(inputs: Prediction, years: range, interim: Mapping[int, str], moved: str | None) -> list[str]:
    said = [f"Interim year {year}: {text}." for year, text in interim.items()]
    first, *others = (fleet.name for fleet in inputs.fleets)
    if others:
        said.append(
            f"A target that names no fleet is about the whole fishery and moves {first}; {', '.join(others)} "
            f"stay{'s' * (len(others) == 1)} at a multiplier of 1." + (f" The grid moves {moved}." if moved else "")
        )
    if inputs.pf.any():
        said.append(f"SSB is at spawning time. In {years[-1]} F is as the year before, unless a scenario sets it.")
    return said
