"""What a deck's stock.dat sets. It lies apart from its reader, which a worker need not load."""

import re
from dataclasses import dataclass

from icestools.simulation.management.simulation_summary import SummaryOptions
from icestools.simulation.population import Population


@dataclass(frozen=True, eq=False, kw_only=True)
class Control:
    """`summary` holds the years of the run and of its summary, the reference points and the thresholds of change."""

    name: str
    summary: SummaryOptions
    ages: range
    fbar_ages: range
    max_f: float
    extra_years: int = 0

    @property
    def years(self) -> range:
        return self.summary.years


def control_for(title: str, population: Population, summary: SummaryOptions) -> Control:
    """What a stock.dat would say of a population that came from other files."""
    return Control(
        name=re.sub(r"\W+", "_", title),
        summary=summary,
        ages=population.ages,
        fbar_ages=population.fbar_ages or population.ages,
        max_f=population.max_f,
    )
