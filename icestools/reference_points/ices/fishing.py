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
from icestools.reference_points.ices import cap, conventions, trigger
from icestools.reference_points.ices.biomass import BiomassPoints
from icestools.reference_points.ices.conventions import LIMIT_RISK
from icestools.reference_points.ices.point import NEEDS_BLIM, MsyRange, Point
from icestools.reference_points.ices.reading import (
    flim_point,
    flim_unless_below_fpa,
    fp05_point,
    holds_msy_range,
    msy_range,
    reaches,
)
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
    msy_yield
        "landings" or "catch": what FMSY maximises.
    btrigger
        MSY Btrigger in tonnes, if it was chosen elsewhere.
    years_at_fmsy
        How many of the last five Fs must be at or below FMSY.
    limit_btrigger
        Whether MSY Btrigger stops at the 5th percentile of the last SSB.
    cap_at_fpa
        Whether FMSY stops at an Fpa that comes from Flim.
    recompute_lower
        Whether the lower end of the range follows an FMSY that is cut. Otherwise it is only capped.
    keep_flim
        Whether Flim is given even if Fpa = Fp.05 is above it.
    """

    equilibrium: EquilibriumOptions = field(default_factory=EquilibriumOptions)
    ssb_cv: float = 0.0
    fished_at_fmsy: bool | None = None
    fpa_basis: str = "fp05"
    sigma_f: float = 0.2
    msy_yield: str = "landings"
    btrigger: float | None = None
    years_at_fmsy: int = conventions.YEARS_AT_FMSY
    limit_btrigger: bool = True
    cap_at_fpa: bool = True
    recompute_lower: bool = True
    keep_flim: bool = False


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

    1. FMSY and its range: from the median yield, with advice error and no trigger.
    2. Flim: a 50% risk, with a segmented regression broken at Blim, and no advice error or trigger.
       To 2020, Fpa = Flim exp(-1.645 sigma), and FMSY is capped at it.
    3. MSY Btrigger: Bpa; after five years at or below FMSY, the 5th percentile of SSB at FMSY if that is higher, but
       no more than the 5th percentile of the last SSB.
    4. Fp.05: a 5% risk, with advice error and MSY Btrigger. FMSY and its range are capped at it.
       From 2021 it is Fpa, and a Flim below it is not defined.
    """
    scanner = Scanner(options=options.equilibrium, seed=seed, runner=runner)
    model = build_equilibrium(data, options.equilibrium)
    blim = biomass.blim.value

    msy_scan = scanner.until(model, lambda scan: holds_msy_range(scan, options.msy_yield), "FMSY")
    scans = {"fmsy": msy_scan}
    msy = msy_range(msy_scan, options.msy_yield)
    targets, yields = msy_scan.targets, msy_scan.median(options.msy_yield)

    flim = fp05 = NEEDS_BLIM
    if biomass.blim.is_defined:
        limit_model = flim_model(data, options.equilibrium, blim=blim, seed=seed)
        scans["flim"] = scanner.until(limit_model, lambda scan: reaches(scan, blim, LIMIT_RISK), "Flim")
        flim = flim_point(scans["flim"], blim)
    else:
        warn("Without Blim there is no Flim, Fp.05 or Fpa, and FMSY is not tested for precaution.")

    fmsy, fpa_cap = msy.fmsy.value, math.nan
    if options.fpa_basis == "flim" and options.cap_at_fpa and not msy_scan.has_unbounded_median:
        fpa_cap = conventions.fpa_from_flim(flim.value, options.sigma_f)
        fmsy = cap.fmsy_capped_at_fpa(msy.fmsy, fpa_cap, targets=targets, yields=yields).value
    btrigger = btrigger_point(data, biomass, options, fmsy=fmsy, model=model, scanner=scanner)

    if biomass.blim.is_defined:
        rule_model = replace(model, trigger=btrigger.value, ssb_cv=options.ssb_cv)
        scans["fp05"] = scanner.until(rule_model, lambda scan: reaches(scan, blim, PRECAUTIONARY_RISK), "Fp.05")
        fp05 = fp05_point(scans["fp05"], blim)
        if options.fpa_basis == "fp05" and not options.keep_flim:
            flim = flim_unless_below_fpa(flim, scans["fp05"], blim)

    if biomass.blim.is_defined and not msy_scan.has_unbounded_median:
        if not fp05.is_defined and reaches(scans["fp05"], blim, PRECAUTIONARY_RISK):
            msy = cap.without_precautionary_f(msy)
        else:
            msy = cap.capped_range(
                msy,
                fp05=fp05.value,
                fpa=fpa_cap,
                targets=targets,
                yields=yields,
                recompute_lower=options.recompute_lower,
            )

    points = FishingPoints(
        msy=msy,
        btrigger=btrigger,
        flim=flim,
        fp05=fp05,
        fpa=fpa_point(fp05, flim, options),
        fished_at_fmsy=_is_fished_at(fmsy, data, options),
        scans=scans,
    )
    _warn_of_conflicts(points, biomass.bpa.value, options)
    if not msy_scan.has_unbounded_median:
        for scan in scans.values():
            warn_if_unbounded(scan)
    return points


