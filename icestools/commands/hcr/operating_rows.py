"""The rows of results.csv that compare operating models.

Each model, the base included, has all the rows of a run, with "om_" before the quantity and its name in the column
`area`. So no selection of a plain quantity meets them.
"""

from icestools.runs.figures import LABELS, Figures, Key

PREFIX = "om_"
HIGHEST_RISK = "highest_risk"
PRECAUTIONARY_UNDER_ALL = "precautionary_under_all"
BEST_UNDER_ALL = "best_under_all"
_MODEL, _QUANTITY = LABELS.index("area"), LABELS.index("quantity")


def as_rows_of_model(figures: Figures, model: str) -> Figures:
    """The figures of a run with one model, labelled as those of this one among several."""
    return Figures((_relabelled(key, model, PREFIX + key[_QUANTITY]), value) for key, value in figures.rows.items())


def figures_of_model(figures: Figures, model: str) -> Figures:
    """The reverse: one model's figures, labelled as in a run that has no other."""
    rows = ((key, value) for key, value in figures.rows.items() if key[_MODEL] == model)
    return Figures((_relabelled(key, "", key[_QUANTITY].removeprefix(PREFIX)), value) for key, value in rows)


def _relabelled(key: Key, model: str, quantity: str) -> Key:
    labels = list(key)
    labels[_MODEL], labels[_QUANTITY] = model, quantity
    return tuple(labels)
