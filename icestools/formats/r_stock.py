"""A stock, its N or F, or its surveys from an R file."""

import contextlib
from dataclasses import replace
from pathlib import Path

import numpy as np

from icestools.core.stock import Role, Stock, Survey
from icestools.errors import InputError, collecting_warnings, warn
from icestools.formats.flr.indices import read_indices
from icestools.formats.flr.stock import RESULT_SLOTS, has_results, read_flstock, read_result_slot
from icestools.formats.r_contents import Holds, RContents, RObject, names_of, read_contents
from icestools.formats.r_data import RList, RValue
from icestools.formats.sam_fit import read_sam_fit
from icestools.formats.stock_source import Choice, Estimates, StockFiles

STOCKS = (Holds.STOCK, Holds.SAM_FIT)
_ITERATION_AXIS = 5
# A stock that holds the results of its fit differs from it by no more than rounding.
_SAME_RESULTS = 0.01


def read_stock(path: Path, choice: Choice) -> StockFiles:
    """The chosen stock, with the surveys that lie beside it."""
    contents = read_contents(path)
    stock = contents.pick(stock_name(contents, choice), STOCKS, choice.how_to_name)
    if stock.holds is Holds.SAM_FIT:
        return _from_sam_fit(stock, contents, choice)
    fit = fit_for(stock, contents, choice.fit)
    name = stock.name or contents.path.stem
    indices = _indices_beside(stock, contents) if choice.with_surveys else []
    if any(_has_iterations(index.value) for index in indices):
        choice = replace(choice, iterations_elsewhere=True)
    found = read_flstock(stock.value, contents.path, name=name, fit=fit.value if fit else None, choice=choice)
    if fit is None and stock_name(contents, choice) is None:
        _warn_of_other_results(found.stock, contents.beside(stock, Holds.FIT), contents.path, choice.iteration)
    surveys: tuple[Survey, ...] = ()
    # Indices that cannot be read must not stop a forecast. A command that needs them asks again, and is told why.
    with contextlib.suppress(InputError):
        surveys = surveys_of(indices, contents, choice)
    return replace(found, stock=replace(found.stock, surveys=surveys), way_to_results=_way_to_results(contents))


def _warn_of_other_results(stock: Stock, fits: list[RObject], path: Path, iteration: int | None) -> None:
    """A stock often keeps the N and F of an earlier assessment until its new fit is added to it."""
    if fits and {Role.N, Role.F} <= stock.tables.keys() and all(_differs(stock, fit, path, iteration) for fit in fits):
        warn(
            f"{path}: the stock's own N and F are used, but they are not those of {names_of(fits)} beside it. To use "
            "a fit's, give --fit NAME. To confirm the stock's, give --object NAME."
        )


def _differs(stock: Stock, fit: RObject, path: Path, iteration: int | None) -> bool:
    """In the years of the stock's F. A fit that is not used must neither stop the run nor add its own warnings."""
    years = stock.need(Role.F).years
    with contextlib.suppress(InputError), collecting_warnings([]):
        for role, slot in RESULT_SLOTS.items():
            own, fitted = stock.need(role), read_result_slot(fit.value.attribute(slot), role, path, iteration)
            ours, theirs = own.at(years), fitted.at(years, own.ages)
            if (np.abs(ours - theirs) > _SAME_RESULTS * theirs).any():
                return True
    return False


def sam_fit_in(path: Path, choice: Choice) -> RValue | None:
    """The chosen stock, if that is a saved SAM fit."""
    contents = read_contents(path)
    stock = contents.pick(stock_name(contents, choice), STOCKS, choice.how_to_name)
    return stock.value if stock.holds is Holds.SAM_FIT else None


def holds_iterations(path: Path) -> bool:
    """Whether the file has N, F or an index with several iterations."""
    return any(_has_iterations(found.value) for found in read_contents(path).objects if found.holds is not Holds.OTHER)


def _has_iterations(value: RValue) -> bool:
    if isinstance(value, RList):
        return any(_has_iterations(item) for item in value.items if not isinstance(item, RList))
    quants = [value, *(value.attribute(slot) for slot in ("index", *RESULT_SLOTS.values()))]
    return any(len(iterations) > 1 for quant in quants for iterations in quant.dimnames[_ITERATION_AXIS:])


