"""The scenarios of a medium-term projection, from its settings."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from icestools.commands.mtp import settings as s_mtp
from icestools.core.arrays import span
from icestools.core.targets import Scenario, Target, parse_targets
from icestools.errors import InputError
from icestools.runs.figures import label_text
from icestools.settings.model import Settings


@dataclass(frozen=True, eq=False)
class Planner:
    years: range
    fleets: Sequence[str]
    points: Mapping[str, float]
    interim: Mapping[int, str]

    @property
    def managed(self) -> range:
        """The years after the interim ones."""
        return self.years[len(self.interim) :]

    def targets(self, text: str) -> tuple[Target, ...]:
        targets = parse_targets(text, self.fleets, self.points)
        if any(target.kind.startswith("ssb") for target in targets):
            raise InputError(
                f"Target {text!r}: expected an F or a catch, found an SSB.\nTo aim at an SSB, use --rebuild-year."
            )
        whole = [target for target in targets if not target.fleets and target.kind != "fmult"]
        if whole and any(target.is_quota and target.fleets for target in targets):
            raise InputError(
                f"Target {text!r}: a target for the whole fishery cannot stand beside one fleet's quota.\n"
                "Name the fleet of each target."
            )
        return targets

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
        current, plan = "", {}
        for year in self.years:
            current = texts.get(year, current)
            plan[year] = self.targets(current or self.interim.get(year) or s_mtp.TARGET.default)
        return Scenario(name, plan)

    def scenarios(self, settings: Settings, has_search: bool) -> tuple[list[Scenario], list[str]]:
        """The scenarios that the settings ask for, and sentences on them."""
        found = [self.scenario(label_text(f), f"fbar={f!r}") for f in settings.get(s_mtp.F_LEVELS) or ()]
        found += [self.scenario(text, text) for text in dict.fromkeys(settings.get(s_mtp.OPTION) or ())]
        found += [self.scenario(name, targets) for name, targets in settings.get(s_mtp.SCENARIO) or ()]
        said = [f"Interim year {year}: {text}." for year, text in self.interim.items()]
        if settings.is_given(s_mtp.TARGET) or not (found or has_search):
            target = settings[s_mtp.TARGET]
            name = target if isinstance(target, str) else "target"
            found.insert(0, self.scenario(name if found or has_search else "", target))
            by_year = dict.fromkeys(self.managed[:1], target) if isinstance(target, str) else target
            if len(found) == 1 and not has_search:
                said = said[: min(by_year, default=self.years.stop) - self.years.start]
            if self.managed and min(by_year, default=self.years.stop) > self.managed.start:
                by_year = {self.managed.start: s_mtp.TARGET.default, **by_year}
            said += [f"From {year}: {text}." for year, text in sorted(by_year.items())]
        if settings.is_given(s_mtp.F_LEVELS):
            said.append("A scenario that is named with a number has that Fbar after the interim.")
        if len(self.fleets) > 1:
            said.append(f"A target that names no fleet moves {self.fleets[0]}; the others stay at a multiplier of 1.")
        return found, said
