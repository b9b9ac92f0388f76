"""Yield and SSB against F, for the forecast and per recruit."""

import numpy as np

from icestools.core.arrays import Array
from icestools.report.chart import Chart, Line, Mark, Panel, Points
from icestools.report.views.history import f_levels, ssb_levels, unit_for
from icestools.runs.result import Result


def _f_label(result: Result) -> str:
    return f"Fbar {result.about['fbar']} (per year)"


def _yield_lines(f: Array, landings: Array, discards: Array) -> list[Mark]:
    if not np.nansum(discards):
        return [Line(f, landings)]
    return [Line(f, landings, "Landings"), Line(f, discards, "Discards"), Line(f, landings + discards, "Total catch")]


def forecast_chart(result: Result) -> Chart:
    year, final = result.about["years"][-2:]
    grid = sorted(result.about["grid"], key=lambda name: result.figures.value("f", scenario=name, year=year))
    f, landings, discards = (result.figures.array(q, scenario=grid, year=year) for q in ("f", "landings", "discards"))
    ssb = result.figures.array("ssb", scenario=grid, year=final)
    (per_catch, catch_unit), (per_ssb, ssb_unit) = unit_for(landings + discards), unit_for(ssb)
    catches = [*_yield_lines(f, landings / per_catch, discards / per_catch), *f_levels(result, vertical=True)]
    stock = [Line(f, ssb / per_ssb), *ssb_levels(result, per_ssb)]
    panels = [
        Panel(f"Yield in {year}", _f_label(result), f"Yield ({catch_unit})", catches),
        Panel(f"SSB in {final}", _f_label(result), f"SSB ({ssb_unit})", stock),
    ]
    return Chart("forecast", f"Yield in {year} and SSB in {final} against F in {year}", panels)


def per_recruit_chart(result: Result) -> Chart:
    about, array = result.about, result.figures.array
    quantities = ("f", "landings", "discards", "ssb", "tsb")
    curve = about.get("curve") or {q: array(q, scenario=about["scenarios"]) for q in quantities}
    order = np.argsort(np.array(curve["f"], dtype=float))
    f, landings, discards, ssb, tsb = (np.array(curve[q], dtype=float)[order] for q in quantities)

    def points(quantity: str, *names: str) -> list[Mark]:
        shown = [name for name in names if result.figures.value("f", scenario=name) <= np.nanmax(f)]
        return [Points(array("f", scenario=shown), array(quantity, scenario=shown), "", 0, shown)] if shown else []

    yields = [*_yield_lines(f, landings, discards), *points("landings", "F0.1", "Fmax")]
    stock = [Line(f, ssb, "SSB"), Line(f, tsb, "Total biomass"), *points("ssb", "F35%SPR", "Fmed", "Fhigh")]
    panels = [
        Panel("Yield per recruit", _f_label(result), "Yield per recruit (kg)", yields),
        Panel("Biomass per recruit", _f_label(result), "Biomass per recruit (kg)", stock),
    ]
    return Chart("per_recruit", "Yield and biomass per recruit against F", panels)
