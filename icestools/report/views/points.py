"""The reference points that a run was given."""

from icestools.core.targets import BIOMASS_POINTS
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
    listed = []
    for key, name in POINT_NAMES.items():
        if key in stock.points:
            unit = " t" if key in BIOMASS_POINTS else ""
            listed.append(f"{name} {stock.points[key]:.10g}{unit}")
    sentences = [f"{', '.join(listed)}."] if listed else []
    if stock.points_note:
        sentences.append(stock.points_note)
    return " ".join(sentences)
