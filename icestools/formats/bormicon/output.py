"""The files of a multispecies run: printers' tables, the whole state, and the trace of simulations."""

from collections.abc import Iterable, Sequence

from icestools.core.arrays import Array
from icestools.ecosystem.printing import Printout
from icestools.ecosystem.state import State
from icestools.ecosystem.sums import per
from icestools.formats.text.file import one_line


def _row(values: Iterable[float]) -> str:
    return " ".join([f"{value + 0:.12g}" for value in values]) + "\n"


def _head(*lines: str) -> str:
    return "".join(f"; {one_line(line)}\n" for line in lines)


def write_printout(printout: Printout, run_id: str) -> list[str]:
    """The text of each of the printer's files."""
    printer = printout.printer
    title = f"{printer.kind} {' '.join((*printer.predators, *printer.stocks))} - {run_id}"
    if printer.kind == "stockprinter":
        lengths = _row(printout.axes["length"])
        return [
            _head(title, f"{name} by age group (rows) and length: {lengths}") + _matrices(printout, column)
            for column, name in enumerate(printout.columns)
        ]
    lines, labels = [_head(title, " ".join(["year", "step", *printout.axes, *printout.columns]))], printout.labels
    for time, table in zip(printout.times, printout.tables, strict=True):
        rows = table.reshape(len(labels), -1).tolist()
        lines += [_row((*time, *label, *row)) for label, row in zip(labels, rows, strict=True)]
    return ["".join(lines)]


def _matrices(printout: Printout, column: int) -> str:
    lines = []
    for (year, step), table in zip(printout.times, printout.tables, strict=True):
        lines.append(f"Year {year} Step {step}\n")
        for group, matrix in enumerate(table[..., column].tolist(), 1):
            lines += [f"areas {group}\n", *map(_row, matrix)]
    return "".join(lines)


def write_state(state: State, title: str) -> str:
    """Every cell of the first parameter set."""
    lines = [_head(title, "stock area age length n mean_weight")]
    for stock in state.model.stocks:
        numbers, biomass = state.fish[stock.name][:, 0]
        weights = per(biomass, numbers)
        for area in stock.areas:
            for age, *cells in zip(stock.ages, numbers[area], weights[area], strict=True):
                start = f"{stock.name} {state.world.area_numbers[area]} {age} "
                lines += [start + _row(cell) for cell in zip(stock.lengths.midpoints, *cells, strict=True)]
    return "".join(lines)


def write_trace(rows: Array, marks: Sequence[int], components: Sequence[str], run_id: str | None) -> str:
    """A row is the simulation's number, its switches, the unweighted components and the total.

    Without a `run_id`, the file has a header row and no comments.
    """
    switches = [f"switch_{mark}" for mark in marks]
    head = " ".join(["simulation", *switches, *components, "total"])
    if run_id:
        head = _head(run_id, f"switches {' '.join(map(str, marks))}", f"components {' '.join(components)}", head)[:-1]
    return head + "\n" + "".join(f"{row[0]:.0f} {' '.join(map(repr, row[1:]))}\n" for row in rows.tolist())
