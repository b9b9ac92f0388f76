"""The scenarios of a medium-term projection, from the targets as users write them."""

from collections.abc import Mapping

from icestools.commands.mtp import settings as s_mtp
from icestools.core.targets import Scenario
from icestools.runs.figures import label_text
from icestools.settings.model import Settings
from icestools.simulation.planning import Planner


def planned_scenarios(planner: Planner, settings: Settings, has_search: bool) -> tuple[list[Scenario], list[str]]:
    """The scenarios that the settings ask for, and sentences on them."""
    scenarios = [planner.scenario(label_text(f), f"fbar={f!r}") for f in settings.get(s_mtp.F_LEVELS) or ()]
    scenarios += [planner.scenario(text, text) for text in dict.fromkeys(settings.get(s_mtp.OPTION) or ())]
    scenarios += [planner.scenario(name, targets) for name, targets in settings.get(s_mtp.SCENARIO) or ()]
    has_others = bool(scenarios) or has_search

    interim = planner.interim
    changes: Mapping[int, str] = {}
    if settings.is_given(s_mtp.TARGET) or not has_others:
        target = settings[s_mtp.TARGET]
        name = target if isinstance(target, str) else "target"
        scenarios.insert(0, planner.scenario(name if has_others else "", target))
        changes = planner.changes(target)
        if changes and not has_others:
            # The only scenario may replace interim targets, which then hold nowhere.
            interim = {year: text for year, text in interim.items() if year < min(changes)}

    assumptions = [f"Interim year {year}: {text}." for year, text in interim.items()]
    assumptions += [f"From {year}: {text}." for year, text in sorted(changes.items())]
    if settings.is_given(s_mtp.F_LEVELS):
        assumptions.append("A scenario that is named with a number has that Fbar after the interim.")
    if len(planner.fleets) > 1:
        assumptions.append(
            f"A target that names no fleet moves {planner.fleets[0]}; the others stay at a multiplier of 1."
        )
    return scenarios, assumptions
