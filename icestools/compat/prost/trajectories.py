"""The layout of Prost's files with lines for each simulation: the six year tables, rule.csv and out.csv.

Each function's `simulations` holds the number of each simulation of the record, as text.
"""

from icestools.compat.prost.characters import Characters, beside, integers, joined, number_cells, padded, text_of
from icestools.compat.prost.control import Control
from icestools.core.arrays import within
from icestools.simulation.management.record import Record

DETAIL = "out.csv"
_RULE = "rule.csv"
# By file: its title, and our name for the quantity.
_YEAR_TABLES = {
    "fishing.csv": ("F assumed", "f_intended"),
    "distortedfishing.csv": ("F distorted", "f"),
    "catch.csv": ("Catch", "catch"),
    "ssb.csv": ("SSB", "ssb"),
    "tsb.csv": ("TSB", "tsb"),
    "recruit.csv": ("Recruits", "recruitment"),
}
# The tables of out.csv, and our names for them.
AT_AGE = {
    "Stock Numbers": "numbers",
    "MortF": "f",
    "MortM": "m",
    "StockW": "stock_weight",
    "CatchW": "catch_weight",
    "Maturity": "maturity",
    "Catch Numbers": "catch_n",
}
# How a line of rule.csv ends, by the value of the decision's label.
_LABEL_TEXTS = (b" - \n", b"Inc\n", b"Dec\n", b"Bpa\n")


def _heading(title: str, years: range) -> bytes:
    return f"{title}\n, {', '.join(map(str, years))}\n".encode()


def headers(recorded: range) -> dict[str, bytes]:
    """The first lines of the year tables and rule.csv, by file."""
    texts = {name: _heading(title, recorded) for name, (title, _) in _YEAR_TABLES.items()}
    texts[_RULE] = b"Year, Quota, SSB, Fave, rules\n"
    return texts


def table_lines(control: Control, recorded: range, simulations: Characters, record: Record) -> dict[str, bytes]:
    """The lines of the year tables and rule.csv, by file."""
    # The intended F stands in two files, and is turned into text once.
    intended_f = number_cells(record.totals["f_intended"].T)
    texts = {}
    for name, (_, quantity) in _YEAR_TABLES.items():
        cells = intended_f if quantity == "f_intended" else number_cells(record.totals[quantity].T)
        texts[name] = text_of(simulations, b", ", joined(cells), b"\n")

    # A line for each quota, that of the year after the last included; simulation after simulation.
    years = range(control.years.start + 1, control.years.stop + 1)
    rows = within(years, recorded)
    texts[_RULE] = text_of(
        beside(integers(years), b", "),
        number_cells(record.totals["quota"][rows].T),
        number_cells(record.totals["ssb_estimate"][rows].T),
        intended_f[:, rows],
        padded(_LABEL_TEXTS).take(record.totals["label"][rows].T, axis=0),
    )
    return texts


def detail_header(control: Control) -> bytes:
    """The first lines of out.csv."""
    ages, years = control.ages, control.years
    text = (
        f"Stockname, {control.name.lower()}\nminage, {ages[0]}\nmaxage, {ages[-1]}\n"
        f"firstyear, {years[0]}\nlastyear, {years[-1]}\n"
    )
    # Excel reads UTF-8 only after a byte-order mark.
    return text.encode("ascii") if text.isascii() else text.encode("utf-8-sig", "replace")


def detail_lines(control: Control, recorded: range, simulations: Characters, record: Record) -> bytes:
    """For each simulation, the seven tables at age and five series of out.csv."""
    parts: list[Characters | bytes] = [b"\nStock output, simulation, ", simulations, b"\n"]
    for title, name in AT_AGE.items():
        table = record.at_age[name].T.copy()  # By (simulation, age, year).
        if name == "numbers":
            # The year classes on their way reach further than the other ages.
            table[:, 0] = record.totals["recruitment"].T
        lines = beside(integers(control.ages), b", ", joined(number_cells(table)), b"\n")
        parts += [_heading(title, recorded), lines.reshape(len(table), -1)]
    fbar_title = f"F {control.fbar_ages[0]}-{control.fbar_ages[-1]}"
    series = {"SSB": "ssb", "TSB": "tsb", "Total Catch Biomass": "catch", fbar_title: "f", "TAC": "quota"}
    for title, name in series.items():
        parts += [_heading(title, recorded), b", ", joined(number_cells(record.totals[name].T)), b"\n"]
    return text_of(*parts)
