"""FMSY and its range, MSY Btrigger, Flim, Fp.05 and Fpa: the equilibrium runs, in the order of the guidelines."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from icestools.assessment import stock_recruit
from icestools.errors import warn
from icestools.reference_points.equilibrium import Equilibrium
from icestools.reference_points.equilibrium_model import (
    EquilibriumData,
    EquilibriumOptions,
    RecruitmentCurves,
    build_equilibrium,
)
from icestools.reference_points.equilibrium_points import f_at_risk, warn_if_rough, warn_of_no_safe_f, yield_peak
from icestools.reference_points.ices import cap, conventions, trigger
from icestools.reference_points.ices.biomass import BiomassPoints
from icestools.reference_points.ices.conventions import LIMIT_RISK
from icestools.reference_points.ices.point import NEEDS_BLIM, MsyRange, Point
from icestools.reference_points.scan import Scan, Scanner, warn_if_unbounded
from icestools.simulation.blocks import Runner
from icestools.simulation.risks import PRECAUTIONARY_RISK

# The size of Flim's bootstrap when the other runs have sets that were given.
_FLIM_SETS = 1000


@dataclass(frozen=True, kw_only=True)
class FishingOptions:
    """The choices behind the F points and MSY Btrigger.

    Parameters
    ----------
    equilibrium
        The scan and the errors.
    ssb_cv
        The s.d. of the log error on the SSB that is compared with MSY Btrigger, in the run for Fp.05.
    fished_at_fmsy
        Whether F has been at or below FMSY for five years. None takes it from the stock's history.
    fpa_basis
        "fp05" for Fpa = Fp.05, or "flim" for the rule to 2020.
    sigma_f
        The s.e. of log F in the last year, for that older rule.
    """

    equilibrium: EquilibriumOptions = field(default_factory=EquilibriumOptions)
    ssb_cv: float = 0.0
    fished_at_fmsy: bool | None = None
    fpa_basis: str = "fp05"
    sigma_f: float = 0.2


@dataclass(frozen=True, eq=False, kw_only=True)
class FishingPoints:
    """The F points as Fbar, with `msy` after its cap, and MSY Btrigger in tonnes.

    `scans` are named after the point that each was run for: fmsy, and with a Blim also flim and fp05.
    """

    msy: MsyRange
    btrigger: Point
    flim: Point
    fp05: Point
    fpa: Point
    fished_at_fmsy: bool
    scans: Mapping[str, Scan]

    def by_key(self) -> dict[str, Point]:
        """Under their names in results.csv."""
        return {
            "fmsy": self.msy.fmsy,
            "fmsy_lower": self.msy.lower,
            "fmsy_upper": self.msy.upper,
            "btrigger": self.btrigger,
            "flim": self.flim,
            "fp05": self.fp05,
            "fpa": self.fpa,
        }


def fishing_points(
    data: EquilibriumData, biomass: BiomassPoints, options: FishingOptions, *, seed: int, runner: Runner | None = None
) -> FishingPoints:
    """Work out the ICES points that need an equilibrium simulation.

    Parameters
    ----------
    data
        The pools, curves, pairs and history of the stock.
    biomass
        Blim and Bpa. Without a Blim there are no Flim, Fp.05 and Fpa, and no cap.
    options
        The simulation, and the choices of the procedure.
    seed
        The seed of the random series, which all runs share.
    runner
        What spreads the replicates over workers. It changes no figure.

    Returns
    -------
    FishingPoints

    Notes
    -----
    The steps are those of the ICES guidelines for category 1 and 2 stocks, as benchmark scripts apply them.

    1. FMSY and its range: from median landings, with advice error and no trigger.
    2. MSY Btrigger: Bpa; after five years at or below FMSY, the 5th percentile of SSB at FMSY if that is higher.
    3. Flim: a 50% risk, with a segmented regression broken at Blim, and no advice error or trigger.
    4. Fp.05: a 5% risk, with advice error and MSY Btrigger. FMSY and its range are capped at it.
    5. Fpa: Fp.05, or Flim exp(-1.645 sigma).
    """
    scanner = Scanner(options=options.equilibrium, seed=seed, runner=runner)
    model = build_equilibrium(data, options.equilibrium)
    blim, bpa = biomass.blim.value, biomass.bpa.value

    scans = {"fmsy": scanner.until(model, _holds_msy_range, "FMSY")}
    msy = msy_range(scans["fmsy"])

    fbar, fmsy = trigger.observed_fbar(data), msy.fmsy.value
    stated = options.fished_at_fmsy
    fished_at_fmsy = conventions.is_fished_at_fmsy(fbar, fmsy) if stated is None else stated
    if fished_at_fmsy and msy.fmsy.is_defined:
        btrigger = trigger.btrigger_at_fmsy(bpa, ssb_p05_at(model, fmsy, scanner))
    else:
        btrigger = trigger.btrigger_at_bpa(bpa, fbar=fbar, fmsy=fmsy, stated=stated)

    if biomass.blim.is_defined:
        limit_model = flim_model(data, options.equilibrium, blim=blim, seed=seed)
        scans["flim"] = scanner.until(limit_model, lambda scan: _reaches(scan, blim, LIMIT_RISK), "Flim")
        flim = flim_point(scans["flim"], blim)

        rule_model = replace(model, trigger=btrigger.value, ssb_cv=options.ssb_cv)
        scans["fp05"] = scanner.until(rule_model, lambda scan: _reaches(scan, blim, PRECAUTIONARY_RISK), "Fp.05")
        fp05 = fp05_point(scans["fp05"], blim)

        if not fp05.is_defined and _reaches(scans["fp05"], blim, PRECAUTIONARY_RISK):
            msy = cap.without_precautionary_f(msy)
        else:
            msy_scan = scans["fmsy"]
            msy = cap.capped_at_fp05(msy, fp05.value, targets=msy_scan.targets, landings=msy_scan.median("landings"))
    else:
        warn("Without Blim there is no Flim, Fp.05 or Fpa, and FMSY is not tested for precaution.")
        flim = fp05 = NEEDS_BLIM

    points = FishingPoints(
        msy=msy,
        btrigger=btrigger,
        flim=flim,
        fp05=fp05,
        fpa=fpa_point(fp05, flim, options),
        fished_at_fmsy=fished_at_fmsy,
        scans=scans,
    )
    _warn_of_conflicts(points, bpa)
    for scan in scans.values():
        warn_if_unbounded(scan)
    return points


def msy_range(scan: Scan) -> MsyRange:
    """FMSY and its range before any cap: the peak of the median landings, and the Fs that give 95% of it."""
    peak = yield_peak(scan.targets, scan.median("landings"))
    warn_if_rough(scan.targets, peak.f, "FMSY")
    by_name = {"FMSY": peak.f, "FMSY lower": peak.lower, "FMSY upper": peak.upper}
    missing = [name for name, f in by_name.items() if math.isnan(f)]
    if missing:
        _warn_of_short_scan(scan, ", ".join(missing))
    return MsyRange(
        fmsy=Point(peak.f, "The peak of the median landings, with advice error and no trigger"),
        lower=Point(peak.lower, "The lowest F that gives 95% of that peak"),
        upper=Point(peak.upper, "The highest F that gives 95% of that peak"),
    )


def ssb_p05_at(model: Equilibrium, f: float, scanner: Scanner) -> float:
    """The 5th percentile of SSB (tonnes) at one F, without advice error."""
    scan = scanner.at(replace(model, f_cv=0.0), np.array([f]), "MSY Btrigger")
    return float(scan.statistics("ssb")["p05"][0])


def flim_model(data: EquilibriumData, options: EquilibriumOptions, *, blim: float, seed: int) -> Equilibrium:
    """The model of the run for Flim: a bootstrap of segmented regressions broken at Blim, and no advice error."""
    count = len(data.curves.sets) if data.curves.fits else _FLIM_SETS
    sets = stock_recruit.bootstrap(data.fitted_pairs, ["segreg"], count=count, seed=seed, fixed_break=blim)
    return build_equilibrium(replace(data, curves=RecruitmentCurves(sets=sets)), replace(options, f_cv=0.0))


def flim_point(scan: Scan, blim: float) -> Point:
    """The F with a 50% risk, from the scan of `flim_model`."""
    basis = "The F with a 50% chance of SSB below Blim: segmented regression at Blim, no advice error or trigger"
    return Point(_checked_f_at_risk(scan, blim, level=LIMIT_RISK, name="Flim"), basis)


def fp05_point(scan: Scan, blim: float) -> Point:
    """The F with a 5% risk, from a scan with advice error and MSY Btrigger."""
    basis = "The F with a 5% chance of SSB below Blim, with advice error and MSY Btrigger"
    return Point(_checked_f_at_risk(scan, blim, level=PRECAUTIONARY_RISK, name="Fp.05"), basis)


def fpa_point(fp05: Point, flim: Point, options: FishingOptions) -> Point:
    """Fp.05, as from 2021; or one margin below Flim, as before."""
    if options.fpa_basis == "fp05":
        return Point(fp05.value, "Fp.05")
    basis = f"Flim x exp(-{conventions.NORMAL_95} x {options.sigma_f:g})"
    return Point(conventions.fpa_from_flim(flim.value, options.sigma_f), basis)


def _holds_msy_range(scan: Scan) -> bool:
    return not math.isnan(yield_peak(scan.targets, scan.median("landings")).upper)


def _reaches(scan: Scan, blim: float, level: float) -> bool:
    """Whether the risk at the end of the scan is at this level or above."""
    return bool(scan.risk(blim)[-1] >= level)


def _checked_f_at_risk(scan: Scan, blim: float, *, level: float, name: str) -> float:
    f = f_at_risk(scan.targets, scan.risk(blim), level)
    warn_if_rough(scan.targets, f, name)
    if not _reaches(scan, blim, level):
        _warn_of_short_scan(scan, name)
    elif math.isnan(f):
        warn_of_no_safe_f(scan.targets, level, name)
    return f


def _warn_of_short_scan(scan: Scan, names: str) -> None:
    warn(f"The F scan is too short: up to {scan.targets[-1]:g} it does not reach {names}. Widen f_scan.")


def _warn_of_conflicts(points: FishingPoints, bpa: float) -> None:
    if points.msy.fmsy.value == points.fp05.value and points.btrigger.value > bpa:
        warn("MSY Btrigger rests on FMSY before its cap. If F has been above the cap, give --no-fished-at-fmsy.")
    if points.fpa.value > points.flim.value:
        warn("Fpa is above Flim: the rule that protects Fp.05 is not part of the run for Flim. Judge which to keep.")
