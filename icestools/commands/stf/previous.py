"""A forecast set against the previous one: the rows of results.csv, and their description."""

import math
from pathlib import Path

from icestools.commands.stf.description import PART, PreviousFacts, StfDescription
from icestools.commands.stf.previous_loading import advice_basis, read_previous, require_comparable, require_whole
from icestools.errors import InputError
from icestools.forecast.advice_change import AdviceBasis, split_change
from icestools.forecast.revisions import fishery_at_age, warn_of_other_scale
from icestools.report.descriptions import RunData
from icestools.runs.figures import Figures
from icestools.runs.plain import from_plain

_Run = RunData[StfDescription]


def compare_with_previous(current: _Run, folder: Path, max_f: float) -> PreviousFacts:
    """Adds its rows to the figures of `current`."""
    stored = read_previous(folder)
    try:
        previous = RunData(stored.figures, from_plain(StfDescription, stored.about))
        require_comparable(previous.description, current.description, folder)
        require_whole(previous)
        interim_count = min(len(run.description.interim_years) for run in (previous, current))
        before = advice_basis(previous, interim_count)
    except InputError:
        raise
    except (LookupError, TypeError, ValueError) as error:
        raise InputError(
            f"{folder}: expected a whole run of stf as previous, found a damaged one ({error}).\n"
            "Rerun its log, which writes it again."
        ) from None
    now = advice_basis(current, interim_count)
    parts = split_change(before, now, max_f)
    warn_of_other_scale(before.inputs, now.inputs)

    figures, year = current.figures, current.description.advice_year
    figures.add(PART, list(parts.values()), name=list(parts), year=year)
    for name, basis in (("previous", before), ("current", now)):
        figures.add(f"{name}_advice", basis.catch, year=basis.years[-1])
        figures.add(f"{name}_target_f", basis.target_f, year=basis.years[-1])
    _add_at_age(figures, before, now)
    return PreviousFacts(
        run_id=stored.run_id,
        advice_year=previous.description.advice_year,
        first_year=before.inputs.first_year,
        fbar=previous.description.prediction.fbar,
        history=previous.description.stock.history,
        parts=list(parts),
        compared=_add_totals(previous, current),
        numbers_year=_add_numbers(previous, current),
    )


def _forecast_value(run: _Run, quantity: str, year: int) -> float:
    return run.figures.value(quantity, scenario=run.description.advice_rows[0].name, year=year)


def _latest_value(run: _Run, quantity: str, year: int) -> float:
    """From the forecast under its advice if that has the year, else from the assessment; NaN if neither has it."""
    description, history = run.description, run.description.stock.history
    if year in description.years:
        return _forecast_value(run, quantity, year)
    if quantity == "landings" and description.discarding.rate:
        quantity = "catch"  # The whole catch of such an assessment is its landings.
    if history is None or year not in history.years or quantity not in history.series:
        return math.nan
    return float(history.series[quantity][history.years.index(year)])


def _add_totals(previous: _Run, current: _Run) -> dict[str, list[int]]:
    """What the previous forecast took for each year, and this run's figure for that year. Returns their years."""
    old, new = previous.description, current.description
    # An assessment's catch lacks the discards that only a forecast adds.
    adds_discards = any(run.discarding.rate or run.discarding.survival for run in (old, new))
    interim, to_advice = list(old.interim_years), list(old.years[:-1])
    compared = {"recruitment": to_advice, "f": interim, "landings" if adds_discards else "catch": interim}
    compared["ssb"] = to_advice
    for quantity, years in compared.items():
        is_comparable = quantity != "f" or old.prediction.fbar == new.prediction.fbar
        for year in years:
            latest = _latest_value(current, quantity, year) if is_comparable else math.nan
            current.figures.add(f"previous_{quantity}", _forecast_value(previous, quantity, year), year=year)
            current.figures.add(f"current_{quantity}", latest, year=year)
    return {quantity: years for quantity, years in compared.items() if years}


def _add_numbers(previous: _Run, current: _Run) -> int | None:
    """The numbers at age in the first year that both forecasts have. Returns that year."""
    year = max(previous.description.years.start, current.description.years.start)
    table = current.description.prediction.inputs
    if table is None or year not in previous.description.years:
        return None
    for name, run in (("previous", previous), ("current", current)):
        numbers = run.figures.array("n", scenario=run.description.advice_rows[0].name, year=year, age=table.ages)
        current.figures.add(f"{name}_n", numbers, year=year, age=table.ages)
    return year


def _add_at_age(figures: Figures, before: AdviceBasis, now: AdviceBasis) -> None:
    for name, basis in (("previous", before), ("current", now)):
        at_age = fishery_at_age(basis.inputs, basis.years[-1], now.inputs.fbar_ages)
        for quantity, values in at_age._asdict().items():
            figures.add(f"{name}_{quantity}", values, year=basis.years[-1], age=basis.inputs.ages)
