"""What a deck's stock.dat sets. It lies apart from its reader, which a worker need not load."""

from dataclasses import dataclass


@dataclass(frozen=True, eq=False)
class Control:
    """`points` has bpa, blim and flim. A quota that rises or falls by more than `big_rise` or `big_fall`,
    which are shares, is counted in the summary.
    """

    name: str
    years: range
    extra_years: int
    ages: range
    fbar_ages: range
    points: dict[str, float]
    big_rise: float
    big_fall: float
    max_f: float
    summary_years: range