def btrigger_point(
    data: EquilibriumData,
    biomass: BiomassPoints,
    options: FishingOptions,
    *,
    fmsy: float,
    model: Equilibrium,
    scanner: Scanner,
) -> Point:
    """MSY Btrigger: as given, or by the rules of `trigger`."""
    bpa = biomass.bpa.value
    if options.btrigger is not None:
        return trigger.given_btrigger(options.btrigger, bpa=bpa, pairs=data.pairs)
    if math.isnan(fmsy) or not _is_fished_at(fmsy, data, options):
        fbar, stated = trigger.observed_fbar(data), options.fished_at_fmsy
        return trigger.btrigger_at_bpa(bpa, fbar=fbar, fmsy=fmsy, stated=stated, years_needed=options.years_at_fmsy)
    at_fmsy = trigger.btrigger_at_fmsy(bpa, ssb_p05_at(model, fmsy, scanner))
    if not options.limit_btrigger:
        return at_fmsy
    return trigger.limited_by_last_ssb(at_fmsy, bpa=bpa, last_ssb=data.last_ssb, sigma_ssb=biomass.sigma_ssb)


def ssb_p05_at(model: Equilibrium, f: float, scanner: Scanner) -> float:
    """The 5th percentile of SSB (tonnes) at one F, without advice error."""
    scan = scanner.at(replace(model, f_cv=0.0), np.array([f]), "MSY Btrigger")
    return float(scan.statistics("ssb")["p05"][0])


def flim_model(data: EquilibriumData, options: EquilibriumOptions, *, blim: float, seed: int) -> Equilibrium:
    """The model of the run for Flim: a bootstrap of segmented regressions broken at Blim, and no advice error."""
    count = len(data.curves.sets) if data.curves.fits else _FLIM_SETS
    sets = stock_recruit.bootstrap(data.fitted_pairs, ["segreg"], count=count, seed=seed, fixed_break=blim)
    return build_equilibrium(replace(data, curves=RecruitmentCurves(sets=sets)), replace(options, f_cv=0.0))


def fpa_point(fp05: Point, flim: Point, options: FishingOptions) -> Point:
    """Fp.05, as from 2021; or one margin below Flim, as before."""
    if options.fpa_basis == "fp05":
        return Point(fp05.value, "Fp.05")
    basis = f"Flim x exp(-{conventions.NORMAL_95} x {options.sigma_f:g})"
    return Point(conventions.fpa_from_flim(flim.value, options.sigma_f), basis)


def _is_fished_at(fmsy: float, data: EquilibriumData, options: FishingOptions) -> bool:
    if options.fished_at_fmsy is not None:
        return options.fished_at_fmsy
    return conventions.is_fished_at_fmsy(trigger.observed_fbar(data), fmsy, options.years_at_fmsy)


def _warn_of_conflicts(points: FishingPoints, bpa: float, options: FishingOptions) -> None:
    is_raised = options.btrigger is None and points.btrigger.value > bpa
    if is_raised and points.msy.fmsy.value == points.fp05.value:
        warn("MSY Btrigger rests on FMSY before its cap. If F has been above the cap, give --no-fished-at-fmsy.")
    if points.fpa.value > points.flim.value:
        warn("Fpa is above Flim: the rule that protects Fp.05 is not part of the run for Flim. Judge which to keep.")
