"""One equilibrium simulation, with all the points that the R package msy reads off it."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from icestools.core.arrays import Array
from icestools.errors import warn
from icestools.reference_points.equilibrium_model import (
    EquilibriumData,
    EquilibriumOptions,
    build_equilibrium,
    warn_if_far_from_ssb,
)
from icestools.reference_points.equilibrium_points import (
    NO_PEAK,
    Peak,
    best_target,
    f_at_crash,
    f_at_risk,
    median_best_target,
    smoothed_yield_peak,
    warn_if_rough,
    warn_of_no_safe_f,
    yield_peak,
)
from icestools.reference_points.scan import Scan, Scanner, warn_if_unbounded, warn_of_unbounded_median
from icestools.simulation.blocks import Runner

YIELDS = ("catch", "landings")
RISK_LEVELS = {"F05": 0.05, "F10": 0.1, "F50": 0.5}


@dataclass(frozen=True, kw_only=True)
class EqsimOptions:
    """What `eqsim` simulates and reads off.

    Parameters
    ----------
    equilibrium
        The scan and the errors.
    trigger
        The SSB in tonnes below which F is reduced in proportion; 0 for none.
    ssb_cv
        The s.d. of the log error on the SSB that is compared with the trigger.
    blim
        In tonnes. Without it there are no F05, F10 and F50.
    extreme_trim
        A low and a high percentile, between which mean yields are taken.
    smooth
        Whether to give FMSY from smoothed median landings too.
    """

    equilibrium: EquilibriumOptions = field(default_factory=EquilibriumOptions)
    trigger: float = 0.0
    ssb_cv: float = 0.0
    blim: float | None = None
    extreme_trim: tuple[float, ...] | None = None
    smooth: bool = False


@dataclass(frozen=True, eq=False, kw_only=True)
class EqsimPoints:
    """A scan and its points, each an Fbar; NaN if it lies past the scan or does not exist.

    `fmsy` (of the median), `fmsy_mean` and `trimmed_means` (tonnes by target, if asked for) are by YIELDS.
    `f_at_risk` is by the names of RISK_LEVELS, and empty without Blim.
    """

    scan: Scan
    fmsy: Mapping[str, Peak]
    fmsy_mean: Mapping[str, float]
    fmsy_replicate_median: float
    fmsy_loess: Peak | None
    fcrash05: float
    fcrash50: float
    f_at_risk: Mapping[str, float]
    trimmed_means: Mapping[str, Array]


def eqsim(data: EquilibriumData, options: EqsimOptions, seed: int, runner: Runner | None = None) -> EqsimPoints:
    """Simulate a stock to equilibrium at each of a range of Fs, for FMSY and the Fs at 5, 10 and 50% risk.

    Parameters
    ----------
    data
        The pools, curves and pairs of the stock.
    options
        The scan, the errors, the trigger and Blim.
    seed
        The seed of the random series, which all targets share.
    runner
        What spreads the replicates over workers. It changes no figure.

    Returns
    -------
    EqsimPoints

    Notes
    -----
    This is `eqsim_run()` of the R package msy; `equilibrium_points` has the definition of each point. The usual scan
    is lengthened until it holds the FMSY range of the landings, and F10.
    """
    model = replace(build_equilibrium(data, options.equilibrium), trigger=options.trigger, ssb_cv=options.ssb_cv)
    if options.ssb_cv and not options.trigger:
        warn("ssb_cv has no effect without a trigger.")
    if options.blim is not None:
        warn_if_far_from_ssb(options.blim, data.pairs)

    def is_long_enough(scan: Scan) -> bool:
        if np.isnan(yield_peak(scan.targets, scan.median("landings")).upper):
            return False
        return options.blim is None or scan.risk(options.blim)[-1] >= RISK_LEVELS["F10"]

    scanner = Scanner(options=options.equilibrium, seed=seed, runner=runner)
    return read_points(scanner.until(model, is_long_enough, "Simulating"), options)


def read_points(scan: Scan, options: EqsimOptions) -> EqsimPoints:
    """The points of a finished scan, with a warning for each that is rough or missing."""
    targets = scan.targets
    trimmed_means = {}
    if options.extreme_trim:
        trimmed_means = {name: scan.trimmed_mean(name, options.extreme_trim) for name in YIELDS}
    means = trimmed_means or {name: scan.statistics(name)["mean"] for name in YIELDS}
    at_risk = {}
    if options.blim is not None:
        risk = scan.risk(options.blim)
        at_risk = {name: f_at_risk(targets, risk, level) for name, level in RISK_LEVELS.items()}
    points = EqsimPoints(
        scan=scan,
        fmsy={name: yield_peak(targets, scan.median(name)) for name in YIELDS},
        fmsy_mean={name: best_target(targets, means[name]) for name in YIELDS},
        fmsy_replicate_median=median_best_target(targets, scan.series["catch"]),
        fmsy_loess=smoothed_yield_peak(targets, scan.median("landings")) if options.smooth else None,
        fcrash05=f_at_crash(targets, scan.statistics("catch")["p05"]),
        fcrash50=f_at_crash(targets, scan.median("catch")),
        f_at_risk=at_risk,
        trimmed_means=trimmed_means,
    )
    if scan.has_unbounded_median:
        warn_of_unbounded_median()
        points = _without_yield_points(points)
    else:
        warn_if_unbounded(scan)
    _warn_of_rough_or_missing(points, options.blim)
    return points


def _without_yield_points(points: EqsimPoints) -> EqsimPoints:
    """All that rest on the peak of a yield curve."""
    return replace(
        points,
        fmsy=dict.fromkeys(YIELDS, NO_PEAK),
        fmsy_mean=dict.fromkeys(YIELDS, np.nan),
        fmsy_replicate_median=np.nan,
        fmsy_loess=NO_PEAK if points.fmsy_loess else None,
        fcrash05=np.nan,
        fcrash50=np.nan,
    )


def _warn_of_rough_or_missing(points: EqsimPoints, blim: float | None) -> None:
    scan, targets = points.scan, points.scan.targets
    past_scan = []
    peaks = {} if scan.has_unbounded_median else points.fmsy
    for name, peak in peaks.items():
        if np.isnan(peak.f):
            past_scan.append(f"FMSY of the {name}")
        elif np.isnan(peak.lower) or np.isnan(peak.upper):
            past_scan.append(f"FMSY range of the {name}")
    warn_if_rough(targets, points.fmsy["landings"].f, "FMSY")

    if blim is None:
        warn("blim is not set, so there are no risks, F05, F10 or F50.")
    else:
        warn_if_rough(targets, points.f_at_risk["F05"], "F05")
        last_risk = scan.risk(blim)[-1]
        for name, level in RISK_LEVELS.items():
            if last_risk < level:
                past_scan.append(name)
            elif np.isnan(points.f_at_risk[name]):
                warn_of_no_safe_f(targets, level, name)

    if past_scan:
        warn(
            f"The F scan is too short: {targets[0]:g} to {targets[-1]:g} does not reach {', '.join(past_scan)}, "
            "left empty. Widen f_scan."
        )
