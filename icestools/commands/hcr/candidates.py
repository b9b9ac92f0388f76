"""The rules to compare, from the [hcr] settings."""

from collections.abc import Mapping
from itertools import product
from typing import Any

import numpy as np

from icestools.commands.base import Run
from icestools.commands.hcr import settings as s
from icestools.commands.hcr.evaluation import MOST_RULES, Candidate
from icestools.commands.loading.prediction import ForecastData
from icestools.core import limits
from icestools.errors import InputError, percent_warning, warn
from icestools.runs.figures import label_text
from icestools.settings.model import Setting, Settings
from icestools.simulation.management import base_rules as b
from icestools.simulation.management import stages as r
from icestools.simulation.management.rules import Rule

_F_RULES = ("ices", "hockey", "constant_f")
_SWINGING = ("alternate", "random")
_WHEN = {
    "always": "always",
    "above": "unless SSB is below the trigger",
    "stays_above": "unless SSB is below the trigger, or was last year",
    "forecast_above": "unless SSB is below the trigger now or in the forecast",
}


def candidates(
    run: Run, loaded: ForecastData, years: range, points: Mapping[str, float]
) -> tuple[list[Candidate], list[str]]:
    """One rule, or a grid over target F and trigger; and sentences that say what they do."""
    settings, kind = run.settings, run.settings[s.RULE]
    _from_point(settings, s.TARGET_F, points, "fmsy")
    _from_point(settings, s.TRIGGER, points, "btrigger")
    levels = settings[s.TARGET_F] if kind in _F_RULES else (None,)
    triggers = settings[s.TRIGGER] if kind in ("ices", "hockey") else settings.get(s.TRIGGER) or (0.0,)
    limits.require_within(len(levels) * len(triggers), MOST_RULES, "rules")
    if not (levels and triggers):
        raise InputError("Expected at least one target_f and one trigger, found none.\nGive a value or a grid.")
    _warn_of_slips(settings, kind)
    found, said = [], list[str]()
    for level, trigger in product(levels, triggers):
        said = []
        base = _base(run, level or 0.0, trigger, years, points, said)
        rule = Rule(
            base=base,
            stages=_stages(settings, loaded, trigger, said),
            first_quota=points.get("tac", np.nan),
            interval=settings[s.ADVICE_INTERVAL],
            flexibility=settings[s.BANKING] / 100,
            scheme=settings[s.BANKING_SCHEME] if settings[s.BANKING] else "",
            trigger=0.0 if kind in ("ices", "hockey") else trigger,
        )
        parts = [label_text(level)] * (len(levels) > 1) + [label_text(trigger)] * (len(triggers) > 1)
        found.append(Candidate(" / ".join(parts), rule, level, trigger))
    named = [
        f"{name} {values[0]:.10g}"
        for name, values in (("target F", levels), ("trigger", triggers))
        if len(values) == 1 and values[0]
    ]
    grid = [name for name, values in (("target F", levels), ("trigger", triggers)) if len(values) > 1]
    said.insert(1, _sentence("; ".join([*named, *([f"the rules are named by {' / '.join(grid)}"] if grid else [])])))
    if _has_limits(settings) and "tac" not in points:
        said.append(f"No tac is set, so the quota of {years[1]} is free of the limits.")
    if rule.interval > 1:
        said.append(f"A new quota is set every {rule.interval} years.")
    if rule.flexibility:
        said.append(
            f"{settings[s.BANKING]:g}% of the quota is banked or borrowed ({rule.scheme})"
            + (", except below the trigger." if trigger else ".")
            + " The catch then swings, and its median lies on one side: compare the means." * (rule.scheme in _SWINGING)
        )
    run.about["swings"] = rule.scheme in _SWINGING
    return found, [sentence for sentence in said if sentence]


def _warn_of_slips(settings: Settings, kind: str) -> None:
    """Settings that are valid, but most likely do something else than was meant."""
    governed = {
        "the change limits": _has_limits(settings) and settings[s.LIMIT_WHEN] != "always",
        "min_f": settings.get(s.MIN_F) is not None,
        "banking": settings[s.BANKING] > 0,
    }
    needs = " or ".join(name for name, applies in governed.items() if applies)
    if needs and settings.get(s.TRIGGER) is None:
        warn(f"Neither trigger nor btrigger is set, so there is no SSB at which {needs} would stop. Give --trigger.")
    if not needs and kind not in ("ices", "hockey") and settings.is_given(s.TRIGGER):
        warn("The trigger changes no quota: under this rule it governs only change limits, min_f and banking.")
    warn_of_shares(settings, s.MAX_INCREASE, s.MAX_DECREASE, s.BANKING)
    if kind == "escapement" and bool(settings.get(s.DENSITY)):
        warn(
            "The manager knows the density effects of the quota year only, so the SSB left for the year after "
            "can lie off the escapement even without errors. Compare them."
        )


def warn_of_shares(settings: Settings, *percentages: Setting[float]) -> None:
    for setting in percentages:
        if doubt := percent_warning(setting.key, settings.get(setting) or 0):
            warn(doubt)


def _sentence(text: str) -> str:
    return f"{text[:1].upper()}{text[1:]}." if text else ""


def _from_point(settings: Settings, setting: Setting[Any], points: Mapping[str, float], key: str) -> None:
    if key in points:
        settings.derive(setting, points[key], key)


