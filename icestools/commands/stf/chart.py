"""The charts of a forecast: yield and SSB against F, and the fans of a simulated one."""

from icestools.commands.stf.description import HIGH, LOW, StfDescription
from icestools.commands.stf.risks import simulation_count
from icestools.core.arrays import Array
from icestools.report.chart import Chart, Line, Panel
from icestools.report.descriptions import RunData
from icestools.report.views.axes import f_levels, ssb_levels, unit_for
from icestools.report.views.fishery import f_label, yield_lines
from icestools.report.views.standard_graphs import Fan, graphs_with_forecast, recent_graphs

# Against a history of more than twice as many years, the fans are too narrow to read.
_RECENT_YEARS = 10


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


def fan_charts(result: RunData[StfDescription]) -> list[Chart]:
    """The standard graphs carried into the forecast of the advice, or else of status quo; none unless simulated."""
    description = result.description
    if not simulation_count(description) or description.stock.history is None:
        return []
    advised = next((row for row in description.advice_rows if row.is_basis), None)
    scenario = advised.name if advised else description.status_quo
    in_words = f"the advice ({advised.text})" if advised else "status quo F"

    def fan(quantity: str, years: range) -> Fan:
        def statistics(*names: str) -> Array:
            return result.figures.array(quantity, scenario=scenario, statistic=names, year=years)

        median = result.figures.array(quantity, scenario=scenario, year=years)
        return Fan(years=years, median=median, inner=statistics("p25", "p75"), outer=statistics(LOW, HIGH))

    # The final year's F is no choice of the scenario's.
    fans = {quantity: fan(quantity, description.years[:-1]) for quantity in ("catch", "f")}
    fans |= {quantity: fan(quantity, description.years) for quantity in ("recruitment", "ssb")}
    charts = [graphs_with_forecast(description.stock, fans, in_words)]
    if len(description.stock.history.years) > 2 * _RECENT_YEARS:
        charts.append(recent_graphs(description.stock, fans, in_words, _RECENT_YEARS))
    return charts
