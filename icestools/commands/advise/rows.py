"""The advice as rows of results.csv."""

from icestools.commands.advise.sheet_steps import Steps, advice_facts
from icestools.errors import InputError
from icestools.runs.figures import LABELS, Figures

_OF_THE_ADVICE = ("catch", "landings", "discards", "f", "ssb_change", "tac_change", "advice_change")


def add_rows(figures: Figures, steps: Steps) -> int:
    """All figures of `dls`, or the totals of the forecast's advised scenario. Returns the first advice year."""
    if steps.is_category_3:
        figures.include(steps.advice.figures)
        return steps.dls().description.advice_years[0]
    forecast = steps.forecast()
    basis = next((row for row in advice_facts(forecast).rows if row.is_basis), None)
    if basis is None:
        raise InputError("Expected a catch scenario that is the advice, found none.\nGive fmsy under [stock].")
    year = forecast.description.advice_year
    for key, value in forecast.figures.rows.items():
        row = dict(zip(LABELS, key, strict=True))
        is_total = not (row["name"] or row["age"] or row["statistic"])
        is_wanted = row["quantity"] == "ssb" or (row["quantity"] in _OF_THE_ADVICE and row["year"] == str(year))
        if row["scenario"] == basis.name and is_total and is_wanted:
            figures.add(row["quantity"], value, year=row["year"])
    return year
