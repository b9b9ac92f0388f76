"""What the tables of a forecast say of its uncertainty: the risk to Blim, medians, and the Monte Carlo error."""

from icestools.commands.stf.description import RISK, StfDescription
from icestools.report import rounding
from icestools.report.descriptions import RunData
from icestools.report.table import Cell

RISK_MARK = "~"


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
    text = (
        f"The advised catch has a Monte Carlo standard error of {rounding.quantity(error).text} t. "
        "Four times the simulations would halve it."
    )
    return [("", text)]
