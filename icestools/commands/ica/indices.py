"""The fleets and SSB indices of `ica`, and the settings that name them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeVar

from icestools.assessment.ica.result import STOCK_RECRUIT
from icestools.assessment.surveys import choose_surveys, place_of, with_distinct_names
from icestools.commands.ica import settings as s
from icestools.commands.ica.description import CATCH
from icestools.commands.loading.stock import choice_for_part
from icestools.commands.loading.surveys import own_surveys, survey_choice, timed_surveys
from icestools.core.ssb_index import SsbIndex
from icestools.core.stock import Stock, Survey
from icestools.errors import InputError, warn
from icestools.formats.ssb_indices import read_ssb_indices
from icestools.formats.stock_files import read_surveys
from icestools.formats.text.file import TextFile
from icestools.settings.model import Setting, Settings
from icestools.wording import listing

T = TypeVar("T")


@dataclass(frozen=True, eq=False, kw_only=True)
class Indices:
    """Indices of one `kind`: all that are `in_file`, by which they are numbered, and what is `used` of them."""

    kind: str
    in_file: tuple[Survey, ...]
    used: tuple[Survey, ...] = ()

    def named(self, setting: Setting[Any], label: str) -> Survey:
        """The index with this number or name, as its file has it."""
        try:
            return self.in_file[place_of(label, self.in_file)]
        except InputError:
            known = "; ".join(f"{number} {each.name}" for number, each in enumerate(self.in_file, 1))
            way_out = f"Choose from: {known}." if known else f"This run has no {self.kind}; leave the setting out."
            raise InputError(
                f"{setting.key}: expected the number or name of one {self.kind}, found {label!r}.\n{way_out}"
            ) from None

    def by_name(self, setting: Setting[Any], table: Mapping[str, T]) -> dict[str, T]:
        """A setting's table by the indices' names, without those that are not used."""
        by_name = {self.named(setting, label).name: value for label, value in table.items()}
        if len(by_name) < len(table):
            raise InputError(
                f"{setting.key}: expected each {self.kind} once, found one twice among {', '.join(table)}.\n"
                "Give it by its number or by its name, in the settings file and the flag alike."
            )
        used = [each.name for each in self.used]
        if idle := [name for name in by_name if name not in used]:
            warn(f"{setting.key} has no effect for what is not among the fleets: {listing(idle)}.")
        return {name: value for name, value in by_name.items() if name in used}

    def values(self, settings: Settings, setting: Setting[Any]) -> dict[str, Any]:
        """By name, a setting that is one value for all or a table. One value for no index is left unread."""
        if not self.used and not isinstance(settings.entries[setting.name].value, dict):
            return {}
        given = settings[setting]
        if isinstance(given, dict):
            return self.by_name(setting, given)
        return {each.name: given for each in self.used}


def load_fleets(stock: Stock, settings: Settings) -> Indices:
    """The fleets of the tuning file that the settings name, or else of the stock. There may be none."""
    choice = survey_choice(settings, s.FLEETS)
    if path := settings.get(s.FLEETS.tuning):
        found = read_surveys(path, choice_for_part(path, settings))
    elif settings.get(s.SSB_INDICES) and not choice.fleets:
        found = stock.surveys
    else:
        found = own_surveys(stock, settings)
    fleets = Indices(kind="tuning fleet", in_file=with_distinct_names(found, reserved=(CATCH, STOCK_RECRUIT)))

    for setting, labels in ((s.FLEETS.fleet_years, choice.fleet_years), (s.FLEETS.fleet_ages, choice.fleet_ages)):
        for label in labels:
            fleets.named(setting, label)
    chosen = fleets.in_file
    if choice.fleets is not None:
        chosen = tuple(fleets.named(s.FLEETS.fleets, label) for label in choice.fleets)
    by_age = _by_age(chosen)
    if not by_age:
        fleets.by_name(s.FLEETS.fleet_years, choice.fleet_years)
        fleets.by_name(s.FLEETS.fleet_ages, choice.fleet_ages)
        return fleets
    numbers = [str(fleets.in_file.index(each) + 1) for each in by_age]
    used = choose_surveys(timed_surveys(fleets.in_file, settings), replace(choice, fleets=numbers))
    return replace(fleets, used=tuple(used))


def _by_age(fleets: Sequence[Survey]) -> list[Survey]:
    """A tuning file does not say what biomass an index without ages measures."""
    if others := [each.name for each in fleets if each.catch.ages is None]:
        warn(f"ICA leaves out a fleet without ages: {listing(others)}. If it measures SSB, give it in ssb_indices.")
    return [each for each in fleets if each.catch.ages is not None]


def load_ssb_indices(settings: Settings) -> Indices:
    path = settings.get(s.SSB_INDICES)
    found = read_ssb_indices(TextFile.read(path)) if path else ()
    found = with_distinct_names(found, reserved=(CATCH, STOCK_RECRUIT))
    return Indices(kind="SSB index", in_file=found, used=found)


def warn_of_cut_plus_groups(fleets: Indices, fleet_plus: Sequence[str], plus_age: int) -> None:
    """An age that is fitted as a plus group does not get the fish that `fleet_ages` cuts off."""
    oldest_in_file = {fleet.name: fleet.catch.age_range[-1] for fleet in fleets.in_file}
    cut = []
    for fleet in fleets.used:
        oldest = fleet.catch.age_range[-1]
        if oldest < oldest_in_file[fleet.name] and (fleet.name in fleet_plus or oldest >= plus_age):
            cut.append(f"{fleet.name} at age {min(oldest, plus_age)}")
    if cut:
        warn(
            f"The index of {listing(cut)} is fitted to all fish of that age and older, but fleet_ages leaves its "
            "older ages out. Keep those ages, or end the fleet below the plus group and take it out of fleet_plus."
        )


def as_ssb_index(survey: Survey) -> SsbIndex:
    return SsbIndex(name=survey.name, source=survey.catch.source, years=survey.catch.years, values=survey.index[:, 0])


def require_an_index(stock: Stock, fleets: Indices, ssb: Indices) -> None:
    if not (fleets.used or ssb.used):
        raise InputError(
            f"{stock.source}: expected a tuning fleet by age or an SSB index, found neither.\n"
            "List a tuning file in the index, or give --tuning FILE or --ssb-indices FILE; check fleets if it is set."
        )
