"""Yield and SSB against F."""

from icestools.commands.stf.description import StfDescription
from icestools.core.arrays import Array
from icestools.report.chart import Chart, Line, Panel
from icestools.report.descriptions import RunData
from icestools.report.views.fishery import f_label, yield_lines
from icestools.report.views.history import f_levels, ssb_levels, unit_for


def forecast_chart(result: RunData[StfDescription]) -> Chart:
    description = result.description
    year, final = description.advice_year, description.final_year
    grid = sorted(description.grid, key=lambda name: result.figures.value("f", scenario=name, year=year))

    def along_grid(quantity: str, year: int) -> Array:
        return result.figures.array(quantity, scenario=grid, year=year)

    f, ssb = along_grid("f", year), along_grid("ssb", final)
    catch_divisor, catch_unit = unit_for(along_grid("catch", year))
    ssb_divisor, ssb_unit = unit_for(ssb)
    yields = yield_lines(f, along_grid("landings", year) / catch_divisor, along_grid("discards", year) / catch_divisor)
    yield_panel = Panel(
        title=f"Yield in {year}",
        x_label=f_label(description.prediction),
        y_label=f"Yield ({catch_unit})",
        marks=[*yields, *f_levels(description.stock, vertical=True)],
    )
    ssb_panel = Panel(
        title=f"SSB in {final}",
        x_label=f_label(description.prediction),
        y_label=f"SSB ({ssb_unit})",
        marks=[Line(f, ssb / ssb_divisor), *ssb_levels(description.stock, ssb_divisor)],
    )
    return Chart("forecast", f"Yield in {year} and SSB in {final} against F in {year}", [yield_panel, ssb_panel])
