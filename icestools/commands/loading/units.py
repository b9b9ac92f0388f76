"""Every setting that has a unit, and the check of what the user gave against the size of the stock."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from typing import Any

from icestools.core import scale
from icestools.core.scale import Figure, Scale
from icestools.core.targets import BIOMASS_POINTS, CATCH_POINTS, F_POINTS, parse_targets
from icestools.errors import InputError, percent_warning, warn
from icestools.forecast.stock_scale import StockScale
from icestools.formats.mfdp import Control
from icestools.settings import inputs as s_inputs
from icestools.settings.model import Settings


def _in(section: str, *keys: str) -> tuple[str, ...]:
    return tuple(f"{section}.{key}" for key in keys)


# By `Setting.name`. A command is checked on those that it declares. The fit itself checks sr.break.
SSB = (*_in("stock", *BIOMASS_POINTS), *_in("hcr", "trigger", "closure_ssb", "escapement"), "sag.bmgt")
CATCH = (
    *_in("stock", *CATCH_POINTS),
    *_in("stf", "advice_lower", "advice_upper"),
    *_in("hcr", "catch", "first_quota", "max_tac", "max_increase_tonnes", "max_decrease_tonnes"),
)
RECRUITS = (*_in("inputs", "recruits", "mean_recruits", "last_recruits"), "hcr.low_recruits")
FBAR = (*_in("stock", *F_POINTS), "mtp.f_levels", "sag.fmgt", *_in("hcr", "target_f", "floor_f", "cap_f", "min_f"))
MULTIPLIERS = ("stf.multipliers",)
SHARES = (
    *_in("hcr", "assessment_bias", "assessment_cv", "assessment_numbers_cv", "assessment_f_cv", "catch_error_cv"),
    *_in("hcr", "assessment_recruits_cv", "implementation_bias", "implementation_cv", "implementation_age_cv"),
    *_in("uncertainty", "numbers_cv", "recruit_cv", "known_recruits_cv"),
    *_in("uncertainty", "weight_cv", "m_cv", "maturity_cv", "selection_cv"),
)
PERCENTAGES = (*_in("stf", "tac_changes", "max_increase", "max_decrease"), "mtp.percentiles", "ypr.spr")
TARGETS = (*_in("stf", "interim", "option", "limited_option"), *_in("mtp", "target", "option"))
SCENARIOS = ("stf.scenario", "mtp.scenario")
# Those that are written as the value of a target, with its kind.
TARGET_VALUES = {"mtp.rebuild_ssb": "ssb", "mtp.pstar_f": "fbar"}


def warn_of_units(settings: Settings, stock: StockScale, control: Control | None = None) -> None:
    """For a command that projects a stock: one warning for each scale that some settings or targets do not fit."""
    figures = [
        *_figures(settings, SSB, stock.ssb),
        *_figures(settings, CATCH, stock.catch()),
        *_figures(settings, RECRUITS, stock.recruits),
        *_figures(settings, FBAR, stock.f),
        *_figures(settings, MULTIPLIERS, stock.multiplier()),
        *_figures(settings, SHARES, scale.SHARE),
    ]
    for age, number in (settings.get(s_inputs.NUMBERS) or {}).items():
        figures.append(Figure(f"numbers at age {age}", number, stock.numbers(age)))
    origin = stock.inputs.basis.get("recruits") or "the input"
    figures += [Figure(f"recruits of {origin}", number, stock.recruits) for number in stock.inputs.recruits.values()]

    # A point that is itself out of scale is named once, not again in each target that uses it.
    odd = {figure.name for figure in figures if not figure.scale.fits(figure.value)}
    points = dict(_given(settings, _in("stock", *BIOMASS_POINTS, *CATCH_POINTS, *F_POINTS)))
    points |= dict.fromkeys(odd & points.keys(), 0.0)
    fleets = [fleet.name for fleet in stock.inputs.fleets]
    for name, text in dict.fromkeys(_written_targets(settings, control)):
        # A target that cannot be read is refused where it is used.
        with suppress(InputError):
            for target in parse_targets(text, fleets, points):
                figures.append(Figure(f"{target.kind} in {name}", target.value, stock.of_target(target)))
    scale.check_all(figures)
    _warn_of_percentages(settings)


def warn_of_marked_points(settings: Settings, *, ssb: Scale, f: Scale) -> None:
    """For a command that only marks the reference points."""
    biomass_points = _figures(settings, _in("stock", *BIOMASS_POINTS), ssb)
    scale.check_all([*biomass_points, *_figures(settings, _in("stock", *F_POINTS), f)])
    _warn_of_percentages(settings)


def _given(settings: Settings, names: Iterable[str]) -> Iterator[tuple[str, Any]]:
    """Keys and values. Looking at a setting here does not count as using it."""
    for name in names:
        setting = settings.declared.get(name)
        if setting and settings.is_given(setting):
            yield setting.key, setting.kind.parse(settings.entries[name].value)


def _each(value: Any) -> Iterable[Any]:
    """The values of a table or a list, or the one value."""
    if isinstance(value, Mapping):
        return value.values()
    return value if isinstance(value, list | tuple) else [value]


def _figures(settings: Settings, names: Iterable[str], usual: Scale) -> list[Figure]:
    given = ((key, number) for key, value in _given(settings, names) for number in _each(value))
    return [Figure(key, number, usual) for key, number in given if not isinstance(number, str)]


def _written_targets(settings: Settings, control: Control | None) -> Iterator[tuple[str, str]]:
    """Where each target was given, and its text."""
    for key, value in _given(settings, TARGETS):
        yield from ((key, text) for text in _each(value))
    for _, scenarios in _given(settings, SCENARIOS):
        yield from ((f"scenario {name!r}", text) for name, by_year in scenarios for text in by_year.values())
    for name, kind in TARGET_VALUES.items():
        yield from ((key, f"{kind}={value}") for key, value in _given(settings, [name]))
    if control and not any(_given(settings, ["stf.interim"])):
        yield from ((f"the interim of {control.source}", text) for text in control.interim_targets())


def _warn_of_percentages(settings: Settings) -> None:
    """A list of percentages that are all below 1 holds shares."""
    for key, values in _given(settings, PERCENTAGES):
        largest = max(map(abs, _each(values)), default=0)
        if warning := percent_warning(key, largest):
            warn(warning)
