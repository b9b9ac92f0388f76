"""The rules to compare, from the [hcr] settings.

Only the settings that have an effect are read, so that the run can warn of the others.
"""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from icestools.commands.base import Run
from icestools.commands.hcr import settings as s_hcr
from icestools.commands.loading.prediction import ForecastData
from icestools.errors import InputError, percent_warning, warn
from icestools.settings.model import Setting, Settings
from icestools.simulation.management.candidates import F_RULES, SLOPING_RULES, RuleOptions


class RuleSettings(NamedTuple):
    """The arguments of `candidates.rule_grid`."""

    options: RuleOptions
    target_fs: tuple[float | None, ...]
    triggers: tuple[float, ...]


def load_rules(run: Run, data: ForecastData, years: range, points: Mapping[str, float]) -> RuleSettings:
    """The stock's reference `points` stand in for the settings that are not given."""
    settings = run.settings
    rule = settings[s_hcr.RULE]
    _default_to_point(settings, s_hcr.TARGET_F, points, "fmsy")
    _default_to_point(settings, s_hcr.TRIGGER, points, "btrigger")
    target_fs = settings[s_hcr.TARGET_F] if rule in F_RULES else (None,)
    triggers = settings[s_hcr.TRIGGER] if rule in SLOPING_RULES else settings.get(s_hcr.TRIGGER) or (0.0,)
    options = _limits(settings, data, points)
    _warn_of_slips(settings, options)
    return RuleSettings(_with_base_rule(options, run, years, points), target_fs, triggers)


def _default_to_point(settings: Settings, setting: Setting[Any], points: Mapping[str, float], key: str) -> None:
    if key in points:
        settings.derive(setting, points[key], key)


def _limits(settings: Settings, data: ForecastData, points: Mapping[str, float]) -> RuleOptions:
    """The options that every kind of rule has."""
    options = RuleOptions(
        rule=settings[s_hcr.RULE],
        tac=points.get("tac"),
        first_quota=settings.get(s_hcr.FIRST_QUOTA),
        max_increase=settings.get(s_hcr.MAX_INCREASE),
        max_decrease=settings.get(s_hcr.MAX_DECREASE),
        max_increase_tonnes=settings.get(s_hcr.MAX_INCREASE_TONNES),
        max_decrease_tonnes=settings.get(s_hcr.MAX_DECREASE_TONNES),
        low_recruits=settings.get(s_hcr.LOW_RECRUITS),
        max_tac=settings.get(s_hcr.MAX_TAC),
        min_f=settings.get(s_hcr.MIN_F),
        cap_f=settings.get(s_hcr.CAP_F),
        max_f=settings[s_hcr.MAX_F],
        banking=settings[s_hcr.BANKING],
        advice_interval=settings[s_hcr.ADVICE_INTERVAL],
    )
    if options.has_change_limits:
        options = replace(options, limit_when=settings[s_hcr.LIMIT_WHEN])
    if options.low_recruits is not None:
        options = replace(
            options,
            low_years=settings[s_hcr.LOW_YEARS],
            low_factor=settings[s_hcr.LOW_FACTOR],
            past_recruits=data.history.recruits_before(data.inputs.first_year) if data.history else [],
        )
    if options.banking:
        options = replace(options, banking_scheme=settings[s_hcr.BANKING_SCHEME])
    return options


def _with_base_rule(options: RuleOptions, run: Run, years: range, points: Mapping[str, float]) -> RuleOptions:
    """With the options of the kind of rule that was chosen."""
    settings = run.settings
    if options.rule == "python":
        if "rule" not in run.delivery.functions:
            raise InputError(
                'rule = "python" needs the function itself, which no file or log holds.\n'
                "Call icestools.hcr(INPUT, rule=my_function) from Python."
            )
        return replace(options, rule=run.delivery.functions["rule"])
    if options.rule == "escapement":
        _default_to_point(settings, s_hcr.ESCAPEMENT, points, "bpa")
        return replace(options, escapement=settings[s_hcr.ESCAPEMENT])
    if options.rule == "constant_catch":
        _default_to_point(settings, s_hcr.CATCH, points, "tac")
        return replace(options, catch=_quotas(settings[s_hcr.CATCH], first_year=years[1]))
    if options.rule == "hockey":
        options = replace(options, closure_ssb=settings[s_hcr.CLOSURE_SSB], floor_f=settings[s_hcr.FLOOR_F])
    return replace(options, lookahead=settings[s_hcr.LOOKAHEAD])


def _quotas(given: float | dict[int, float], first_year: int) -> dict[int, float]:
    quotas = given if isinstance(given, dict) else {first_year: given}
    if not any(year <= first_year for year in quotas):
        raise InputError(f"catch: expected a quota for {first_year}, found none.\nStart the table with that year.")
    return quotas


def _warn_of_slips(settings: Settings, options: RuleOptions) -> None:
    """Settings that are valid, but most likely do something else than was meant."""
    under_trigger = []
    if options.has_change_limits and options.limit_when != "always":
        under_trigger.append("the change limits")
    if options.min_f is not None:
        under_trigger.append("min_f")
    if options.banking:
        under_trigger.append("banking")
    if under_trigger and settings.get(s_hcr.TRIGGER) is None:
        warn(
            f"Neither trigger nor btrigger is set, so there is no SSB at which {' or '.join(under_trigger)} would "
            "stop. Give --trigger."
        )
    if not under_trigger and options.rule not in SLOPING_RULES and settings.is_given(s_hcr.TRIGGER):
        warn("The trigger changes no quota: under this rule it governs only change limits, min_f and banking.")
    warn_of_shares(settings, s_hcr.MAX_INCREASE, s_hcr.MAX_DECREASE, s_hcr.BANKING)
    density = settings.get(s_hcr.DENSITY)
    if options.rule == "escapement" and density:
        warn(
            "The manager knows the density effects of the quota year only, so the SSB left for the year after "
            "can lie off the escapement even without errors. Compare them."
        )


def warn_of_shares(settings: Settings, *percentages: Setting[float]) -> None:
    """Warn of each percentage that looks like a share."""
    for setting in percentages:
        warning = percent_warning(setting.key, settings.get(setting) or 0)
        if warning:
            warn(warning)
