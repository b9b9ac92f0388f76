"""The tables of `production`."""

import math
from collections.abc import Sequence

from icestools.commands.production.description import ESTIMATES, WITH_INTERVAL, ProductionDescription
from icestools.report.descriptions import RunData
from icestools.report.table import Cell, Subheading, Table, fixed, label, significant
from icestools.report.views.fans import percent
from icestools.runs.figures import Label
from icestools.wording import plural

Data = RunData[ProductionDescription]

_TITLES = {
    "r": "r",
    "k": "K",
    "lambda": "Recruits per unit of index",
    "initial_proportion": "Initial proportion",
    "msy": "MSY",
    "bmsy": "BMSY",
    "fmsy": "FMSY",
    "replacement_yield": "Replacement yield",
    "q": "q",
    "sigma": "sigma",
    "emsy": "EMSY",
}
_NOT_SOUND = "*"
_NOT_SOUND_NOTE = (_NOT_SOUND, "A parameter is at a bound, or the fit did not converge.")


def period_titles(description: ProductionDescription) -> dict[str, str]:
    """The quantities by period that the model estimates."""
    titles = {description.stock: description.stock_title, "f": "F"}
    if description.curve:
        titles |= {"b_over_bmsy": "B / BMSY", "f_over_fmsy": "F / FMSY"}
    return titles


def _number(value: float) -> Cell:
    """The unit is the user's, so a figure can be of any size."""
    if 0 < abs(value) < 1e-4 or abs(value) >= 1e10:
        return Cell(f"{value:.3e}", value)
    return significant(value)


def _interval_headings(description: ProductionDescription, best: str = "Estimate") -> list[str]:
    return [best, "5%", "95%"] if description.statistics else [best]


def _with_interval(result: Data, quantity: str, **labels: Label) -> list[Cell]:
    statistics = WITH_INTERVAL if result.description.statistics else [""]
    return [_number(value) for value in result.figures.array(quantity, statistic=statistics, **labels).tolist()]


def is_sound(result: Data, scenario: str = "") -> bool:
    value = result.figures.value
    return value("converged", scenario=scenario) == 1 and not value("at_bound", scenario=scenario)


def _doubt_notes(result: Data) -> list[tuple[str, str]]:
    """A table is often copied without the run's warnings."""
    return [] if is_sound(result) else [("", f"NOT TO BE TRUSTED. {_NOT_SOUND_NOTE[1]}")]


def estimates_table(result: Data) -> Table:
    about, figures = result.description, result.figures
    estimated = [key for key in ESTIMATES if key != "initial_proportion" or about.estimates_proportion]
    rows = [[label(_TITLES[key]), *_with_interval(result, key)] for key in estimated if figures.has(key)]
    if not figures.has("k"):
        first = about.periods[0]
        rows.insert(0, [label(f"Stock, {about.period} {first}"), *_with_interval(result, about.stock, year=first)])
    for name in about.series:
        has_emsy = figures.has("emsy") and not math.isnan(figures.value("emsy", name=name))
        for key in ("q", "sigma", "emsy") if has_emsy else ("q", "sigma"):
            rows.append([label(f"{_TITLES[key]} of {name}"), *_with_interval(result, key, name=name)])
    likelihood = figures.value("log_likelihood")
    notes = [] if math.isnan(likelihood) else [("", f"Log-likelihood: {likelihood:z.3f}.")]
    return Table(
        key="production_estimates",
        caption="Parameters and MSY points" if about.curve else "Parameters",
        headings=["", *_interval_headings(about)],
        rows=rows,
        notes=notes + _doubt_notes(result),
    )


def status_table(result: Data) -> Table:
    about = result.description
    rows = []
    for quantity, title in period_titles(about).items():
        if quantity in ("f", "f_over_fmsy"):
            period, when = about.periods[-1], f"in {about.period} {about.periods[-1]}"
        else:
            period, when = about.periods.stop, f"at the start of {about.period} {about.periods.stop}"
        rows.append([label(f"{title} {when.replace('year ', '')}"), *_with_interval(result, quantity, year=period)])
    headings = ["", *_interval_headings(about)]
    return Table("production_status", "Stock status", headings=headings, rows=rows, notes=_doubt_notes(result))


