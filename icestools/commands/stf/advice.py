"""The advice rows of a forecast, and what their tables need."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from icestools.commands.base import Run
from icestools.commands.shared import record
from icestools.commands.stf import settings as s_stf
from icestools.commands.stf.scenarios import Plan
from icestools.core.arrays import Array, ratio
from icestools.core.prediction import Prediction
from icestools.core.targets import Scenario
from icestools.errors import InputError, warn
from icestools.forecast.advice import MSY_APPROACH, Advice, Row, spawns_in_autumn
from icestools.forecast.short_term import Forecast
from icestools.settings import forecast as s_forecast
from icestools.settings import stock as s_stock
from icestools.settings.model import Settings


def with_advice(plan: Plan, inputs: Prediction, years: range, settings: Settings) -> tuple[Plan, list[Row]]:
    """The plan with a scenario for each standard row, if there is anything to advise on."""
    points = s_stock.reference_points(settings)
    if not points or not settings[s_stf.ADVICE_TABLES]:
        return plan, []
    ssb_years = (_rule_year(inputs, years, settings), _ssb_year(inputs, years, settings))
    advice = Advice(inputs, years, plan.interim, points, *ssb_years, settings[s_forecast.MAX_F])
    changes = settings[s_stf.TAC_CHANGES] if "tac" in points else ()
    rows = advice.rows(changes, settings[s_stf.BASIS] == "range")
    for row in rows:
        if row.name == MSY_APPROACH and row.note:
            warn(f"{row.text}. {row.note}")
    rows = [replace(row, name=f"{row.name} (standard)") if row.name in plan.names else row for row in rows]
    added = [Scenario(row.name, {**plan.interim, years[-2]: (row.target,)}) for row in rows]
    said = [f"The MSY rule uses the SSB of {advice.rule_year}."] * ("fmsy" in points and "btrigger" in points)
    return replace(plan, scenarios=plan.scenarios + added, assumptions=plan.assumptions + said), rows


def _rule_year(inputs: Prediction, years: range, settings: Settings) -> int:
    choice, has_interim = settings[s_stf.RULE_SSB], len(years) > 2
    if choice == "interim" and not has_interim:
        raise InputError("rule_ssb: expected an interim year, but the forecast has none.\nRaise years to 3.")
    earlier = choice == "interim" or (choice == "auto" and has_interim and spawns_in_autumn(inputs))
    return years[-2] - earlier


def _ssb_year(inputs: Prediction, years: range, settings: Settings) -> int:
    if settings[s_stf.TARGET_SSB] == "final":
        return years[-1]
    if len(years) < 3 or not inputs.rates(years[-2]).pf.any():
        raise InputError(
            "target_ssb: expected an interim year and fishing before spawning, for the advice year's F to move its "
            'own SSB.\nUse target_ssb = "final".'
        )
    return years[-2]


def percent_change(new: Array, old: Array) -> Array:
    """In percent; not defined from 0. What is left of a solved target's last digits is no change."""
    change = 100 * (ratio(new, old) - 1)
    return np.where(np.abs(change) < 1e-7, 0.0, change)


def describe(
    run: Run, inputs: Prediction, result: Forecast, plan: Plan, rows: list[Row], interim: Mapping[int, str]
) -> None:
    settings, names, year = run.settings, plan.names, result.years[-2]
    points = s_stock.reference_points(settings)
    catch = (result.landings + result.discards)[-2].sum(axis=0)
    own_advice = {
        key: value
        for key, setting in (("fmsy_lower", s_stf.ADVICE_LOWER), ("fmsy_upper", s_stf.ADVICE_UPPER))
        if key in points and "advice" in points and (value := settings.get(setting)) is not None
    }
    point_of = {row.name: row.point for row in rows}
    ssb_year = _ssb_year(inputs, result.years, settings)
    t = result.years.index(ssb_year)
    changes = {"ssb_change": percent_change(result.ssb[t], result.ssb[t - 1])}
    if "tac" in points:
        changes["tac_change"] = percent_change(catch, np.array(points["tac"]))
    if "advice" in points:
        last = [own_advice.get(point_of.get(name, ""), points["advice"]) for name in names]
        changes["advice_change"] = percent_change(catch, np.array(last))
    for quantity, values in changes.items():
        run.figures.add(quantity, values, scenario=names, year=year)
    too_high = {
        names[miss.scenario]
        for miss in result.misses
        if miss.year == year and miss.target.kind.startswith("ssb") and miss.reached < miss.target.value
    }
    run.about["advice"] = {
        "rows": [
            {"name": r.name, "text": r.text, "basis": r.is_basis, "note": r.note, "blank": r.name in too_high}
            for r in rows
        ],
        "rounding": settings[s_stf.ROUNDING],
        "own_advice": own_advice,
        "ssb_year": ssb_year,
        "autumn": spawns_in_autumn(inputs),
        "interim": interim,
        "selection": inputs.basis.get("selection", "as given"),
        "recruits": {y: record.recruits_basis(inputs, y) for y in result.years},
    }
