"""The equilibrium runs behind the ICES reference points, in the order of the guidelines."""

import math
from dataclasses import dataclass, field, replace

import numpy as np

from icestools.assessment import stock_recruit
from icestools.commands.eqsim import settings as s_eqsim
from icestools.commands.eqsim.loading import Prepared, check_steps
from icestools.commands.refpts import settings as s
from icestools.core.arrays import Array
from icestools.errors import warn
from icestools.reference_points.equilibrium_points import Scan
from icestools.settings import stock as s_stock
from icestools.simulation.blocks import Runner

_YEARS_AT_FMSY = 5
_MSY_KEYS = {"fmsy": "FMSY", "fmsy_lower": "FMSY lower", "fmsy_upper": "FMSY upper"}


@dataclass
class Points:
    """Values (NaN if not defined) and their technical basis, by the keys of [stock]."""

    values: dict[str, float] = field(default_factory=dict)
    basis: dict[str, str] = field(default_factory=dict)

    def set(self, key: str, value: float, basis: str) -> None:
        self.values[key], self.basis[key] = value, basis

    @property
    def known(self) -> dict[str, float]:
        return {key: value for key, value in self.values.items() if not math.isnan(value)}


def precautionary_factor(sigma: float) -> float:
    """The margin that leaves a 5% chance, for a lognormal estimate with this s.e.; 1.39 for 0.2."""
    return math.exp(1.645 * sigma)


def fishing_points(prepared: Prepared, points: Points, runner: Runner) -> dict[str, Scan]:
    """Fill in the points. Returns the scans, named after the point that each was run for."""
    scans = {"fmsy": _msy(prepared, points, runner)}
    _trigger(prepared, points, runner)
    if "blim" in points.known:
        scans |= {"flim": _limit(prepared, points, runner), "fp05": _at_five_percent(prepared, points, runner)}
        _cap(points, scans["fmsy"], scans["fp05"])
    else:
        warn("Without Blim there is no Flim, Fp.05 or Fpa, and FMSY is not tested for precaution.")
        for key in ("flim", "fp05"):
            points.set(key, np.nan, "Needs Blim")
    if prepared.run.settings[s.FPA_BASIS] == "fp05":
        points.set("fpa", points.values["fp05"], "Fp.05")
    else:
        sigma = prepared.run.settings[s.SIGMA_F]
        points.set("fpa", points.values["flim"] / precautionary_factor(sigma), f"Flim x exp(-1.645 x {sigma:g})")
    if points.values["fpa"] > points.values["flim"]:
        warn("Fpa is above Flim: the rule that protects Fp.05 is not part of the run for Flim. Judge which to keep.")
    return scans


def _msy(prepared: Prepared, points: Points, runner: Runner) -> Scan:
    scan = prepared.scan(prepared.model, runner, "FMSY", lambda scan: not np.isnan(scan.peak("landings").upper))
    peak = scan.peak("landings")
    points.set("fmsy", peak.f, "The peak of the median landings, with advice error and no trigger")
    points.set("fmsy_lower", peak.lower, "The lowest F that gives 95% of that peak")
    points.set("fmsy_upper", peak.upper, "The highest F that gives 95% of that peak")
    check_steps(scan, {"FMSY": peak.f})
    if missing := [name for key, name in _MSY_KEYS.items() if key not in points.known]:
        warn(
            f"The F scan is too short: up to {scan.targets[-1]:g} it does not reach {', '.join(missing)}. Widen f_scan."
        )
    return scan


def _recent_f(prepared: Prepared) -> Array:
    """The last Fbars. Those of a SUM file serve only if they are of this assessment and of FMSY's ages."""
    past = prepared.history
    if past and (past.fbar_ages != prepared.model.pools.fbar_ages or prepared.run.settings.is_given(s_stock.F)):
        past = prepared.assessed
    f = past.series["f"] if past else np.zeros(0)
    return f[~np.isnan(f)][-_YEARS_AT_FMSY:]


