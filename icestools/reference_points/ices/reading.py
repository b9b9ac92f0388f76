"""The F points as they are read off their scans, each with its basis, and a warning if it is rough or missing."""

import math

from icestools.errors import warn
from icestools.reference_points.equilibrium_points import f_at_risk, warn_if_rough, warn_of_no_safe_f, yield_peak
from icestools.reference_points.ices.conventions import LIMIT_RISK
from icestools.reference_points.ices.point import MsyRange, Point
from icestools.reference_points.scan import Scan, warn_of_unbounded_median
from icestools.simulation.risks import PRECAUTIONARY_RISK


def msy_range(scan: Scan, msy_yield: str = "landings") -> MsyRange:
    """FMSY and its range before any cap: the peak of the median landings or catch, and the Fs that give 95% of it."""
    if scan.has_unbounded_median:
        warn_of_unbounded_median()
        none = Point(math.nan, "The median yield grows without bound")
        return MsyRange(fmsy=none, lower=none, upper=none)
    peak = yield_peak(scan.targets, scan.median(msy_yield))
    warn_if_rough(scan.targets, peak.f, "FMSY")
    by_name = {"FMSY": peak.f, "FMSY lower": peak.lower, "FMSY upper": peak.upper}
    missing = [name for name, f in by_name.items() if math.isnan(f)]
    if missing:
        _warn_of_short_scan(scan, ", ".join(missing))
    return MsyRange(
        fmsy=Point(peak.f, f"The peak of the median {msy_yield}, with advice error and no trigger"),
        lower=Point(peak.lower, "The lowest F that gives 95% of that peak"),
        upper=Point(peak.upper, "The highest F that gives 95% of that peak"),
    )


def flim_point(scan: Scan, blim: float) -> Point:
    """The F with a 50% risk, from the scan of `flim_model`."""
    basis = "The F with a 50% chance of SSB below Blim: segmented regression at Blim, no advice error or trigger"
    return Point(_checked_f_at_risk(scan, blim, level=LIMIT_RISK, name="Flim"), basis)


def fp05_point(scan: Scan, blim: float) -> Point:
    """The F with a 5% risk, from a scan with advice error and MSY Btrigger."""
    basis = "The F with a 5% chance of SSB below Blim, with advice error and MSY Btrigger"
    return Point(_checked_f_at_risk(scan, blim, level=PRECAUTIONARY_RISK, name="Fp.05"), basis)


def flim_unless_below_fpa(flim: Point, fp05_scan: Scan, blim: float) -> Point:
    """From 2021, a Flim below Fpa = Fp.05 is not defined. An Fp.05 past the end of its scan is at least that end."""
    if reaches(fp05_scan, blim, PRECAUTIONARY_RISK):
        fpa = f_at_risk(fp05_scan.targets, fp05_scan.risk(blim), PRECAUTIONARY_RISK)
    else:
        fpa = float(fp05_scan.targets[-1])
    if fpa > flim.value:
        return Point(math.nan, f"Fpa is above the F with a 50% chance of SSB below Blim ({flim.value:.3g})")
    return flim


def holds_msy_range(scan: Scan, msy_yield: str) -> bool:
    """Whether the scan is long enough for the upper end of the FMSY range."""
    return not math.isnan(yield_peak(scan.targets, scan.median(msy_yield)).upper)


def reaches(scan: Scan, blim: float, level: float) -> bool:
    """Whether the risk at the end of the scan is at this level or above."""
    return bool(scan.risk(blim)[-1] >= level)


def _checked_f_at_risk(scan: Scan, blim: float, *, level: float, name: str) -> float:
    f = f_at_risk(scan.targets, scan.risk(blim), level)
    warn_if_rough(scan.targets, f, name)
    if not reaches(scan, blim, level):
        _warn_of_short_scan(scan, name)
    elif math.isnan(f):
        warn_of_no_safe_f(scan.targets, level, name)
    return f


def _warn_of_short_scan(scan: Scan, names: str) -> None:
    warn(f"The F scan is too short: up to {scan.targets[-1]:g} it does not reach {names}. Widen f_scan.")
