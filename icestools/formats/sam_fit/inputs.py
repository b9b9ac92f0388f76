"""What a saved fit was fitted to, so that it can be fitted again."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from icestools.core.stock import AgeTable, Role, Stock
from icestools.formats.r_data import Numbers, RValue, labels
from icestools.formats.sam_fit import tables
from icestools.formats.sam_fit.elements import SavedFit
from icestools.formats.sam_fit.layout import read_layout
from icestools.formats.text.file import TextFile

_CATCH, _BY_AGE, _BIOMASS = 0, 2, 3


@dataclass(frozen=True, eq=False, kw_only=True)
class SavedInputs:
    """The data as observed, the `weights` by fleet from 0, and the `configuration` as the text of a model.cfg."""

    stock: Stock
    weights: Mapping[int, AgeTable]
    configuration: TextFile


def read_inputs(value: RValue, path: Path) -> SavedInputs:
    fit = SavedFit(value, str(path))
    layout = read_layout(fit)
    types = fit.whole_numbers("data$fleetTypes").tolist()
    if others := set(types) - {_CATCH, _BY_AGE, _BIOMASS}:
        raise fit.error(
            "data$fleetTypes",
            "the catch, surveys by age and biomass indices (0, 2 and 3)",
            f"type {min(others)}",
            "That cannot be fitted again here, but stf and the other commands take the fit as it is.",
        )
    catch = tables.observed(fit, layout, 1, source=f"{fit.source}:catch", by_age=True)
    found = tables.biology(fit, layout) | {Role.CATCH_N: catch or tables.catch_numbers(fit, layout)}
    surveys = tables.surveys(fit, layout)
    if len(surveys) != len(types) - 1:
        raise fit.error("data$aux", f"observations of {len(types) - 1} surveys", f"those of {len(surveys)}")
    weights = {}
    for place, fleet_type in enumerate(types if fit.optional("data$weight").size else []):
        table = tables.observed(
            fit, layout, place + 1, source=f"{fit.source}:weight", by_age=fleet_type != _BIOMASS, weights=True
        )
        if table and not np.isnan(table.values).all():
            weights[place] = table
    return SavedInputs(
        stock=Stock(title=path.stem, source=fit.source, tables=found, surveys=surveys),
        weights=weights,
        configuration=TextFile(path.with_name(f"{path.name}:conf"), _as_text(fit)),
    )


def _as_text(fit: SavedFit) -> str:
    lines = []
    for name in dict.fromkeys(fit.get("conf").names):
        lines += [f"${name}", *_rows(fit.get(f"conf${name}"))]
    return "\n".join(lines)


def _rows(value: RValue) -> list[str]:
    """A factor is written as its words."""
    if not isinstance(value, Numbers):
        return [" ".join(labels(value))]
    if levels := dict(enumerate(labels(value.attribute("levels")), 1)):
        return [" ".join(levels.get(code, "NA") for code in value.values.tolist())]
    table = value.array()
    rows = table if table.ndim == 2 else table.reshape(1, -1)
    return [" ".join(f"{number:g}" for number in row) for row in rows]
