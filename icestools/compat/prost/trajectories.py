"""Prost's files with lines for each simulation: the six year tables, rule.csv and out.csv."""

import numpy as np

from icestools.compat.prost.characters import Characters, beside, fields, integers, text_of, words
from icestools.compat.prost.control import Control
from icestools.core.arrays import within
from icestools.simulation.management.loop import Record

DETAIL = "out.csv"
_RULE = "rule.csv"
_YEAR_TABLES = {
    "fishing.csv": ("F assumed", "f_intended"),
    "distortedfishing.csv": ("F distorted", "f"),
    "catch.csv": ("Catch", "catch"),
    "ssb.csv": ("SSB", "ssb"),
    "tsb.csv": ("TSB", "tsb"),
    "recruit.csv": ("Recruits", "recruitment"),
}
AT_AGE = {
    "Stock Numbers": "numbers",
    "MortF": "f",
    "MortM": "m",
    "StockW": "stock_weight",
    "CatchW": "catch_weight",
    "Maturity": "maturity",
    "Catch Numbers": "catch_n",
}
# In the order of the rule's steps.
_LABELS = (b",  - \n", b", Inc\n", b", Dec\n", b", Bpa\n")


def _heading(title: str, years: range) -> bytes:
    return f"{title}\n, {', '.join(map(str, years))}\n".encode()


def headers(recorded: range) -> dict[str, bytes]:
    tables = {name: _heading(title, recorded) for name, (title, _) in _YEAR_TABLES.items()}
    return tables | {_RULE: b"Year, Quota, SSB, Fave, rules\n"}


def block_texts(control: Control, recorded: range, simulations: Characters, record: Record) -> dict[str, bytes]:
    """`simulations` holds the number of each."""
    totals = record.totals
    texts = {name: text_of(simulations, b", ", fields(totals[key].T)) for name, (_, key) in _YEAR_TABLES.items()}
    years = range(control.years.start + 1, control.years.stop + 1)
    rows = within(years, recorded)
    values = fields(np.stack([totals[key][rows].T for key in ("quota", "ssb_estimate", "f_intended")], axis=-1))
    # The label follows, so the line ends go.
    values = values[..., :-1] if values[..., -1].all() else values * (values != ord("\n"))
    return texts | {_RULE: text_of(integers(years), b", ", values, words(_LABELS).take(totals["label"][rows].T, 0))}


def detail_header(control: Control) -> bytes:
    ages, years = control.ages, control.years
    return (
        f"Stockname, {control.name.lower()}\nminage, {ages[0]}\nmaxage, {ages[-1]}\n"
        f"firstyear, {years[0]}\nlastyear, {years[-1]}\n"
    ).encode("utf-8", "replace")


def detail_text(control: Control, recorded: range, simulations: Characters, record: Record) -> bytes:
    parts: list[Characters | bytes] = [b"\nStock output, simulation, ", simulations, b"\n"]
    for title, key in AT_AGE.items():
        table = record.at_age[key].T.copy()
        if key == "numbers":
            # The year classes on their way reach further than the other ages.
            table[:, 0] = record.totals["recruitment"].T
        lines = beside(integers(control.ages), b", ", fields(table))
        parts += [_heading(title, recorded), lines.reshape(len(table), -1)]
    fbar = f"F {control.fbar_ages[0]}-{control.fbar_ages[-1]}"
    for title, key in {"SSB": "ssb", "TSB": "tsb", "Total Catch Biomass": "catch", fbar: "f", "TAC": "quota"}.items():
        parts += [_heading(title, recorded), b", ", fields(record.totals[key].T)]
    return text_of(*parts)