def stock_name(contents: RContents, choice: Choice) -> str | None:
    """The name that was asked for, if any. A SAM fit is a stock and a fit at once, so either setting may name it."""
    fit = contents.find(choice.fit) if choice.fit else None
    return contents.named or choice.object or (fit.name if fit and fit.holds is Holds.SAM_FIT else None)


def _from_sam_fit(fit: RObject, contents: RContents, choice: Choice) -> StockFiles:
    if choice.iteration or (choice.fit and contents.find(choice.fit) is not fit):
        raise InputError(
            f"{contents.path}: expected an FLStock for the setting {'iteration' if choice.iteration else 'fit'}, "
            "found a SAM fit.\nLeave the setting out."
        )
    return read_sam_fit(fit.value, contents.path)


def fit_for(stock: RObject, contents: RContents, name: str | None) -> RObject | None:
    """The fit of that name; or else the only one, if the stock lacks N or F."""
    if name is not None:
        return contents.pick(name, (Holds.FIT,), "--fit NAME")
    fits = contents.beside(stock, Holds.FIT)
    return fits[0] if len(fits) == 1 and not has_results(stock.value) else None


def read_result(path: Path, role: Role, choice: Choice) -> Estimates:
    """N or F of a stock or a fit, or a lone FLQuant."""
    contents = read_contents(path)
    name = contents.named or choice.fit or choice.object
    if name is None:
        fitted = [found for found in contents.objects if found.holds is Holds.SAM_FIT or has_results(found.value)]
        contents = replace(contents, objects=tuple(fitted) or contents.objects)
    found = contents.pick(name, (*STOCKS, Holds.FIT, Holds.QUANT), f"--{role.key} {contents.path}:NAME")
    if found.holds is Holds.SAM_FIT:
        fit = _from_sam_fit(found, contents, choice)
        return Estimates(fit.stock.need(role), converged=fit.converged)
    quant = found.value if found.holds is Holds.QUANT else found.value.attribute(RESULT_SLOTS[role])
    return Estimates(read_result_slot(quant, role, contents.path, choice.iteration))


def read_surveys(path: Path, choice: Choice) -> tuple[Survey, ...]:
    """The named ones; or else the only FLIndices; or else every FLIndex; or else those of the only SAM fit."""
    contents = read_contents(path)
    kinds: tuple[Holds, ...] = (Holds.INDICES, Holds.INDEX, Holds.SAM_FIT)
    if contents.named is None:
        if contents.all_of(Holds.INDICES):
            kinds = (Holds.INDICES,)
        elif contents.all_of(Holds.INDEX):
            return surveys_of(contents.foremost(Holds.INDEX), contents, choice)
    found = contents.pick(contents.named, kinds, f"--tuning {contents.path}:NAME")
    if found.holds is Holds.SAM_FIT:
        return read_sam_fit(found.value, contents.path).stock.surveys
    return surveys_of([found], contents, choice)


def _indices_beside(stock: RObject, contents: RContents) -> list[RObject]:
    """None if there are several FLIndices to choose from."""
    lists = contents.beside(stock, Holds.INDICES)
    if len(lists) > 1:
        return []
    return lists or contents.beside(stock, Holds.INDEX)


def surveys_of(objects: list[RObject], contents: RContents, choice: Choice) -> tuple[Survey, ...]:
    """From FLIndices and FLIndex objects, in their order."""
    indices = []
    for found in objects:
        if isinstance(found.value, RList):
            indices += found.value.named_items()
        else:
            indices.append((found.place[-1] if found.place else "", found.value))
    return read_indices(indices, contents.path.name, choice.iteration)


def _way_to_results(contents: RContents) -> str:
    if fits := contents.all_of(Holds.FIT):
        return f"The stock's stock.n or harvest is all NA. Choose a fit with --fit NAME, from: {names_of(fits)}."
    return (
        "The stock's stock.n or harvest is all NA, and the file holds no fit. Save the stock with its results, or give "
        "those with --n FILE --f FILE. To estimate them from the catches, run icestools xsa."
    )
