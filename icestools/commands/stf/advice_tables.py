"""The two tables of an ICES advice sheet: interim-year assumptions and catch scenarios."""

from dataclasses import dataclass, replace

from icestools.commands.stf.description import RISK, AdviceFacts, AdviceRowFacts, StfDescription
from icestools.commands.stf.marks import marked_scenario, other_interim_notes, status_quo_missed
from icestools.commands.stf.risks import RISK_MARK, is_drawn, median_notes, monte_carlo_notes, risk_cell, risk_notes
from icestools.forecast.changes import differs
from icestools.forecast.options import STATUS_QUO
from icestools.report import rounding
from icestools.report.descriptions import RunData
from icestools.report.table import Cell, Subheading, Table, label
from icestools.report.views.inputs import inputs_of
from icestools.report.views.missed import MISSED, missed_notes
from icestools.report.views.points import points_sentence

_TARGET_NAMES = {
    "catch": "Catch constraint",
    "catch_exact": "Catch constraint in every simulation",
    "landings": "Landings constraint",
    "fbar": "Assumed F",
    "fmult": "Multiplier",
    "ssb": "SSB target",
    "ssb_next": "SSB target",
}
_RATES = ("f", "f_landings", "f_discards", "ssb_change", "tac_change", "advice_change")
_UNREACHABLE = "#"


@dataclass(frozen=True)
class _Column:
    heading: str
    quantity: str
    year: int
    fleet: str | None = None


def _rounded(quantity: str, value: float, advice: AdviceFacts) -> Cell:
    if quantity in _RATES:
        return rounding.rate(value, advice.rounding)
    return rounding.quantity(value, advice.rounding)


def assumptions_table(result: RunData[StfDescription], advice: AdviceFacts) -> Table:
    description = result.description
    inputs, interim_years = inputs_of(description.prediction), description.interim_years

    def row(variable: str, quantity: str, year: int, note: str) -> list[Cell]:
        cell = _rounded(quantity, result.figures.value(quantity, scenario=description.status_quo, year=year), advice)
        if quantity != "recruitment" and status_quo_missed(result, year):
            cell = replace(cell, mark=MISSED)
        return [label(f"{variable} ({year})"), cell, label(note)]

    rows = []
    for year in interim_years:
        note = f"{_target_in_words(advice.interim[year])}; selection: {advice.selection}"
        rows.append(row(f"F ages {description.prediction.fbar}", "f", year, note))
    if advice.spawns_in_autumn and interim_years:
        rows.append(row("SSB", "ssb", interim_years[-1], "Forecast; tonnes"))
    elif inputs.pf.any():
        rows.append(row("SSB", "ssb", description.advice_year, "Forecast, at spawning under status quo F; tonnes"))
    else:
        rows.append(row("SSB", "ssb", description.advice_year, "Forecast; tonnes"))
    for year in description.years:
        median = "median of the draws; " if is_drawn(result, "recruitment", year) else ""
        note = f"{_capitalised(advice.recruits[year])}; {median}thousands"
        rows.append(row(f"Recruitment age {inputs.ages[0]}", "recruitment", year, note))
    for year in interim_years:
        rows.append(row("Total catch", "catch", year, "Forecast; tonnes"))
        if description.has_discards:
            rows.append(row("Projected landings", "landings", year, "Forecast; tonnes"))
            origin = "the discard share of F at age" if description.has_discards_f else "the discard rate"
            rows.append(row("Projected discards", "discards", year, f"From {origin}; tonnes"))
        if survival := description.discarding.survival:
            note = f"{100 * survival:.4g}% of the discards; tonnes"
            rows.append(row("Projected surviving discards", "discards_surviving", year, note))
            rows.append(row("Projected dead discards", "discards_dead", year, "The other discards; tonnes"))
    is_marked = any(value.mark for _, value, _ in rows)
    return Table(
        key="advice_assumptions",
        caption="Values in the forecast and for the interim year",
        headings=["Variable", "Value", "Notes"],
        rows=rows,
        notes=(missed_notes(description.missed, [description.status_quo]) if is_marked else [])
        + median_notes(description),
    )


def _target_in_words(target: str) -> str:
    if target.replace(" ", "") == STATUS_QUO:
        return "Status quo F"
    fleets_and_kind = target.rpartition("=")[0]
    kind = fleets_and_kind.rpartition(":")[2].strip().lower()
    return f"{_TARGET_NAMES.get(kind, 'Target')}, {target}"


def _capitalised(text: str) -> str:
    first_word = text.partition(" ")[0]
    is_file_name = "." in first_word.rstrip(".")
    return text if is_file_name else text[:1].upper() + text[1:]


