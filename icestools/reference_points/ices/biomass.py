"""Blim and Bpa, from the type of the stock-recruit plot."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from icestools.assessment import stock_recruit
from icestools.core.arrays import Array, Indices, span
from icestools.core.scale import ssb_scale
from icestools.errors import InputError, warn
from icestools.reference_points.equilibrium_model import (
    EquilibriumData,
    EquilibriumOptions,
    ObservedStock,
    build_equilibrium,
)
from icestools.reference_points.ices import conventions
from icestools.reference_points.ices.point import Point
from icestools.reference_points.scan import Scanner

STOCK_TYPES = {
    1: "occasional large year classes",
    2: "a wide range of SSB with a clear change point",
    3: "recruitment still rising with SSB",
    4: "recruitment falling with SSB",
    5: "no signal",
    6: "a narrow range of SSB and no signal",
}
TYPES_WITHOUT_BLIM = (4, 6)
BLIM_BASES = ("good_recruitment", "unfished")


@dataclass(frozen=True, kw_only=True)
class BiomassOptions:
    """How Blim and Bpa are chosen.

    Parameters
    ----------
    stock_type
        A key of STOCK_TYPES. It wins over `blim`.
    blim
        In tonnes.
    large_year_class
        For type 1, the percentile of recruitment from which a year class is large.
    sigma_ssb
        The s.e. of log SSB in the last year.
    blim_basis
        One of BLIM_BASES, which wins over both: the lowest SSBs with good recruitment, or a share of unfished SSB.
    unfished_share
        That share, from 0 to 1.
    bpa
        In tonnes, if it was chosen elsewhere. It, `blim`, `stock_type` or `blim_basis` is needed.
    blim_from_bpa
        Whether a stock that has only a Bpa gets a Blim one margin below it.
    blim_years
        The years whose SSBs and pairs count. None is all.
    """

    stock_type: int | None = None
    blim: float | None = None
    large_year_class: float = 90
    sigma_ssb: float = 0.2
    blim_basis: str | None = None
    unfished_share: float = 0.15
    bpa: float | None = None
    blim_from_bpa: bool = True
    blim_years: range | None = None


@dataclass(frozen=True, eq=False, kw_only=True)
class BiomassPoints:
    """Blim and Bpa in tonnes, and by stock type the Blim that it would give. `sigma_ssb` is as in the options."""

    blim: Point
    bpa: Point
    candidates: Mapping[int, Point]
    sigma_ssb: float = 0.2

    def by_key(self) -> dict[str, Point]:
        """Under their names in results.csv."""
        return {"blim": self.blim, "bpa": self.bpa}


def biomass_points(data: ObservedStock, options: BiomassOptions, unfished_ssb: float | None = None) -> BiomassPoints:
    """Choose Blim, and set Bpa above it; or the other way round.

    Parameters
    ----------
    data
        Its pairs, and the history that they came from.
    options
        What Blim rests on, and the margin of Bpa.
    unfished_ssb
        In tonnes, for the basis "unfished"; see `median_unfished_ssb`.

    Returns
    -------
    BiomassPoints

    Notes
    -----
    The stock types are those of the ICES guidelines for category 1 and 2 stocks; see `blim_candidates`.
    Bpa = Blim exp(1.645 sigma). Type 6 has Bloss as Bpa, and Blim = Bpa exp(-1.645 sigma).
    """
    years = options.blim_years
    if years is not None:
        data = _with_pairs_of(data, years)
    candidates = blim_candidates(data, options.large_year_class, years)
    blim = _chosen_blim(data, options, candidates, unfished_ssb)
    bpa = bpa_point(data, blim, options)
    if bpa.is_defined and not blim.is_defined and options.blim_from_bpa:
        basis = f"Bpa x exp(-{conventions.NORMAL_95} x {options.sigma_ssb:g}), so that FMSY can be tested"
        blim = Point(conventions.ssb_p05(bpa.value, options.sigma_ssb), basis)
    if bpa.value < blim.value and ssb_scale(_observed_ssb(data)[1]).fits(bpa.value):
        warn(f"bpa ({bpa.value:.10g}) is below Blim ({blim.value:.0f}). Are they swapped, or in other units?")
    return BiomassPoints(blim=blim, bpa=bpa, candidates=candidates, sigma_ssb=options.sigma_ssb)


def blim_candidates(data: ObservedStock, large_year_class: float, years: range | None = None) -> dict[int, Point]:
    """By stock type, its Blim in tonnes; NaN for the TYPES_WITHOUT_BLIM.

    Types 1 to 3 look at the pairs of the fit alone, and type 5 at every SSB of the `years`.
    """
    pairs, lowest = data.fitted_pairs, bloss_point(data, years)
    return {
        1: Point(
            conventions.lowest_ssb_of_large_year_class(pairs, large_year_class),
            f"the lowest SSB that gave a year class from the {large_year_class:g}th percentile up",
        ),
        2: Point(float(stock_recruit.fit(pairs, "segreg").sets.b[0]), "the break of a segmented regression"),
        3: Point(float(pairs.ssb.max()), "the highest SSB with a known year class; a matter of judgement"),
        4: Point(math.nan, "none; it takes a given Bpa"),
        5: lowest,
        6: Point(math.nan, f"none; Bloss ({lowest.value:.0f} t) serves as Bpa"),
    }


def bloss_point(data: ObservedStock, years: range | None = None) -> Point:
    """The lowest SSB. Where the history is known, the latest SSBs count too, though their recruits are not yet seen."""
    _, ssb = _observed_ssb(data, years)
    within = "" if years is None else f" in {span(years)}"
    if data.history_of_pairs is None:
        return Point(conventions.bloss(ssb), f"Bloss, the lowest SSB of the pairs{within}; later SSBs are not counted")
    return Point(conventions.bloss(ssb), f"Bloss, the lowest SSB seen{within}")


def bpa_point(data: ObservedStock, blim: Point, options: BiomassOptions) -> Point:
    """As given, or one margin above Blim. Type 6 takes Bloss; that of type 4 must be given."""
    if options.bpa is not None:
        return Point(options.bpa, "Given")
    if blim.is_defined:
        basis = f"Blim x exp({conventions.NORMAL_95} x {options.sigma_ssb:g})"
        return Point(conventions.bpa_from_blim(blim.value, options.sigma_ssb), basis)
    if options.stock_type == 6:
        _warn_if_bloss_is_last(data, options.blim_years)
        return bloss_point(data, options.blim_years)
    warn("Stock type 4 has only a Bpa, which is a matter of judgement. Give it with --bpa.")
    return Point(math.nan, "Must be given")


def median_unfished_ssb(data: EquilibriumData, options: EquilibriumOptions, seed: int) -> float:
    """The median SSB (tonnes) of the equilibrium simulation at an F of 0."""
    scan = Scanner(options=options, seed=seed).at(build_equilibrium(data, options), np.zeros(1), "Unfished SSB")
    if scan.has_unbounded_median:
        raise InputError(
            "blim_basis: expected an unfished SSB, found that the median stock grows without bound.\n"
            "Use a model that levels off, like segreg, or choose Blim in another way."
        )
    return float(scan.median("ssb")[0])


def _chosen_blim(
    data: ObservedStock, options: BiomassOptions, candidates: Mapping[int, Point], unfished_ssb: float | None
) -> Point:
    """NaN if the stock has only a Bpa."""
    is_given = options.blim_basis is None and options.stock_type is None
    ssb_scale(_observed_ssb(data)[1]).check({"blim": options.blim if is_given else None, "bpa": options.bpa})
    if options.blim_basis == "good_recruitment":
        return _blim_of_good_recruitment(data)
    if options.blim_basis is not None:
        if options.blim_basis != "unfished" or unfished_ssb is None:
            raise InputError(f"Expected good_recruitment, or unfished with its SSB, found {options.blim_basis!r}.")
        basis = f"{100 * options.unfished_share:g}% of the median unfished SSB ({unfished_ssb:.0f} t)"
        return Point(options.unfished_share * unfished_ssb, basis)
    if options.stock_type is not None:
        if options.stock_type == 2:
            _warn_if_break_is_unidentified(data)
        if options.stock_type == 5:
            _warn_if_bloss_is_last(data, options.blim_years)
        candidate = candidates[options.stock_type]
        return Point(candidate.value, f"Stock type {options.stock_type}: {candidate.basis}")
    if options.blim is not None:
        return Point(options.blim, "Given")
    if options.bpa is not None:
        return Point(math.nan, "Only Bpa is given")
    raise _no_choice_error(candidates)


def _blim_of_good_recruitment(data: ObservedStock) -> Point:
    blim = conventions.lowest_ssbs_of_good_recruitment(data.fitted_pairs)
    count = conventions.LOWEST_SSBS_AVERAGED
    if math.isnan(blim):
        raise InputError(
            f"blim_basis: expected {count} year classes above the median recruitment, found fewer.\n"
            "Give more years, or choose Blim in another way."
        )
    return Point(blim, f"The mean of the {count} lowest SSBs that gave recruitment above the median")


def _observed_ssb(data: ObservedStock, within: range | None = None) -> tuple[Indices, Array]:
    """The years that have an SSB, and those SSBs: of the history behind the pairs, or else of the pairs."""
    history = data.history_of_pairs
    years = np.array(data.pairs.years if history is None else history.years)
    ssb = data.pairs.ssb if history is None else history.series["ssb"]
    counts = ssb > 0 if within is None else (ssb > 0) & np.isin(years, within)
    return years[counts], ssb[counts]


def _with_pairs_of(data: ObservedStock, years: range) -> ObservedStock:
    observed, _ = _observed_ssb(data)
    fitted = data.fitted_pairs.without(set(data.fitted_pairs.years) - set(years))
    if years[0] < observed[0] or years[-1] > observed[-1] or not fitted.years:
        raise InputError(
            f"blim_years: expected years of {span(observed.tolist())} that have pairs, found {span(years)}.\n"
            "Give the years of spawning, and check remove_years."
        )
    return replace(data, fitted_pairs=fitted)


def _warn_if_bloss_is_last(data: ObservedStock, within: range | None) -> None:
    years, ssb = _observed_ssb(data, within)
    year = years[ssb.argmin()]
    if year == _observed_ssb(data)[0][-1]:
        warn(
            f"Bloss ({ssb.min():.0f} t) is from the last year, {year}: it is the least certain SSB, and the stock has "
            "not been seen to recover from it. End blim_years earlier, or choose Blim in another way."
        )


def _warn_if_break_is_unidentified(data: ObservedStock) -> None:
    for warning in stock_recruit.fit(data.fitted_pairs, "segreg").warnings:
        warn(warning)
        warn("Blim is the break of a segmented regression that is in doubt; consider another stock type.")


def _no_choice_error(candidates: Mapping[int, Point]) -> InputError:
    lines = [
        "Expected Blim or a stock type, found neither. Look at the plot of `icestools sr --report html`, then give "
        "--blim TONNES or --stock-type N:"
    ]
    for number, candidate in candidates.items():
        tonnes = f"{candidate.value:.0f} t, " if candidate.is_defined else ""
        lines.append(f"  {number}  {STOCK_TYPES[number]}: {tonnes}{candidate.basis}")
    lines.append(f"Or give --blim-basis {' or '.join(BLIM_BASES)}, or only --bpa TONNES.")
    return InputError("\n".join(lines))
