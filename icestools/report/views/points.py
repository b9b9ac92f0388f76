"""The reference points that a run was given."""

from icestools.report.descriptions import StockFacts

POINT_NAMES = {
    "fmsy": "FMSY",
    "fmsy_lower": "FMSY lower",
    "fmsy_upper": "FMSY upper",
    "fpa": "Fpa",
    "flim": "Flim",
    "btrigger": "MSY Btrigger",
    "bpa": "Bpa",
    "blim": "Blim",
}


def points_sentence(stock: StockFacts) -> str:
    """The points as they were defined, unrounded, with the user's note on them."""
    points = stock.points
    listed = [
        f"{name} {points[key]:.10g}{' t' * (key[0] == 'b')}" for key, name in POINT_NAMES.items() if key in points
    ]
    return " ".join(filter(None, [f"{', '.join(listed)}." * bool(listed), stock.points_note]))
