"""How a rule performed over a period. Arrays are by (year, simulation)."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from icestools.core import bounds
from icestools.core.arrays import Array, Mask, ratio
from icestools.simulation.management.decision import Step
from icestools.simulation.statistics import share_of

# Quantities, each with some of its statistics.
Performance = list[tuple[str, dict[str, float]]]


def catch_changes(catch: Array) -> tuple[Array, Array, Array]:
    """By simulation: the sum of the changes between neighbouring years; that of the relative changes, leaving out
    those from 0; and how many of those there are.
    """
    steps = catch[1:] - catch[:-1]
    total, known = np.abs(steps, out=steps).sum(axis=0), catch[:-1] != 0
    steps /= catch[:-1] if known.all() else np.where(known, catch[:-1], np.inf)
    return total, steps.sum(axis=0), known.sum(axis=0, dtype=float)


def variability(catch: Array) -> dict[str, float]:
    """The mean relative change, with its error; and all changes over all catches, which a tiny catch cannot blow up."""
    total, relative, pairs = catch_changes(catch)
    mean = float(ratio(relative.sum(), pairs.sum()))
    # The error of a ratio of two means, to first order.
    with np.errstate(over="ignore"):  # After a catch of next to nothing it is then missing.
        error = ratio(_error_of_mean(relative - mean * pairs), pairs.mean())
    return {"iav": mean, "iav_se": float(error), "aav": float(ratio(total.sum(), catch[1:].sum()))}


def _error_of_mean(by_simulation: NDArray[Any]) -> float:
    """The Monte Carlo error; the simulations are independent."""
    count = len(by_simulation)
    return float(by_simulation.std(ddof=1) / np.sqrt(count)) if count > 1 else np.nan


def _with_error(name: str, by_simulation: NDArray[Any]) -> dict[str, float]:
    return {name: float(by_simulation.mean()), f"{name}_se": _error_of_mean(by_simulation)}


def _how_often(flags: Mask, yearly: str, ever: str) -> dict[str, float]:
    """The share of the years that are flagged and the chance of any, under these two names."""
    counts = flags.sum(axis=0)
    return _with_error(yearly, counts / len(flags)) | _with_error(ever, counts > 0)


def risks(ssb: Array, blim: float) -> dict[str, float]:
    """ICES's three: the mean yearly chance of SSB below Blim, that of at least once, and the largest yearly one."""
    below = bounds.below(ssb, blim)
    worst = below[share_of(below).argmax()]
    return _how_often(below, "risk1", "risk2") | _with_error("risk3", worst)


def performance(totals: Mapping[str, NDArray[Any]], managed: slice, blim: float | None) -> Performance:
    """`managed` leaves out a first year whose fishing no rule set."""
    found: Performance = []
    for quantity in ("catch", "ssb", "f"):
        found.append((quantity, {"mean": float(totals[quantity].mean()), "p50": float(np.median(totals[quantity]))}))
    found.append(("catch", variability(totals["catch"])))
    if blim is not None:
        found.append(("ssb", risks(totals["ssb"], blim)))
    if (steps := totals["step"][managed]).size:
        found.append(("quota", _how_often(totals["quota"][managed] <= 0, "p_closure", "p_ever_closure")))
        counts = {step.name.lower(): int(np.count_nonzero(steps == step.value)) for step in Step}
        found.append(("rule", {f"set_by_{name}": count / steps.size for name, count in counts.items()}))
    return found