def scenarios_table(result: RunData[StfDescription], advice: AdviceFacts) -> Table:
    description = result.description
    columns = _columns(description, advice)
    # A single ^ belongs to the heading of the change in advice.
    distinct_notes = dict.fromkeys(row.note for row in advice.rows if row.note)
    note_marks = {note: "^" * count for count, note in enumerate(distinct_notes, start=2)}

    def cells(row: AdviceRowFacts) -> list[Cell]:
        if row.is_blank:
            return [Cell(row.text, mark=_UNREACHABLE), *(Cell("") for _ in columns)]
        name = marked_scenario(result, row.name, row.text)
        cells = [replace(name, mark=name.mark + note_marks.get(row.note, ""))]
        for column in columns:
            if column.quantity == RISK:
                cells.append(risk_cell(result, row.name, column.year, advice.rounding))
            else:
                value = result.figures.value(column.quantity, scenario=row.name, name=column.fleet, year=column.year)
                cells.append(_rounded(column.quantity, value, advice))
        return cells

    rows: list[list[Cell] | Subheading] = []
    for heading, is_basis in (("ICES advice basis", True), ("Other scenarios", False)):
        section = [cells(row) for row in description.advice_rows if row.is_basis == is_basis]
        if section:
            rows += [Subheading(heading), *section]
    row_notes = [(mark, note) for note, mark in note_marks.items()]
    return Table(
        key="catch_scenarios",
        caption=f"Catch scenarios for {description.advice_year} (tonnes)",
        headings=["Basis", *(column.heading for column in columns)],
        rows=rows,
        notes=_percentage_notes(result, advice) + row_notes + _closing_notes(result, advice),
        may_be_tight=bool(description.risk_basis),
    )


def _columns(description: StfDescription, advice: AdviceFacts) -> list[_Column]:
    year, ages = description.advice_year, description.prediction.fbar
    columns = [_Column(f"Total\ncatch\n({year})", "catch", year)]
    if description.has_discards:
        columns.append(_Column(f"Projected\nlandings\n({year})", "landings", year))
        columns.append(_Column(f"Projected\ndiscards\n({year})", "discards", year))
    if description.discarding.survival:
        columns.append(_Column(f"Surviving\ndiscards\n({year})", "discards_surviving", year))
        columns.append(_Column(f"Dead\ndiscards\n({year})", "discards_dead", year))
    for fleet in description.prediction.fleets[1:]:
        columns.append(_Column(f"Catch of\n{fleet.name}\n({year})", "catch", year, fleet=fleet.name))
    columns.append(_Column(f"F total\n({ages})\n({year})", "f", year))
    if description.has_discards_f:
        columns.append(_Column(f"F land.\n({ages})\n({year})", "f_landings", year))
        columns.append(_Column(f"F disc.\n({ages})\n({year})", "f_discards", year))
    for ssb_year in range(advice.ssb_year, description.final_year + 1):
        columns.append(_Column(f"SSB\n({ssb_year})", "ssb", ssb_year))
    columns.append(_Column("% SSB\nchange*", "ssb_change", year))
    if "tac" in description.stock.points:
        columns.append(_Column("% TAC\nchange**", "tac_change", year))
    if "advice" in description.stock.points:
        columns.append(_Column("% advice\nchange^", "advice_change", year))
    if description.risk_basis:
        columns.append(_Column(f"% prob.\n< Blim\n{advice.ssb_year}{RISK_MARK}", RISK, advice.ssb_year))
    return columns


def _percentage_notes(result: RunData[StfDescription], advice: AdviceFacts) -> list[tuple[str, str]]:
    """What each percentage is relative to."""
    year, points = result.description.advice_year, result.description.stock.points
    ssb = result.figures.array("ssb", scenario=result.description.scenarios, year=advice.ssb_year - 1)
    base = "that of the same scenario" if differs(ssb, ssb[0]) else f"{rounding.quantity(ssb[0]).text} t"
    notes = [("*", f"SSB in {advice.ssb_year} relative to SSB in {advice.ssb_year - 1} ({base}).")]
    if "tac" in points:
        notes.append(("**", f"Total catch in {year} relative to the TAC for {year - 1} ({points['tac']:.10g} t)."))
    if "advice" in points:
        bases = [f"{points['advice']:.10g} t"]
        for end, tonnes in advice.range_advice.items():
            bases.append(f"{tonnes:.10g} t for the {end.removeprefix('fmsy_')} range")
        notes.append(("^", f"Total catch in {year} relative to the advice for {year - 1} ({'; '.join(bases)})."))
    return notes + risk_notes(result.description, advice.ssb_year)


def _closing_notes(result: RunData[StfDescription], advice: AdviceFacts) -> list[tuple[str, str]]:
    description = result.description
    notes = []
    if any(row.is_blank for row in advice.rows):
        reason = f"Left blank: even with no catch by the managed fleet, SSB in {advice.ssb_year} is lower."
        notes.append((_UNREACHABLE, reason))
    notes += missed_notes(description.missed, [row.name for row in description.advice_rows if not row.is_blank])
    notes += other_interim_notes(result, description.options_outside_grid)
    if rate := description.discarding.rate:
        notes.append(("", f"Total catch is landings / (1 - {rate:g}), the discard rate. F is that of the landings."))
    if survival := description.discarding.survival:
        notes.append(
            ("", f"Total catch and projected discards include the {100 * survival:.4g}% of discards that survive.")
        )
    other_fleets = [fleet.name for fleet in description.prediction.fleets[1:]]
    if other_fleets:
        notes.append(
            ("", f"Catch, landings, discards and F include {', '.join(other_fleets)}; F = 0 closes every fleet.")
        )
    notes += median_notes(description) + monte_carlo_notes(description)
    points = points_sentence(description.stock)
    if points:
        notes.append(("", points))
    return notes
