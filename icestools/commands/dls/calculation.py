"""The advice sheet's table of the calculation, and the advice in words. Both need only the stored run."""

from icestools.commands.dls.description import DlsDescription
from icestools.core.arrays import span
from icestools.report.descriptions import RunData
from icestools.report.rounding import quantity, rate
from icestools.report.table import Cell, Statements, Subheading, Table, label, significant, whole
from icestools.wording import listing

Stored = RunData[DlsDescription]
Rows = list[list[Cell] | Subheading]

_FORMULAS = {
    "rfb": "Ay x r x f x b x m",
    "chr": "index A x H x b x m",
    "rb": "Ay x r x b x m",
    "2over3": "Ay x r",
    "1over2": "Ay x r",
}
# Above this, ICES gives an index or a harvest rate in whole units.
_WHOLE_ABOVE = 100
LENGTH_FIGURES = 3
# More years than this are written as ranges.
_MOST_YEARS_LISTED = 3


def calculation_table(result: Stored) -> Table:
    sections = (_reference_catch, _trend, _lengths, _harvest_rate, _safeguard, _multiplier, _advice)
    description = result.description
    notes = [("", "The figures are rounded, but the calculation is not.")]
    if description.previous_advice:
        notes.append(("", f"The % advice change is from {_previous_advice(description)}."))
    return Table(
        key="dls_calculation",
        caption=f"The basis for the catch advice ({description.rule} rule)",
        headings=["Component", "Value", "Unit"],
        rows=[row for section in sections for row in section(result)],
        notes=notes,
    )


def advice_sentence(result: Stored) -> str:
    description = result.description
    years = description.advice_years
    catch = quantity(result.figures.value("catch", year=years[0])).text
    when = f"in each of the years {_advice_years(description)}" if len(years) > 1 else f"in {years[0]}"
    return f"By the {description.rule} rule, catches should be no more than {catch} tonnes {when}."


def advice_statements(result: Stored) -> Statements:
    return Statements("Advice", [advice_sentence(result), result.description.explanation])


def _reference_catch(result: Stored) -> Rows:
    description, years = result.description, _years(result, "reference_catch")
    catch = "dead catch" if description.discard_survival else "catch"
    if description.reference_basis == "advice":
        text = f"Previous {catch} advice Ay (for {years})"
    else:
        text = f"Mean {catch} Ay ({years})"
    return [_tonnes(text, result.figures.value("reference_catch"))]


def _trend(result: Stored) -> Rows:
    figures = result.figures
    index_a = _row(f"Index A ({_years(result, 'index_a')})", index_cell(figures.value("index_a")))
    if not figures.has("r"):
        return [Subheading("Biomass index"), index_a]
    return [
        Subheading("Stock biomass trend"),
        index_a,
        _row(f"Index B ({_years(result, 'index_b')})", index_cell(figures.value("index_b"))),
        _row("r: index ratio (A/B)", rate(figures.value("r"))),
    ]


def _lengths(result: Stored) -> Rows:
    figures = result.figures
    if not figures.has("f_length"):
        return []
    (year,) = result.description.component_years["f_length"]
    f = figures.value("f_length")
    return [
        Subheading("Fishing pressure"),
        _row(f"Mean catch length (Lmean = L{year})", significant(figures.value("lmean", year=year), LENGTH_FIGURES)),
        _row("MSY proxy length (Lref)", significant(figures.value("lref"), LENGTH_FIGURES)),
        _row("Fishing pressure proxy (Lref/Lmean)", rate(1 / f)),
        _row("f: relative mean length (Lmean/Lref)", rate(f)),
    ]


def _harvest_rate(result: Stored) -> Rows:
    if "harvest_rate" not in result.description.component_years:
        return []
    text = f"H: MSY proxy harvest rate ({_years(result, 'harvest_rate') or 'given'})"
    return [Subheading("Harvest rate"), _row(text, index_cell(result.figures.value("harvest_rate")))]


def _safeguard(result: Stored) -> Rows:
    description, figures = result.description, result.figures
    if description.safeguard_index is None:
        return []
    years = description.component_years["safeguard_index"]
    index = (
        f"Last index value (I = I{years[0]})" if len(years) == 1 else f"Last index value (I = mean of {span(years)})"
    )
    return [
        Subheading("Biomass safeguard"),
        _row(index, index_cell(description.safeguard_index)),
        _row(f"Index trigger value (Itrigger: {description.trigger_basis})", index_cell(figures.value("itrigger"))),
        _row("b: index relative to trigger, min{I/Itrigger, 1}", rate(figures.value("b"))),
    ]


def _multiplier(result: Stored) -> Rows:
    if not result.figures.has("multiplier"):
        return []
    return [Subheading("Precautionary multiplier"), _row("m: multiplier", rate(result.figures.value("multiplier")))]


def _advice(result: Stored) -> Rows:
    description, figures = result.description, result.figures
    year = description.advice_years[0]
    catch = "Dead catch" if description.discard_survival else "Catch"
    rows: Rows = [
        Subheading("Catch advice"),
        _tonnes(f"{catch} by the rule ({_FORMULAS[description.rule]})", figures.value("uncapped")),
        _stability_clause(description),
    ]
    if description.rule == "1over2":
        rows.append(_row("b, applied after the stability clause", rate(figures.value("b"))))
    if description.buffer is not None:
        rows.append(_row("Precautionary buffer: applied", rate(description.buffer)))
    rows.append(_tonnes(f"Catch advice for {_advice_years(description)}", figures.value("catch", year=year)))
    if figures.has("discard_rate"):
        years = _years(result, "discard_rate")
        rows.append(
            _row(f"Discard rate ({years})" if years else "Discard rate", rate(figures.value("discard_rate")), "%")
        )
        if description.discard_survival:
            rows.append(_row("Discard survival", rate(description.discard_survival), "%"))
        rows.append(_tonnes("Projected landings corresponding to the advice", figures.value("landings", year=year)))
        rows.append(_tonnes("Projected discards corresponding to the advice", figures.value("discards", year=year)))
    rows.append(
        _row("% advice change", rate(figures.value("advice_change")), "%" if description.previous_advice else "")
    )
    return rows


def _stability_clause(description: DlsDescription) -> list[Cell]:
    fall, rise = description.cap
    text = f"Stability clause (+{rise:g}%/-{abs(fall):g}% of Ay)"
    if description.cap_factor is not None:
        return _row(f"{text}: applied", rate(description.cap_factor))
    return _row(f"{text}: not applied" if description.cap_holds else f"{text}: not applied, as b < 1", Cell(""))


def _previous_advice(description: DlsDescription) -> str:
    return f"the {quantity(description.previous_advice or 0).text} tonnes advised for {description.advice_years[0] - 1}"


def _advice_years(description: DlsDescription) -> str:
    return listing([str(year) for year in description.advice_years])


def _years(result: Stored, component: str) -> str:
    years = result.description.component_years[component]
    return span(years) if len(years) > _MOST_YEARS_LISTED else ", ".join(map(str, years))


def index_cell(value: float) -> Cell:
    return whole(value) if value > _WHOLE_ABOVE else rate(value)


def _tonnes(text: str, tonnes: float) -> list[Cell]:
    return _row(text, quantity(tonnes), "tonnes")


def _row(text: str, value: Cell, unit: str = "") -> list[Cell]:
    return [label(text), value, label(unit)]
