"""The assumptions and the table of prediction inputs, for every command that starts from them."""

from icestools.report.descriptions import Description, InputsTable, PredictionFacts
from icestools.report.table import Cell, Statements, Subheading, Table, amount, fixed, label, significant

# Headings, by the names of the columns of inputs.csv.
_BIOLOGY = {"m": "M", "mat": "Mat", "pf": "PF", "pm": "PM", "stock_wt": "Stock\nweight"}
_LANDINGS = {"sel_land": "F\nland.", "land_wt": "Weight\nland."}
_DISCARDS = {"sel_disc": "F\ndisc.", "disc_wt": "Weight\ndisc."}
_HEADINGS = {"n": "N", **_BIOLOGY, **_LANDINGS, **_DISCARDS}


def assumptions(description: Description) -> Statements:
    return Statements("Assumptions", description.assumptions)


def inputs_of(prediction: PredictionFacts) -> InputsTable:
    """The inputs of a run that must have them; a KeyError means that its run.json is damaged."""
    if prediction.inputs is None:
        raise KeyError("inputs")
    return prediction.inputs


def age_labels(prediction: PredictionFacts) -> list[str]:
    inputs = inputs_of(prediction)
    labels = [str(age) for age in inputs.ages]
    if inputs.plus_group:
        labels[-1] += "+"
    return labels


def inputs_table(prediction: PredictionFacts, with_numbers: bool = True) -> Table:
    inputs = inputs_of(prediction)
    stock_keys = ["n", *_BIOLOGY] if with_numbers else list(_BIOLOGY)
    columns = [(key, getattr(inputs, key)) for key in stock_keys]
    groups = [("", 1 + len(stock_keys))]
    for fleet in inputs.fleets:
        fleet_keys = [*_LANDINGS, *_DISCARDS] if fleet.has_discards else list(_LANDINGS)
        columns += [(key, getattr(fleet, key)) for key in fleet_keys]
        groups.append((fleet.name, len(fleet_keys)))
    rows: list[list[Cell] | Subheading] = []
    for t in range(len(inputs.m)):
        if len(inputs.m) > 1:
            rows.append(Subheading(str(inputs.first_year + t)))
        for place, age in enumerate(age_labels(prediction)):
            rows.append([label(age), *(_cell(key, table[t][place]) for key, table in columns)])
    note = "Weights in kg. F is at a multiplier of 1. PF, PM: shares of F and M before spawning."
    if with_numbers:
        note = f"N in thousands on 1 January {inputs.first_year}. {note}"
    return Table(
        key="inputs",
        caption="Prediction inputs",
        headings=["Age", *(_HEADINGS[key] for key, _ in columns)],
        rows=rows,
        notes=[("", note)],
        groups=groups if len(inputs.fleets) > 1 else (),
    )


def _cell(key: str, value: float | None) -> Cell:
    if key == "n":
        return amount(value)
    if key.endswith("wt") and value and value < 0.01:
        return significant(value, 3)
    return fixed(value, 4 if key.startswith("sel") else 3)
