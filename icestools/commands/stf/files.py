"""The files of a forecast: the standard results, and the status quo by age."""

from icestools.commands.base import Run
from icestools.commands.shared.fleet_blocks import fleet_blocks
from icestools.commands.stf.description import StfDescription
from icestools.commands.stf.option_tables import by_age_table
from icestools.forecast.short_term import Forecast
from icestools.formats.standard_results import ForecastFile, write_forecast
from icestools.report.descriptions import RunData
from icestools.report.text import as_text


def write_files(run: Run, result: Forecast, description: StfDescription) -> None:
    run.write("forecast.txt", write_forecast(_standard_results(result, run.id)))
    table = by_age_table(RunData(run.figures, description))
    run.write("by_age.txt", as_text(description.title, run.id, [table]))


def _standard_results(result: Forecast, run_id: str) -> ForecastFile:
    projection = result.projection
    blocks = tuple(
        fleet_blocks(
            result.inputs,
            year,
            multipliers=projection.multipliers[t],
            landings=projection.landings[t],
            discards=projection.discards[t],
        )
        for t, year in enumerate(result.years[:-1])
    )
    header = f"{result.inputs.title} - {run_id}"
    if result.misses:
        scenario_numbers = sorted({miss.scenario + 1 for miss in result.misses})
        header += f" - target out of reach in scenario {', '.join(map(str, scenario_numbers))}"
    return ForecastFile(header=header, years=result.years, blocks=blocks, ssb=projection.ssb)
