"""Why the advice changed, as tables and charts. Each function gives none for a run without `previous`."""

import math
from dataclasses import replace

from icestools.commands.stf.description import PART, PreviousFacts, StfDescription
from icestools.forecast.changes import percent_change
from icestools.report import rounding
from icestools.report.chart import Chart, Panel, Waterfall
from icestools.report.descriptions import RunData
from icestools.report.table import Cell, Table, amount, fixed, label, significant, whole
from icestools.report.views import Block
from icestools.report.views.axes import unit_for
from icestools.report.views.comparison import ComparedFit, overlay_chart
from icestools.report.views.inputs import inputs_of

_PART_NAMES = {
    "numbers": "Starting numbers",
    "recruitment": "Recruitment",
    "weights": "Weights",
    "selection": "Selection",
    "interim": "Interim year",
    "target_f": "Target F",
    "simulation": "Simulation",
    "limit": "Limit on the change",
}
# Published advice is in whole tonnes.
_ROUNDING_OF_ADVICE = 1.0
# Changes in a catch of this many tonnes or more need no decimals.
_WHOLE_TONNES_FROM = 100


def previous_blocks(result: RunData[StfDescription]) -> list[Block]:
    """All of them, in the order of a report."""
    return [*change_tables(result), *change_charts(result), *overlay_charts(result), *revision_tables(result)]


def _advised_catches(result: RunData[StfDescription], previous: PreviousFacts) -> tuple[float, float]:
    return (
        result.figures.value("previous_advice", year=previous.advice_year),
        result.figures.value("current_advice", year=result.description.advice_year),
    )


def _end_names(description: StfDescription, previous: PreviousFacts) -> tuple[str, str]:
    if previous.advice_year == description.advice_year:
        return "Previous advice", "This advice"
    return f"Advice for {previous.advice_year}", f"Advice for {description.advice_year}"


def _signed(cell: Cell) -> Cell:
    return Cell(f"+{cell.text}", cell.value) if cell.text and float(cell.text) > 0 else cell


def _change(now: float, before: float) -> Cell:
    return _signed(fixed(float(percent_change(now, before)), 1))


def _tonnes(value: float, largest: float) -> Cell:
    return whole(value) if largest >= _WHOLE_TONNES_FROM else fixed(value, 2)


def change_tables(result: RunData[StfDescription]) -> list[Table]:
    """The parts of the change in the advised catch."""
    description, previous = result.description, result.description.previous
    if previous is None:
        return []
    before, now = _advised_catches(result, previous)
    first, last = _end_names(description, previous)
    largest, meanings = max(before, now), _meanings(result, previous)

    def step(name: str, tonnes: float, meaning: str) -> list[Cell]:
        return [label(name), _signed(_tonnes(tonnes, largest)), _change(before + tonnes, before), label(meaning)]

    rows = [[label(first), _tonnes(before, largest), Cell(""), Cell("")]]
    for part in previous.parts:
        tonnes = result.figures.value(PART, name=part, year=description.advice_year)
        rows.append(step(_PART_NAMES[part], tonnes, meanings[part]))
    rows.append(step("Whole change", now - before, ""))
    rows.append([label(last), _tonnes(now, largest), Cell(""), Cell("")])
    table = Table(
        key="advice_change",
        caption="Why the advised catch changed",
        headings=["Part", "Tonnes", "% of the\nprevious", "What is compared"],
        rows=rows,
        notes=[("", note) for note in _change_notes(description, previous, before)],
    )
    return [table]


def _meanings(result: RunData[StfDescription], previous: PreviousFacts) -> dict[str, str]:
    description = result.description
    shift, age = description.advice_year - previous.advice_year, inputs_of(description.prediction).ages[0]
    f_before = rounding.rate(result.figures.value("previous_target_f", year=previous.advice_year)).text
    f_now = rounding.rate(result.figures.value("current_target_f", year=description.advice_year)).text
    if previous.fbar != description.prediction.fbar:
        f_before, f_now = f"{f_before} (ages {previous.fbar})", f"{f_now} ({description.prediction.fbar})"
    start = f"{previous.first_year}, then {previous.first_year + shift}" if shift else f"{previous.first_year}"
    return {
        "numbers": f"N above age {age} in {start}; M",
        "recruitment": f"N at age {age}, up to the advice year",
        "weights": "Mean weights in the catch",
        "selection": "Pattern of F at age; discard share",
        "interim": "Its F, or its catch if that is set",
        "target_f": f"F of {f_before}, then {f_now}",
        "simulation": "Medians against single projections",
        "limit": "Catch added or withheld by a limit",
    }


def _change_notes(description: StfDescription, previous: PreviousFacts, before: float) -> list[str]:
    notes = [
        f"The previous run is {previous.run_id}.",
        "Each part is the mean over all orders of changing the factors; they add up before rounding.",
        "The target F includes any cut for a low SSB.",
    ]
    shift = description.advice_year - previous.advice_year
    if shift:
        notes.append(
            "Starting numbers hold both the stock's own change since then and the assessment's revision, also that of "
            f"the recruits of {previous.first_year}."
        )
    stated = description.stock.points.get("advice")
    if shift == 1 and stated is not None and abs(stated - before) > _ROUNDING_OF_ADVICE:
        notes.append(
            f"The % advice change of the catch scenarios is from the setting advice, {stated:.10g} t, which is not "
            "the previous run's catch."
        )
    return notes


