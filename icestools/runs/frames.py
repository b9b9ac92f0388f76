"""The figures of a run as pandas tables. As in `Figures.array`, a label given as a sequence becomes an axis."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from icestools.runs.figures import Figures, Labels, is_axis

if TYPE_CHECKING:
    import pandas as pd


def by_quantity(figures: Figures, quantities: Sequence[str], **labels: Labels) -> "pd.DataFrame":
    """A column for each of the quantities that the run has, and a row for each combination of the axes.

    `by_quantity(figures, ["ssb", "f"], year=years)` is by year. Rows without any figure are left out.
    """
    import pandas as pd

    columns = {quantity: figures.array(quantity, **labels).ravel() for quantity in quantities if figures.has(quantity)}
    return pd.DataFrame(columns, index=_index(_axes(labels)), dtype=float).dropna(how="all")


def by_last_label(figures: Figures, quantity: str, **labels: Labels) -> "pd.DataFrame":
    """One quantity, with the last axis across and the others down. Rows without any figure are left out.

    `by_last_label(figures, "n", year=years, age=ages)` is year x age.
    """
    import pandas as pd

    axes = _axes(labels)
    across, headings = axes.popitem()
    table = pd.DataFrame(index=_index(axes), columns=pd.Index(headings, name=across), dtype=float)
    if figures.has(quantity):
        table.iloc[:, :] = figures.array(quantity, **labels).reshape(table.shape)
    return table.dropna(how="all")


def _axes(labels: dict[str, Labels]) -> dict[str, list[Any]]:
    return {name: list(value) for name, value in labels.items() if is_axis(value)}


def _index(axes: dict[str, list[Any]]) -> "pd.Index[Any]":
    import pandas as pd

    index = pd.MultiIndex.from_product(list(axes.values()), names=list(axes))
    return index if len(axes) > 1 else index.get_level_values(0)
