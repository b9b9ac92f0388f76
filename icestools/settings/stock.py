"""[stock]: facts about the stock, for every command."""

from dataclasses import replace
from typing import Any

from icestools.errors import warn
from icestools.settings import values as v
from icestools.settings.model import Setting, Settings
from icestools.settings.surveys import SURVEY_TIMING

NAME = Setting("stock", "name", v.TEXT, "The stock's name in titles.", otherwise="the input's title")
FBAR = Setting(
    "stock", "fbar", v.AGES, "The ages of Fbar, the reference F.", otherwise="from an R, control, SEN or SUM file"
)
FLEET_FBAR = Setting(
    "stock",
    "fleet_fbar",
    v.table_of(v.named(v.TEXT, "FLEET"), v.AGES, "Ind = [0, 3]"),
    "The ages of a fleet's own Fbar.",
    otherwise="fbar",
)
PLUS_GROUP = Setting("stock", "plus_group", v.SWITCH, "Whether the last age is a plus group.", default=True)
LAST_AGE = Setting("stock", "last_age", v.AGE, "Collapse the older ages into this one.", otherwise="that of N and F")
STOCK_RECRUIT = Setting(
    "stock",
    "stock_recruit",
    v.TABLE_FILE,
    "Stock-recruit pairs: a CSV of year_class, ssb, recruits, a SUM file, or a stock in an R file.",
    otherwise="from the stock's SUM file, or from N",
)
N = Setting(
    "stock", "n", v.TABLE_FILE, "Stock numbers: Lowestoft, an R file, or SAM, TAF or FLR CSV.", otherwise="in the index"
)
F = Setting("stock", "f", v.TABLE_FILE, "Fishing mortality, in the same formats.", otherwise="in the index")
OBJECT = Setting(
    "stock",
    "object",
    v.named(v.TEXT, "NAME"),
    "The stock to take from an R file: NAME, or LIST/NAME. `icestools check FILE` lists them.",
    otherwise="the only one",
)
FIT = Setting(
    "stock",
    "fit",
    v.named(v.TEXT, "NAME"),
    "The a4a or FLSAM fit in an R file that gives N and F.",
    otherwise="the FLStock's own N and F, or else the only fit",
)
ITERATION = Setting(
    "stock",
    "iteration",
    v.named(v.integer(1, 10**9), "K"),
    "The iteration to take from FLR objects that have several.",
    otherwise="each cell's median",
)
# They pick from an R file.
CHOICE = (OBJECT, FIT, ITERATION)

BLIM = Setting("stock", "blim", v.POSITIVE, "Blim, in tonnes.")
BPA = Setting("stock", "bpa", v.POSITIVE, "Bpa, in tonnes.")
BTRIGGER = Setting("stock", "btrigger", v.AMOUNT, "MSY Btrigger, in tonnes.")
FMSY = Setting("stock", "fmsy", v.number(0, 100), "FMSY.")
FMSY_LOWER = Setting("stock", "fmsy_lower", v.number(0, 100), "The lower end of the FMSY range.")
FMSY_UPPER = Setting("stock", "fmsy_upper", v.number(0, 100), "The upper end of the FMSY range.")
FPA = Setting("stock", "fpa", v.number(0, 100), "Fpa.")
FLIM = Setting("stock", "flim", v.number(0, 100), "Flim.")
TAC = Setting("stock", "tac", v.AMOUNT, "The TAC of the year before the advice year, in tonnes.")
ADVICE = Setting("stock", "advice", v.AMOUNT, "The catch advised for that year, in tonnes.")
POINTS_NOTE = Setting("stock", "points_note", v.TEXT, "A sentence on the reference points, such as their source.")
UNCONVERGED = Setting(
    "stock", "unconverged", v.TEXT, "The run behind N and F, which wrote this here because it did not converge."
)
AT_BOUND = Setting(
    "stock",
    "at_bound",
    v.TEXT,
    "The parameters that ended at a bound in the run behind N and F, which wrote this here.",
)
# What an assessment says of its own fit. They belong to its N and F.
MARKS = (UNCONVERGED, AT_BOUND)
# The words of their warnings, by which a stored run is known to have had them.
BUILDS_ON, SAYS_UNCONVERGED, SAYS_AT_BOUND = "This run builds on", "did not converge", "a parameter at a bound"

DATA = (NAME, FBAR, FLEET_FBAR, PLUS_GROUP, LAST_AGE, STOCK_RECRUIT, N, F, *CHOICE)
LEVELS = (BLIM, BPA, BTRIGGER, FMSY, FPA, FLIM)
# For commands in which the points change no figure.
LINES = tuple(replace(point, help=f"{point.help} Only marked in a report; it changes no result.") for point in LEVELS)
POINTS = (*LEVELS, FMSY_LOWER, FMSY_UPPER, TAC, ADVICE)
ALL = (*DATA, *POINTS, POINTS_NOTE, *MARKS, SURVEY_TIMING)
FROM_REFPTS = "The reference points are those of"
_ORDERED = (("blim", "bpa"), ("fmsy_lower", "fmsy"), ("fmsy", "fmsy_upper"), ("fpa", "flim"), ("fmsy", "flim"))


def are_from_refpts(settings: Settings, *chosen: Setting[Any]) -> bool:
    """Whether these settings are all those of a file that refpts wrote."""
    note = settings.entries.get(POINTS_NOTE.name)
    if note is None or not note.value.startswith(FROM_REFPTS):
        return False
    return all(setting.name in settings.entries and settings.origin(setting) == note.origin for setting in chosen)


def warn_of_marks(settings: Settings) -> None:
    """For a run that builds on an assessment. The marks are handed on from folder to folder with the other settings."""
    mark = settings.entries.get(UNCONVERGED.name)
    # A mark that is derived comes from a saved fit, whose reader has said so already.
    if mark and not mark.derived:
        warn(
            f"{BUILDS_ON} {mark.value}, an assessment that {SAYS_UNCONVERGED}, so its figures may be far "
            f"off. Repeat the assessment as its warning says, and then the runs made from it. ({UNCONVERGED.key} "
            f"in {mark.origin} marks this.)"
        )
    if mark := settings.entries.get(AT_BOUND.name):
        warn(
            f"{BUILDS_ON} an assessment with {SAYS_AT_BOUND}: {mark.value}. Its uncertainty takes that "
            f"as known, and may be too small. Simplify the model as its warning says. ({AT_BOUND.key} in "
            f"{mark.origin} marks this.)"
        )


def reference_points(settings: Settings) -> dict[str, float]:
    """Those of the command's points that are set, by key."""
    declared = (point for point in POINTS if point.name in settings.declared)
    points = {point.key: value for point in declared if (value := settings.get(point)) is not None}
    for low, high in _ORDERED:
        # Fp.05 can exceed Flim, and refpts has said so where it does.
        if low == "fpa" and are_from_refpts(settings, FPA, FLIM):
            continue
        if points.get(low, 0) > points.get(high, float("inf")):
            warn(f"{low} ({points[low]:g}) is above {high} ({points[high]:g}). Are they swapped, or in other units?")
    # A trigger of 0 is a rule without one. A Blim above Bpa has been named already.
    if 0 < points.get("btrigger", 0) < points.get("blim", 0) <= points.get("bpa", float("inf")):
        warn(
            f"blim ({points['blim']:g}) is above btrigger ({points['btrigger']:g}). Are they swapped, or in other "
            "units?"
        )
    return points
