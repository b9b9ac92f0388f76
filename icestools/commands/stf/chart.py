"""Yield and SSB against F."""

from icestools.report.chart import Chart, Line, Panel
from icestools.report.descriptions import Description, RunData
from icestools.report.views.fishery import f_label, yield_lines
from icestools.report.views.history import f_levels, ssb_levels, unit_for


def forecast_chart(result: RunData[Description]) -> Chart:
    year, final = result.about["years"][-2:]
    grid = sorted(result.about["grid"], key=lambda name: result.figures.value("f", scenario=name, year=year))
    f, landings, discards = (result.figures.array(q, scenario=grid, year=year) for q in ("f", "landings", "discards"))
    ssb = result.figures.array("ssb", scenario=grid, year=final)
    (per_catch, catch_unit), (per_ssb, ssb_unit) = unit_for(landings + discards), unit_for(ssb)
    catches = [*yield_lines(f, landings / per_catch, discards / per_catch), *f_levels(result.stock, vertical=True)]
    stock = [Line(f, ssb / per_ssb), *ssb_levels(result.stock, per_ssb)]
    panels = [
        Panel(f"Yield in {year}", f_label(result.prediction), f"Yield ({catch_unit})", catches),
        Panel(f"SSB in {final}", f_label(result.prediction), f"SSB ({ssb_unit})", stock),
    ]
    return Chart("forecast", f"Yield in {year} and SSB in {final} against F in {year}", panels)
