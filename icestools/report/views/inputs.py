"""The assumptions and the table of prediction inputs, for every command that starts from them."""

from icestools.report.descriptions import Description, InputsTable, PredictionFacts
from icestools.report.table import Cell, Statements, Subheading, Table, amount, fixed, label, significant

_STOCK = {"n": "N", "m": "M", "mat": "Mat", "pf": "PF", "pm": "PM", "stock_wt": "Stock\nweight"}
_FISHERY = {"sel_land": "F\nland.", "land_wt": "Weight\nland.", "sel_disc": "F\ndisc.", "disc_wt": "Weight\ndisc."}


def assumptions(description: Description) -> Statements:
    return Statements("Assumptions", description.assumptions)


def _inputs(prediction: PredictionFacts) -> InputsTable:
    if prediction.inputs is None:
        raise KeyError("inputs")
    return prediction.inputs


def age_labels(prediction: PredictionFacts) -> list[str]:
    inputs = _inputs(prediction)
    return [f"{age}{'+' * (inputs.plus_group and age == inputs.ages[-1])}" for age in inputs.ages]


def inputs_table(prediction: PredictionFacts, with_numbers: bool = True) -> Table:
    inputs = _inputs(prediction)
    columns = [(key, heading, getattr(inputs, key)) for key, heading in _STOCK.items() if with_numbers or key != "n"]
    groups = [("", len(columns) + 1)]
    for fleet in inputs.fleets:
        shown = [key for key in _FISHERY if "land" in key or fleet.has_discards]
        columns += [(key, _FISHERY[key], getattr(fleet, key)) for key in shown]
        groups.append((fleet.name, len(shown)))
    rows: list[list[Cell] | Subheading] = []
    for block in range(blocks := len(inputs.m)):
        if blocks > 1:
            rows.append(Subheading(str(inputs.first_year + block)))
        for place, age in enumerate(age_labels(prediction)):
            rows.append([label(age), *(_cell(key, table[block][place]) for key, _, table in columns)])
    numbers = f"N in thousands on 1 January {inputs.first_year}. " if with_numbers else ""
    return Table(
        "inputs",
        "Prediction inputs",
        ["Age", *(heading for _, heading, _ in columns)],
        rows,
        [("", f"{numbers}Weights in kg. F is at a multiplier of 1. PF, PM: shares of F and M before spawning.")],
        groups if len(groups) > 2 else (),
    )


def _cell(key: str, value: float | None) -> Cell:
    if key == "n":
        return amount(value)
    if key.endswith("wt") and value and value < 0.01:
        return significant(value, 3)
    return fixed(value, 4 if key.startswith("sel") else 3)