def change_charts(result: RunData[StfDescription]) -> list[Chart]:
    """The waterfall from the previous advice to this one."""
    description, previous = result.description, result.description.previous
    if previous is None:
        return []
    before, now = _advised_catches(result, previous)
    parts = result.figures.array(PART, name=previous.parts, year=description.advice_year)
    first, last = _end_names(description, previous)
    largest, unit = max(before, now), unit_for([before, now])
    cells = [_tonnes(before, largest), *(_signed(_tonnes(part, largest)) for part in parts), _tonnes(now, largest)]
    waterfall = Waterfall(
        x=[tonnes / unit.divisor for tonnes in (before, *parts)],
        names=[first, *(_PART_NAMES[part] for part in previous.parts), last],
        texts=[f"{cell.text} t" for cell in cells],
    )
    panel = Panel("Why the advised catch changed", f"Advised catch ({unit.name})", "", [waterfall])
    return [Chart("advice_waterfall", "From the previous advised catch to this one, part by part", [panel])]


def overlay_charts(result: RunData[StfDescription]) -> list[Chart]:
    """SSB, F, recruitment and catch of the two assessments; none if either forecast had no history."""
    description, previous = result.description, result.description.previous
    if previous is None or previous.history is None or description.stock.history is None:
        return []
    histories = {"this assessment": description.stock.history, "the previous assessment": previous.history}
    fits = [
        ComparedFit(
            name=name,
            run_id="",
            method="",
            history=history,
            figures=result.figures,
            converged=True,
            data_set=None,
            aic_difference=math.nan,
        )
        for name, history in histories.items()
    ]
    return [replace(overlay_chart(fits), key="previous_assessment")]


def revision_tables(result: RunData[StfDescription]) -> list[Table]:
    """What the previous forecast assumed against this run's figures: the totals, then by age."""
    previous = result.description.previous
    return [] if previous is None else [_totals_table(result, previous), _at_age_table(result, previous)]


def _totals_table(result: RunData[StfDescription], previous: PreviousFacts) -> Table:
    description = result.description
    names = {
        "recruitment": f"Recruitment age {inputs_of(description.prediction).ages[0]}, thousands",
        "f": f"F ages {previous.fbar}",
        "catch": "Total catch, tonnes",
        "landings": "Landings, tonnes",
        "ssb": "SSB, tonnes",
    }
    rows = []
    for quantity, years in previous.compared.items():
        cell = rounding.rate if quantity == "f" else amount
        for year in years:
            before, now = (result.figures.value(f"{run}_{quantity}", year=year) for run in ("previous", "current"))
            source = "This forecast" if year in description.years else "The assessment"
            figures = [cell(before), cell(now), _change(now, before)]
            rows.append([label(names[quantity]), label(year), *figures, label(source if cell(now).text else "")])
    notes = [("", "Each forecast is under its own advice.")]
    if any(not source.text for *_, source in rows):
        notes.append(("", "A blank means that this run has no figure for that year, or an F of other ages."))
    return Table(
        key="previous_assumptions",
        caption="The previous forecast against what is now estimated",
        headings=["Variable", "Year", "Previous", "Now", "% change", "Now from"],
        rows=rows,
        notes=notes,
    )


def _at_age_table(result: RunData[StfDescription], previous: PreviousFacts) -> Table:
    description, inputs = result.description, inputs_of(result.description.prediction)
    advice_years = (previous.advice_year, description.advice_year)
    groups = [
        ("Catch weight (kg)", "catch_weight", advice_years),
        ("Stock weight (kg)", "stock_weight", advice_years),
        ("Selection", "selection", advice_years),
    ]
    if previous.numbers_year is not None:
        groups.insert(0, (f"N in {previous.numbers_year} (thousands)", "n", (previous.numbers_year,) * 2))
    rows = []
    for age in inputs.ages:
        row = [label(f"{age}+" if inputs.plus_group and age == inputs.ages[-1] else age)]
        for _, quantity, years in groups:
            for run, year in zip(("previous", "current"), years, strict=True):
                value = result.figures.value(f"{run}_{quantity}", year=year, age=age)
                row.append(amount(value) if quantity == "n" else significant(value, 3))
        rows.append(row)
    note = (
        "Weights and selection are those of each forecast's advice year. Selection is F at age over its mean at ages "
        f"{description.prediction.fbar}."
    )
    return Table(
        key="previous_at_age",
        caption="The previous forecast and this one, by age",
        headings=["Age", *["Previous", "Now"] * len(groups)],
        rows=rows,
        groups=[("", 1), *((heading, 2) for heading, _, _ in groups)],
        notes=[("", note)],
    )
