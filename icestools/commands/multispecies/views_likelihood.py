"""The likelihood by component, and the estimates of the switches."""

from collections.abc import Sequence
from typing import NamedTuple

from icestools.commands.multispecies.views_shared import Shown
from icestools.core.arrays import Array
from icestools.ecosystem.fit_summaries import percent_of_total
from icestools.ecosystem.likelihood.scoring import best_sets, weighted_components
from icestools.report.chart import Chart, NamedBars, Panel
from icestools.report.table import Cell, Statements, Table, fixed, label, significant
from icestools.report.views import Block

_MOST_SETS = 20
# More components than this, side by side, fit neither a terminal nor a page.
_MOST_COLUMNS = 7
_MOST_PRINTED_SWITCHES = 25
_MOST_BARS = 40


class _Scores(NamedTuple):
    """`values` and `totals` are by set; `weighted` is of the `best`."""

    names: Sequence[str]
    weights: Sequence[float]
    values: Array
    totals: Array
    best: int
    weighted: Array


def printed(result: Shown) -> list[Table | Statements]:
    scores = _scores(result)
    if not scores:
        return []
    return [*_sets_tables(scores), _components_table(scores), *_estimates_tables(result, in_full=False)]


def reported(result: Shown) -> list[Block]:
    scores = _scores(result)
    if not scores:
        return []
    return [
        *_sets_tables(scores),
        _components_table(scores),
        *_components_charts(scores),
        *_estimates_tables(result, in_full=True),
    ]


def _scores(result: Shown) -> _Scores | None:
    facts = result.description.likelihood
    if not (facts.scenarios and facts.best_set and facts.components and facts.weights):
        return None
    values = result.figures.array("likelihood", scenario=facts.scenarios, name=facts.components)
    return _Scores(
        names=facts.components,
        weights=facts.weights,
        values=values,
        totals=result.figures.array("likelihood", scenario=facts.scenarios),
        best=facts.best_set - 1,
        weighted=weighted_components(values[facts.best_set - 1], facts.weights),
    )


def _sets_tables(scores: _Scores) -> list[Table]:
    if len(scores.totals) == 1:
        return []
    names = scores.names if len(scores.names) <= _MOST_COLUMNS else ()
    rows = []
    for index in best_sets(scores.totals, _MOST_SETS):
        values = [*scores.values[index, : len(names)], scores.totals[index]]
        rows.append([label(index + 1), *(significant(value, 8) for value in values)])
    what = "Unweighted components and total" if names else "Total likelihood"
    which = f"the best {_MOST_SETS} parameter sets" if len(scores.totals) > _MOST_SETS else "each parameter set"
    return [Table("sets", f"{what} of {which}", headings=["Set", *names, "Total"], rows=rows)]


def _components_table(scores: _Scores) -> Table:
    shares = percent_of_total(scores.weighted)
    columns = zip(scores.names, scores.values[scores.best], scores.weights, scores.weighted, shares, strict=True)
    rows = [
        [label(name), significant(value, 8), Cell(f"{weight:g}", weight), significant(weighted, 8), fixed(share, 1)]
        for name, value, weight, weighted, share in columns
    ]
    rows.append([label("Total"), label(""), label(""), significant(scores.totals[scores.best], 8), label("")])
    headings = ["Component", "Value", "Weight", "Weighted", "Share (%)"]
    return Table("likelihood", "Likelihood (lower is better)", headings=headings, rows=rows)


def _components_charts(scores: _Scores) -> list[Chart]:
    shares = percent_of_total(scores.weighted)
    if len(shares) < 2 or not shares.sum() > 0:
        return []
    largest = (-shares).argsort(kind="stable")[:_MOST_BARS]
    bars = NamedBars(shares[largest], [scores.names[index] for index in largest])
    which = f"the {_MOST_BARS} largest components" if len(shares) > _MOST_BARS else "each component"
    panel = Panel("Likelihood by component", "Share of the weighted total (%)", "", [bars])
    caption = f"The share of {which} in the likelihood"
    return [Chart("likelihood", caption, [panel], columns=1, row_height=0.8 + 0.17 * len(largest))]


def _estimates_tables(result: Shown, *, in_full: bool) -> list[Table | Statements]:
    """Of many switches, the terminal shows only the estimated, or else only the doubtful."""
    notes = result.description.likelihood.switch_notes
    if not notes:
        return []
    shown, caption = list(notes), "Estimates"
    if not in_full and len(shown) > _MOST_PRINTED_SWITCHES:
        shown = [switch for switch in shown if notes[switch] != "fixed"]
        caption = f"Estimates ({len(shown)} of {len(notes)} switches; the report has all)"
    if not in_full and len(shown) > _MOST_PRINTED_SWITCHES:
        shown = [switch for switch in shown if notes[switch]][:_MOST_PRINTED_SWITCHES]
        caption = f"Doubtful estimates ({len(shown)} of {len(notes)} switches; the report has all)"
    if not shown:
        return [Statements("Estimates", [f"The report has all {len(notes)} switches. None ends at a bound."])]
    quantities = ("start", "estimate", "lower_bound", "upper_bound")
    rows = []
    for switch in shown:
        values = [significant(result.figures.value(quantity, name=switch), 6) for quantity in quantities]
        rows.append([label(switch), *values, label(notes[switch])])
    headings = ["Switch", "Start", "Estimate", "Lower bound", "Upper bound", "Note"]
    return [Table("estimates", caption, headings=headings, rows=rows)]
