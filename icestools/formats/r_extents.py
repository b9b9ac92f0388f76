"""The years, ages and iterations of an R object, at a glance. Nothing is refused here, so that all can be listed."""

from collections.abc import Sequence
from dataclasses import dataclass

from icestools.core import limits
from icestools.formats.flr.quant import is_quant, numbers_among
from icestools.formats.flr.stock import has_results
from icestools.formats.r_contents import Holds, RObject
from icestools.formats.r_data import NULL, Numbers, RList, RValue

_FURTHER_DIMENSIONS = ("units", "seasons", "areas", "iterations")


@dataclass(frozen=True, kw_only=True)
class Extent:
    """`further` are remarks such as '21 iterations'."""

    years: Sequence[int] = ()
    ages: Sequence[int] = ()
    further: Sequence[str] = ()


def extent_of(found: RObject) -> Extent:
    value = found.value
    if found.holds is Holds.SAM_FIT:
        ages = _whole_numbers(value, "conf", "minAge") + _whole_numbers(value, "conf", "maxAge")
        in_order = len(ages) == 2 and 0 <= ages[0] <= ages[1] <= limits.AGES
        return Extent(
            years=_whole_numbers(value, "data", "years"), ages=range(ages[0], ages[1] + 1) if in_order else ()
        )
    main = (
        value if found.holds is Holds.QUANT else value.attribute("index" if found.holds is Holds.INDEX else "stock.n")
    )
    if not is_quant(main):
        return Extent()
    quants = [main, *filter(is_quant, value.attributes.values())]
    counts = [max(quant.dim[axis] for quant in quants) for axis in range(2, 6)]
    further = [f"{count} {name}" for count, name in zip(counts, _FURTHER_DIMENSIONS, strict=True) if count > 1]
    if found.holds is Holds.STOCK and not has_results(value):
        further.append("no N and F")
    return Extent(years=numbers_among(main.dimnames[1]), ages=numbers_among(main.dimnames[0]), further=further)


def _whole_numbers(value: RValue, *names: str) -> list[int]:
    for name in names:
        value = value.get(name) if isinstance(value, RList) else NULL
    return (
        [int(number) for number in value.values.tolist() if number.is_integer()] if isinstance(value, Numbers) else []
    )
