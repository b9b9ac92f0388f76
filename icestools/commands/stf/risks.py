"""What the tables of a forecast say of its uncertainty: the risk to Blim, medians, and the Monte Carlo error."""

from icestools.commands.stf.description import HIGH, LOW, RISK, StfDescription
from icestools.report import rounding
from icestools.report.descriptions import RunData
from icestools.report.table import Cell

RISK_MARK = "***"


def risk_cell(result: RunData[StfDescription], scenario: str, year: int, rounded: bool = True) -> Cell:
    return rounding.probability(result.figures.value("ssb", scenario=scenario, year=year, statistic=RISK), rounded)


def risk_notes(description: StfDescription, year: int) -> list[tuple[str, str]]:
    if not description.risk_basis:
        return []
    blim = description.stock.points["blim"]
    text = f"The probability that SSB in {year} is below Blim ({blim:.10g} t), from {description.risk_basis}."
    return [(RISK_MARK, text)]


def simulation_count(description: StfDescription) -> int:
    """0 for a forecast without noise, whose one simulation has no spread."""
    simulation = description.simulation
    return simulation.simulations if simulation and simulation.simulations > 1 else 0


def is_drawn(result: RunData[StfDescription], quantity: str, year: int) -> bool:
    """Whether a figure at status quo differs between simulations, so that what is shown is their median."""
    low, high = result.figures.array(quantity, scenario=result.description.status_quo, year=year, statistic=(LOW, HIGH))
    return bool(low < high)


def median_notes(description: StfDescription) -> list[tuple[str, str]]:
    count = simulation_count(description)
    if not count:
        return []
    text = f"Figures are medians of {count:,} simulations."
    if description.has_discards:
        text += " Discards are differences of medians."
    return [("", text)]


def monte_carlo_notes(description: StfDescription) -> list[tuple[str, str]]:
    error = description.simulation.advice_catch_se if description.simulation else None
    if not error:
        return []
    tonnes = rounding.quantity(error).text
    return [("", f"Monte Carlo standard error of the advised catch: {tonnes} t. Four times the simulations halve it.")]
