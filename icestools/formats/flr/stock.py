"""An FLStock, with the N and F of a fit if need be."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

import numpy as np

from icestools.core import limits
from icestools.core.arrays import inclusive, span, span_where
from icestools.core.stock import TOTALS, AgeTable, Role, Stock
from icestools.core.uncertainty import has_fixed_estimates
from icestools.errors import InputError, warn
from icestools.formats.flr.iterations import uncertainty_of
from icestools.formats.flr.quant import Quant, has_values, iteration_count, read_quant, stated_range, text_of
from icestools.formats.flr.units import in_our_units
from icestools.formats.r_data import NULL, Numbers, RValue
from icestools.formats.r_tables import SLOTS
from icestools.formats.stock_source import Choice, StockFiles

RESULT_SLOTS = {Role.N: "stock.n", Role.F: "harvest"}
# What catch less landings may leave below 0 by rounding, as a share of the slot's largest value.
_ROUNDING = 1e-6


def has_results(value: RValue) -> bool:
    """Whether an FLStock or a fit has both N and F."""
    return all(has_values(value.attribute(slot)) for slot in RESULT_SLOTS.values())


def read_flstock(stock: RValue, path: Path, *, name: str, fit: RValue | None, choice: Choice) -> StockFiles:
    """`name` is the title of a stock that has none. A slot that is all NA is left out, and `desc` is never read."""
    slots = {role: stock.attribute(slot) for slot, role in SLOTS.items()}
    if fit is not None:
        slots |= {role: fit.attribute(slot) for role, slot in RESULT_SLOTS.items()}
    quants = _read_slots(slots, path)
    if not quants:
        raise InputError(f"{path}: expected an FLStock with data, found only NA.\nSave the stock once it is filled.")
    if choice.iterations_elsewhere and all(quant.iterations == 1 for quant in quants.values()):
        choice = replace(choice, iteration=None)
    count = iteration_count(list(quants.values()), choice.iteration, str(path))
    stated, uncertainty = stated_range(stock), None
    fbar_ages = _fbar_ages(stated)
    _warn_of_younger_plus_group(stated, quants, path)
    _warn_of_catches_below_first_age(quants, path)
    if count > 1 and not choice.iteration:
        uncertainty = uncertainty_of(quants, fbar_ages, str(path))
        if uncertainty and choice.draws_iterations and has_fixed_estimates(uncertainty):
            warn(
                f"{path}: N and F are the same in all {count} iterations, so the simulations lack the assessment's "
                "error, and understate the risk. Leave out --simulations, and give --ssb-sd."
            )
        if not (uncertainty and choice.draws_iterations):
            warn(
                f"{path}: the stock has {count} iterations. Each cell's median is used, except by stf with "
                "--simulations, which draws from them. To take one of them, give --iteration K."
            )
    title = text_of(stock.attribute("name"))
    return StockFiles(
        stock=Stock(
            title=name if title in ("", "NA") else title,
            source=str(path),
            tables={role: quant.table(choice.iteration) for role, quant in quants.items()},
        ),
        folder=path.parent,
        paths=(path,),
        uncertainty=uncertainty,
        fbar_ages=fbar_ages,
        # Stocks converted from SAM have a plus group and do not say so. NA therefore states nothing.
        plus_group=True if "plusgroup" in stated else None,
    )


def read_result_slot(quant: RValue, role: Role, path: Path, iteration: int | None) -> AgeTable:
    """N or F alone, from its FLQuant."""
    quants = _read_slots({role: quant}, path)
    if not quants:
        raise InputError(f"{path}: expected {role} in {RESULT_SLOTS[role]}, found only NA.\nGive the fitted object.")
    count = quants[role].iterations
    if count > 1:
        iteration_count([quants[role]], iteration, str(path))
        if not iteration:
            warn(f"{path} has {count} iterations. Each cell's median is used; to take one, give --iteration K.")
    return quants[role].table(iteration)


def _read_slots(slots: Mapping[Role, RValue], path: Path) -> dict[Role, Quant]:
    quants = {}
    for slot, role in SLOTS.items():
        value = slots.get(role, NULL)
        is_unset = value is NULL or (isinstance(value, Numbers) and not has_values(value))
        if not is_unset:
            quants[role] = _without_impossible(read_quant(value, f"{path.name}:{slot}", by_age=role not in TOTALS))
    return in_our_units(quants, str(path))


def _without_impossible(quant: Quant) -> Quant:
    """Negative and infinite values are missing."""
    values = quant.values
    rounding = _ROUNDING * values[np.isfinite(values)].max(initial=0)
    is_impossible = np.isinf(values) | (values < -rounding)
    if is_impossible.any():
        warn(
            f"{quant.source} is negative or infinite in {span_where(quant.years, is_impossible.any(axis=(1, 2)))}. "
            "Those values are taken as missing; correct them in R."
        )
    return replace(quant, values=np.where(is_impossible, np.nan, np.maximum(values, 0)))


def _warn_of_younger_plus_group(stated: Mapping[str, float], quants: Mapping[Role, Quant], path: Path) -> None:
    oldest = max((quant.ages[-1] for quant in quants.values() if quant.ages), default=0)
    if 0 < stated.get("plusgroup", oldest) < oldest:
        warn(
            f"{path}: the stock's range has plusgroup {stated['plusgroup']:g}, but its tables run to age {oldest}. All "
            "ages are read. Correct the range in R, or make the younger plus group there with setPlusGroup()."
        )


def _warn_of_catches_below_first_age(quants: Mapping[Role, Quant], path: Path) -> None:
    n, catch = quants.get(Role.N), quants.get(Role.CATCH_N)
    if not (n and n.ages and catch and catch.ages):
        return
    younger = range(catch.ages.start, n.ages.start)
    if younger and (catch.at(catch.years, younger) > 0).any():
        warn(
            f"{path}: N starts at age {n.ages.start}, but the stock has catches at age {span(younger)}, which a "
            "forecast leaves out. Check that the fit belongs to this stock."
        )


def _fbar_ages(stated: Mapping[str, float]) -> range | None:
    first, last = stated.get("minfbar"), stated.get("maxfbar")
    if first is None or last is None or not (first.is_integer() and last.is_integer()):
        return None
    return inclusive(int(first), int(last)) if 0 <= first <= last <= limits.AGES else None