def _trigger(prepared: Prepared, points: Points, runner: Runner) -> None:
    settings, fmsy, bpa = prepared.run.settings, points.values["fmsy"], points.values["bpa"]
    recent = _recent_f(prepared)
    settings.derive(s.FISHED_AT_FMSY, len(recent) == _YEARS_AT_FMSY and bool((recent <= fmsy).all()), "the last Fs")
    if not settings[s.FISHED_AT_FMSY] or math.isnan(fmsy):
        why = "is not known to have" if len(recent) < _YEARS_AT_FMSY or math.isnan(fmsy) else "has not"
        if settings.is_given(s.FISHED_AT_FMSY) and not settings[s.FISHED_AT_FMSY]:
            why = "is stated not to have"
        points.set("btrigger", bpa, f"Bpa, since F {why} been at or below FMSY for {_YEARS_AT_FMSY} years")
        return
    scan = prepared.at(replace(prepared.model, f_cv=0.0), [fmsy], runner, "MSY Btrigger")
    low = float(scan.statistics("ssb")["p05"][0])
    if low <= bpa:
        points.set("btrigger", bpa, f"Bpa, which is above the 5th percentile of SSB at FMSY ({low:.0f} t)")
    else:
        points.set("btrigger", low, "The 5th percentile of SSB at FMSY, without advice error or trigger")


def _at_risk(scan: Scan, blim: float, level: float, name: str) -> float:
    f = scan.f_at_risk(blim, level)
    check_steps(scan, {name: f})
    if math.isnan(f) and scan.risk(blim)[-1] < level:
        warn(f"The F scan is too short: up to {scan.targets[-1]:g} it does not reach {name}. Widen f_scan.")
    elif math.isnan(f):
        warn(f"The risk is {level:.0%} or more even at F = {scan.targets[0]:g}, so there is no {name}.")
    return f


def _limit(prepared: Prepared, points: Points, runner: Runner) -> Scan:
    blim, count = points.known["blim"], len(prepared.model.sets) if prepared.fits else 1000
    sets = stock_recruit.bootstrap(prepared.used, ("segreg",), count, prepared.seed, blim)
    model = replace(prepared.with_sets(sets), f_cv=0.0)
    scan = prepared.scan(model, runner, "Flim", lambda scan: scan.risk(blim)[-1] >= 0.5)
    basis = "The F with a 50% chance of SSB below Blim: segmented regression at Blim, no advice error or trigger"
    points.set("flim", _at_risk(scan, blim, 0.5, "Flim"), basis)
    return scan


def _at_five_percent(prepared: Prepared, points: Points, runner: Runner) -> Scan:
    blim = points.known["blim"]
    model = replace(prepared.model, trigger=points.known["btrigger"], ssb_cv=prepared.run.settings[s_eqsim.SSB_CV])
    scan = prepared.scan(model, runner, "Fp.05", lambda scan: scan.risk(blim)[-1] >= 0.05)
    cap = _at_risk(scan, blim, 0.05, "Fp.05")
    points.set("fp05", cap, "The F with a 5% chance of SSB below Blim, with advice error and MSY Btrigger")
    return scan


def _cap(points: Points, free: Scan, ruled: Scan) -> None:
    """Hold FMSY and its range at or below Fp.05, also where they lie past the end of the `free` scan."""
    cap, landings, end = points.values["fp05"], free.statistics("landings")["p50"], free.targets[-1]
    rising = landings[-1] > landings[:-1].max()
    past_end = {"fmsy": rising, "fmsy_upper": rising or "fmsy" in points.known}
    for key in _MSY_KEYS:
        value = points.values[key]
        if math.isnan(cap) and ruled.risk(points.known["blim"])[-1] >= 0.05:
            points.set(key, np.nan, f"No F is precautionary; unconstrained it is {value:.3g}")
        elif value > cap:
            points.set(key, cap, f"Capped at Fp.05; unconstrained it is {value:.3g}")
        elif math.isnan(value) and past_end.get(key) and cap <= end:
            points.set(key, cap, f"Capped at Fp.05; unconstrained it is {end:g} or more")
    if points.values["fmsy"] == cap and points.values["btrigger"] > points.values["bpa"]:
        warn("MSY Btrigger rests on FMSY before its cap. If F has been above the cap, give --no-fished-at-fmsy.")
