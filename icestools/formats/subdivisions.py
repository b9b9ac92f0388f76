"""Columns that divide a stock into seasons, units or areas, which an annual model of one stock cannot take."""

from icestools.formats.text.delimited import Sheet

_ANNUAL = (
    "The model is annual. Give N on 1 January, the year's sum of F and of M, and the shares of F and M that come "
    "before spawning."
)
_WAYS_OUT = {
    "season": _ANNUAL,
    "quarter": _ANNUAL,
    "unit": "A unit may be a sex, or a fleet with N repeated, so no sum is safe. Merge the sexes into one stock, or "
    "give the fleets as columns of inputs.csv.",
    "area": "Merge the areas into one stock: sum N and the catches, and give the F that goes with those sums.",
}
SUBDIVISIONS = tuple(_WAYS_OUT)


def require_undivided(sheet: Sheet) -> None:
    """Refuse rows of more than one season, unit or area. An empty cell is one that a spreadsheet did not repeat."""
    for key, way_out in _WAYS_OUT.items():
        if key not in sheet.keys:
            continue
        labels = sheet.texts(key)
        distinct = list(dict.fromkeys(filter(None, labels)))
        if len(distinct) > 1:
            line, _ = sheet.rows[labels.index(distinct[1])]
            raise line.error(f"one {key}", way_out, f"{len(distinct)} {key}s")
