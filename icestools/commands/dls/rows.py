"""A category 3 advice as rows of results.csv."""

from icestools.core.yearly_data import ByYear
from icestools.forecast.data_limited.result import Component, DataLimitedAdvice
from icestools.runs.figures import Figures


def add_rows(figures: Figures, advice: DataLimitedAdvice) -> None:
    """What a rule does not use has no row."""
    for quantity, figure in _components(advice).items():
        if figure is not None:
            figures.add(quantity, figure.value if isinstance(figure, Component) else figure)
    if advice.lengths:
        _add_by_year(figures, "lmean", advice.lengths.lmean)
        _add_by_year(figures, "length_ratio", advice.lengths.ratios)
    _add_by_year(figures, "harvest_rate", advice.harvest_rates)
    for quantity, tonnes in (("catch", advice.catch), ("landings", advice.landings), ("discards", advice.discards)):
        if tonnes is not None:
            figures.add(quantity, tonnes, year=advice.years)


def _components(advice: DataLimitedAdvice) -> dict[str, Component | float | None]:
    safeguard, lengths = advice.safeguard, advice.lengths
    return {
        "reference_catch": advice.reference_catch.value,
        "index_a": advice.index_a,
        "index_b": advice.index_b,
        "r": advice.r,
        "itrigger": safeguard.itrigger if safeguard else None,
        "b": safeguard.b if safeguard else None,
        "lc": lengths.lc if lengths else None,
        "lref": lengths.lref if lengths else None,
        "f_length": lengths.f if lengths and advice.rule == "rfb" else None,
        "multiplier": advice.multiplier,
        "harvest_rate": advice.harvest_rate,
        "uncapped": advice.uncapped,
        "capped": float(advice.cap.applied),
        "discard_rate": advice.discard_rate,
        "advice_change": advice.advice_change,
    }


def _add_by_year(figures: Figures, quantity: str, values: ByYear) -> None:
    if values:
        figures.add(quantity, list(values.values()), year=list(values))