def projection_table(result: Data, periods: Sequence[int]) -> Table:
    about = result.description
    rows: list[list[Cell] | Subheading] = []
    for option in about.options:
        rows.append(Subheading(option + _collapse_text(result, option)))
        for period in periods:
            stock = _with_interval(result, about.stock, scenario=option, year=period)
            rows.append([label(period), *stock, *_with_interval(result, "catch", scenario=option, year=period)])
    spread = _interval_headings(about, "Best fit")
    return Table(
        key="production_projections",
        caption="Projections",
        headings=[about.period_title, *spread, *spread],
        rows=rows,
        groups=[("", 1), (about.stock_title, len(spread)), ("Catch", len(spread))],
        notes=[("", f"{about.stock_title} is at the start of the {about.period}."), *_doubt_notes(result)],
    )


def _collapse_text(result: Data, option: str) -> str:
    if not result.figures.has("collapse"):
        return ""
    period, share = result.figures.array("collapse", scenario=option, statistic=["", "share"]).tolist()
    cases = []
    if not math.isnan(period):
        cases.append(f"{result.description.period} {period:.0f} of the best fit")
    if share > 0:
        cases.append(f"{percent(share).text}% of the resamples")
    return f": collapse in {', and in '.join(cases)}" if cases else ""


def summary_table(result: Data) -> Table:
    about, figures = result.description, result.figures
    titles = period_titles(about)
    # Four intervals would not fit the width of a page.
    with_interval = list(titles)[-2:] if about.statistics else []
    headings, groups = [about.period_title, "Catch"], [("", 2)]
    for quantity, title in titles.items():
        headings += _interval_headings(about) if quantity in with_interval else [title]
        groups.append((title, len(WITH_INTERVAL)) if quantity in with_interval else ("", 1))
    rows = []
    for period in about.stock_periods:
        row = [label(period), _number(figures.value("catch", year=period))]
        for quantity in titles:
            values = figures.array(
                quantity, year=period, statistic=WITH_INTERVAL if quantity in with_interval else [""]
            )
            row += [_number(value) if quantity == about.stock else fixed(value, 3) for value in values.tolist()]
        rows.append(row)
    note = f"{about.stock_title} is at the start of the {about.period}. F is the catch as a part of it."
    return Table(
        key="production_summary",
        caption="Stock summary",
        headings=headings,
        rows=rows,
        groups=groups if with_interval else (),
        notes=[("", note), *_doubt_notes(result)],
    )


def sensitivity_table(result: Data) -> Table:
    about, value = result.description, result.figures.value
    keys, last = ("r", "k", "msy", "fmsy"), about.periods.stop
    rows = []
    for scenario in about.proportions:
        proportion = value("initial_proportion", scenario=scenario)
        row = [Cell(f"{proportion:.3g}", proportion, mark="" if is_sound(result, scenario) else _NOT_SOUND)]
        row += [_number(value(key, scenario=scenario)) for key in keys]
        row.append(fixed(value("b_over_bmsy", scenario=scenario, year=last), 3))
        rows.append([*row, fixed(value("log_likelihood", scenario=scenario), 2)])
    return Table(
        key="production_sensitivity",
        caption="The fit with other initial proportions",
        headings=["Initial\nproportion", *(_TITLES[key] for key in keys), f"B / BMSY\n({last})", "Log-\nlikelihood"],
        rows=rows,
        notes=[] if all(is_sound(result, scenario) for scenario in about.proportions) else [_NOT_SOUND_NOTE],
    )


def rho_table(result: Data) -> Table:
    about = result.description
    titles = period_titles(about)
    row = [label("Mohn's rho"), *(fixed(result.figures.value(key, statistic="mohn_rho"), 3) for key in titles)]
    unsound = [peel for peel in about.peels if not is_sound(result, peel)]
    return Table(
        key="mohn_rho",
        caption=f"Retrospective bias over {len(about.peels)} {plural('peel', len(about.peels))}",
        headings=["", *titles.values()],
        rows=[row],
        notes=[("", f"{', '.join(unsound).capitalize()}: {_NOT_SOUND_NOTE[1].lower()}")] if unsound else [],
    )
