"""The rows of results.csv for the points of `eqsim`."""

from icestools.reference_points.eqsim import EqsimPoints
from icestools.reference_points.equilibrium_points import Peak
from icestools.runs.figures import Figures

PEAK_STATISTICS = ("", "lower", "upper")
# The quantity and the name of each point's rows.
POINT_ROWS = {
    "fmsy_catch": ("fmsy", "catch"),
    "fmsy_landings": ("fmsy", "landings"),
    "fmsy_loess": ("fmsy_loess", "landings"),
    "fmsy_mean_catch": ("fmsy_mean", "catch"),
    "fmsy_mean_landings": ("fmsy_mean", "landings"),
    "fmsy_replicate_median": ("fmsy_replicate_median", "catch"),
    "f05": ("f05", None),
    "f10": ("f10", None),
    "f50": ("f50", None),
    "fcrash05": ("fcrash05", None),
    "fcrash50": ("fcrash50", None),
}


def add_points(figures: Figures, points: EqsimPoints) -> None:
    for name, peak in points.fmsy.items():
        figures.add("fmsy", _values(peak), name=name, statistic=PEAK_STATISTICS)
    for quantity, means in points.trimmed_means.items():
        figures.add(quantity, means, scenario=points.scan.targets.tolist(), statistic="trimmed_mean")
    for name, f in points.fmsy_mean.items():
        figures.add("fmsy_mean", f, name=name)
    figures.add("fmsy_replicate_median", points.fmsy_replicate_median, name="catch")
    figures.add("fcrash05", points.fcrash05)
    figures.add("fcrash50", points.fcrash50)
    if points.fmsy_loess:
        figures.add("fmsy_loess", _values(points.fmsy_loess), name="landings", statistic=PEAK_STATISTICS)
    for name, f in points.f_at_risk.items():
        figures.add(name.lower(), f)


def _values(peak: Peak) -> list[float]:
    return [peak.f, peak.lower, peak.upper]
