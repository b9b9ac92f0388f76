"""The scenarios of a medium-term projection, from the targets as users write them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from icestools.commands.mtp import settings as s_mtp
from icestools.core.arrays import span
from icestools.core.targets import Scenario, Target, parse_targets
from icestools.errors import InputError
from icestools.runs.figures import label_text
from icestools.settings.model import Settings


@dataclass(frozen=True, eq=False, kw_only=True)
class Planner:
    """What a written target is read against: the years, the fleets' names, the named values and the interim targets."""

    years: range
    fleets: Sequence[str]
    points: Mapping[str, float]
    interim: Mapping[int, str]

    @property
    def managed(self) -> range:
        """The years after the interim ones."""
        return self.years[len(self.interim) :]

    def scenario(self, name: str, given: str | Mapping[int, str]) -> Scenario:
        """Each given target holds until the next. Before the first, the interim targets hold, and then the default."""
        texts = dict.fromkeys(self.managed, given) if isinstance(given, str) else given
        if outside := texts.keys() - set(self.years):
            raise InputError(
                f"Scenario {name!r}: expected targets for {span(self.years)}, found one for {span(outside)}.\n"
                "Correct the year, or raise years."
            )
        if not texts and isinstance(given, str) and given != s_mtp.TARGET.default:
            raise InputError(
                f"Target {given!r}: expected a year after the interim ({span(self.interim)}), found none.\nRaise years."
            )
        latest = ""
        targets = {}
        for year in self.years:
            latest = texts.get(year, latest)
            targets[year] = self._targets(latest or self.interim.get(year) or s_mtp.TARGET.default)
        return Scenario(name, targets)

    def _targets(self, text: str) -> tuple[Target, ...]:
        targets = parse_targets(text, self.fleets, self.points)
        if any(target.kind.startswith("ssb") for target in targets):
            raise InputError(
                f"Target {text!r}: expected an F or a catch, found an SSB.\nTo aim at an SSB, use --rebuild-year."
            )
        for_whole_fishery = any(not target.fleets and target.kind != "fmult" for target in targets)
        if for_whole_fishery and any(target.is_quota and target.fleets for target in targets):
            raise InputError(
                f"Target {text!r}: a target for the whole fishery cannot stand beside one fleet's quota.\n"
                "Name the fleet of each target."
            )
        return targets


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
        changes = _target_changes(planner, target)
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


def _target_changes(planner: Planner, target: str | Mapping[int, str]) -> Mapping[int, str]:
    """The years from which a new target holds, with the default for any years between the interim and the first."""
    if isinstance(target, str):
        return {planner.managed.start: target} if planner.managed else {}
    if planner.managed and all(year > planner.managed.start for year in target):
        return {planner.managed.start: s_mtp.TARGET.default, **target}
    return target