def _base(
    run: Run, level: float, trigger: float, years: range, points: Mapping[str, float], said: list[str]
) -> b.BaseRule:
    settings, kind = run.settings, run.settings[s.RULE]
    if kind == "python":
        if "rule" not in run.delivery.functions:
            raise InputError(
                'rule = "python" needs the function itself, which no file or log holds.\n'
                "Call icestools.hcr(INPUT, rule=my_function) from Python."
            )
        said.append(f"Rule: the Python function {getattr(run.delivery.functions['rule'], '__name__', 'given')}.")
        return b.PythonRule(run.delivery.functions["rule"], trigger)
    if kind == "escapement":
        _from_point(settings, s.ESCAPEMENT, points, "bpa")
        said.append(f"Rule: take what leaves an SSB of {settings[s.ESCAPEMENT]:.10g} t for the year after.")
        cap = settings.get(s.CAP_F)
        return b.Escapement(ssb=settings[s.ESCAPEMENT], cap_f=settings[s.MAX_F] if cap is None else cap)
    if kind == "constant_catch":
        _from_point(settings, s.CATCH, points, "tac")
        given = settings[s.CATCH]
        quotas = given if isinstance(given, dict) else {years[1]: given}
        if min(quotas, default=years.stop) > years[1]:
            raise InputError(f"catch: expected a quota for {years[1]}, found none.\nStart the table with that year.")
        said.append(f"Rule: a quota of {', '.join(f'{quotas[year]:.10g} t from {year}' for year in sorted(quotas))}.")
        return b.CatchRule(quotas)
    closure, floor, text = 0.0, 0.0, "the ICES advice rule, F = target x min(1, SSB / trigger)"
    if kind == "constant_f":
        trigger, floor, text = 0.0, level, "the target F at any SSB"
    elif kind == "hockey":
        closure, floor = settings[s.CLOSURE_SSB], settings[s.FLOOR_F]
        text = f"the target F from the trigger up, falling in a line to {floor:g} at {closure:.10g} t"
        if closure > trigger or floor > level:
            raise InputError(
                f"Expected closure_ssb and floor_f at or below the trigger ({trigger:g}) and the target F ({level:g}), "
                f"found {closure:g} and {floor:g}.\nCorrect them."
            )
    ahead = settings[s.LOOKAHEAD]
    said.append(f"Rule: {text}{f'; the quota is the mean catch of {ahead} years at that F' * (ahead > 1)}.")
    return b.FRule(
        target_f=level,
        trigger=trigger,
        closure_ssb=closure,
        floor_f=floor,
        lookahead=ahead or int(_has_limits(settings) and settings[s.LIMIT_WHEN] == "forecast_above"),
    )


_LIMITS = (s.MAX_INCREASE, s.MAX_DECREASE, s.MAX_INCREASE_TONNES, s.MAX_DECREASE_TONNES)


def _has_limits(settings: Settings) -> bool:
    return any(settings.get(setting) is not None for setting in _LIMITS)


def _stages(settings: Settings, loaded: ForecastData, trigger: float, said: list[str]) -> tuple[r.Stage, ...]:
    stages: list[r.Stage] = []
    if _has_limits(settings):
        given = [settings.get(setting) for setting in _LIMITS]
        up, down, up_tonnes, down_tonnes = (np.inf if value is None else value for value in given)
        when = settings[s.LIMIT_WHEN]
        stages.append(
            r.ChangeLimit(
                trigger=trigger,
                when=when,
                increase=up / 100,
                decrease=min(down / 100, 1),
                increase_tonnes=up_tonnes,
                decrease_tonnes=down_tonnes,
                free_after_closure=True,
            )
        )
        forms = ("+{:g}%", "-{:g}%", "+{:.10g} t", "-{:.10g} t")
        sizes = ", ".join(form.format(value) for form, value in zip(forms, given, strict=True) if value is not None)
        step = "a year" if settings[s.ADVICE_INTERVAL] == 1 else "from one advice to the next"
        condition = _WHEN[when if trigger else "always"]
        said.append(f"The quota changes by at most {sizes} {step}, {condition}; it is free after a closure.")
    if (threshold := settings.get(s.LOW_RECRUITS)) is not None:
        count, factor = settings[s.LOW_YEARS], settings[s.LOW_FACTOR]
        past = (
            loaded.history.series["recruitment"][: max(loaded.inputs.first_year - loaded.history.years.start, 0)]
            if loaded.history
            else np.zeros(0)
        )
        stages.append(
            r.PoorRecruitment(
                threshold=threshold, years=count, factor=factor, earlier=tuple(past[past > 0][-count:].tolist())
            )
        )
        said.append(f"F is multiplied by {factor:g} when the last {count} recruitments average below {threshold:.10g}.")
    for setting, stage, text in (
        (s.MAX_TAC, r.MaxTac, "The quota is at most {:.10g} t."),
        (s.MIN_F, r.MinF, ("Above the trigger the" if trigger else "The") + " intended F is at least {:g}."),
        (s.CAP_F, r.CapF, "The intended F is at most {:g}."),
    ):
        if (value := settings.get(setting)) is not None:
            stages.append(stage(value))
            said.append(text.format(value))
    lowest, highest = settings.get(s.MIN_F), settings.get(s.CAP_F)
    if lowest is not None and highest is not None and lowest > highest:
        warn(f"min_f ({lowest:g}) is above cap_f ({highest:g}), which comes last and so overrules it.")
    return tuple(stages)
