"""Blim and Bpa, from the type of the stock-recruit plot."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from icestools.assessment import stock_recruit
from icestools.errors import InputError, warn
from icestools.reference_points.equilibrium_model import EquilibriumData, warn_if_far_from_ssb
from icestools.reference_points.ices import conventions
from icestools.reference_points.ices.point import NEEDS_BLIM, Point

STOCK_TYPES = {
    1: "occasional large year classes",
    2: "a wide range of SSB with a clear change point",
    3: "recruitment still rising with SSB",
    4: "recruitment falling with SSB",
    5: "no signal",
    6: "a narrow range of SSB and no signal",
}
TYPES_WITHOUT_BLIM = (4, 6)


@dataclass(frozen=True, kw_only=True)
class BiomassOptions:
    """How Blim and Bpa are chosen.

    Parameters
    ----------
    stock_type
        A key of STOCK_TYPES. It wins over `blim`; one of the two is needed.
    blim
        In tonnes.
    large_year_class
        For type 1, the percentile of recruitment from which a year class is large.
    sigma_ssb
        The s.e. of log SSB in the last year.
    """

    stock_type: int | None = None
    blim: float | None = None
    large_year_class: float = 80
    sigma_ssb: float = 0.2


@dataclass(frozen=True, eq=False, kw_only=True)
class BiomassPoints:
    """Blim and Bpa in tonnes, and by stock type the Blim that it would give."""

    blim: Point
    bpa: Point
    candidates: Mapping[int, Point]

    def by_key(self) -> dict[str, Point]:
        """Under their names in results.csv."""
        return {"blim": self.blim, "bpa": self.bpa}


def biomass_points(data: EquilibriumData, options: BiomassOptions) -> BiomassPoints:
    """Choose Blim, and set Bpa above it.

    Parameters
    ----------
    data
        Its pairs, and the history that they came from.
    options
        The stock type or Blim itself, and the margin of Bpa.

    Returns
    -------
    BiomassPoints

    Notes
    -----
    The stock types are those of the ICES guidelines for category 1 and 2 stocks; see `blim_candidates`.
    Bpa = Blim exp(1.645 sigma), and Bloss for type 6.
    """
    candidates = blim_candidates(data, options.large_year_class)
    if options.stock_type is not None:
        candidate = candidates[options.stock_type]
        blim = Point(candidate.value, f"Stock type {options.stock_type}: {candidate.basis}")
        if options.stock_type == 2:
            _warn_if_break_is_unidentified(data)
    elif options.blim is not None:
        warn_if_far_from_ssb(options.blim, data.pairs)
        blim = Point(options.blim, "Given")
    else:
        raise _no_choice_error(candidates)
    return BiomassPoints(blim=blim, bpa=bpa_point(data, blim, options), candidates=candidates)


def blim_candidates(data: EquilibriumData, large_year_class: float) -> dict[int, Point]:
    """By stock type, its Blim in tonnes; NaN for the TYPES_WITHOUT_BLIM.

    Types 1 to 3 look at the pairs of the fit alone, and type 5 at every SSB.
    """
    pairs, lowest = data.fitted_pairs, bloss_point(data)
    return {
        1: Point(
            conventions.lowest_ssb_of_large_year_class(pairs, large_year_class),
            f"the lowest SSB that gave a year class from the {large_year_class:g}th percentile up",
        ),
        2: Point(float(stock_recruit.fit(pairs, "segreg").sets.b[0]), "the break of a segmented regression"),
        3: Point(float(pairs.ssb.max()), "the highest SSB with a known year class; a matter of judgement"),
        4: Point(math.nan, "none"),
        5: lowest,
        6: Point(math.nan, f"none; Bloss ({lowest.value:.0f} t) serves as Bpa"),
    }


def bloss_point(data: EquilibriumData) -> Point:
    """The lowest SSB. Where the history is known, the latest SSBs count too, though their recruits are not yet seen."""
    history = data.history_of_pairs
    if history is None:
        return Point(
            conventions.bloss(data.pairs.ssb), "Bloss, the lowest SSB of the pairs; later SSBs are not counted"
        )
    return Point(conventions.bloss(history.series["ssb"]), "Bloss, the lowest SSB seen")


def bpa_point(data: EquilibriumData, blim: Point, options: BiomassOptions) -> Point:
    """One margin above Blim. Type 6 has no Blim and takes Bloss; type 4 has neither."""
    if blim.is_defined:
        basis = f"Blim x exp({conventions.NORMAL_95} x {options.sigma_ssb:g})"
        return Point(conventions.bpa_from_blim(blim.value, options.sigma_ssb), basis)
    if options.stock_type == 6:
        return bloss_point(data)
    return NEEDS_BLIM


def _warn_if_break_is_unidentified(data: EquilibriumData) -> None:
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
    return InputError("\n".join(lines))
