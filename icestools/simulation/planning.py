"""Which target holds in which year of a medium-term projection."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from icestools.core.arrays import span
from icestools.core.targets import Scenario, Target, parse_targets
from icestools.errors import InputError

DEFAULT_TARGET = "fmult=1"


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
        if not texts and isinstance(given, str) and given != DEFAULT_TARGET:
            raise InputError(
                f"Target {given!r}: expected a year after the interim ({span(self.interim)}), found none.\nRaise years."
            )
        latest = ""
        targets = {}
        for year in self.years:
            latest = texts.get(year, latest)
            targets[year] = self._targets(latest or self.interim.get(year) or DEFAULT_TARGET)
        return Scenario(name, targets)

    def changes(self, target: str | Mapping[int, str]) -> Mapping[int, str]:
        """The years from which a new target holds, with the default for any between the interim and the first."""
        if isinstance(target, str):
            return {self.managed.start: target} if self.managed else {}
        if self.managed and all(year > self.managed.start for year in target):
            return {self.managed.start: DEFAULT_TARGET, **target}
        return target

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
