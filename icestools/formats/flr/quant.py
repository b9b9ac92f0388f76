"""An FLQuant: FLR's array by age, year, unit, season, area and iteration."""

import math
import re
import warnings
from dataclasses import dataclass, replace

import numpy as np

from icestools.core import limits
from icestools.core.arrays import Array, inclusive, overlap, within
from icestools.core.stock import AgeTable
from icestools.errors import InputError
from icestools.formats.r_data import Numbers, RValue, labels

_DIMENSIONS = 6
_LAST_YEAR = 9999
_LABEL = re.compile(r"\s*([0-9]{1,9})(?:\.0*)?\+?\s*")
_WAYS_OUT = {
    "unit": "A unit may be a sex, or a fleet with N repeated, so they cannot safely be added up here.",
    "season": "Only yearly steps are modelled.",
    "area": "Only one area is modelled.",
}


@dataclass(frozen=True, eq=False, kw_only=True)
class Quant:
    """`values` by (year, age, iteration), in the `units` that the file states. Totals have no `ages`."""

    source: str
    years: range
    ages: range | None
    values: Array
    units: str

    @property
    def iterations(self) -> int:
        return int(self.values.shape[-1])

    def times(self, factor: float) -> "Quant":
        return replace(self, values=self.values * factor)

    def table(self, iteration: int | None) -> AgeTable:
        """One iteration, counted from 1, or else each cell's median. A lone iteration stands for all."""
        if self.iterations == 1:
            values = self.values[..., 0]
        elif iteration:
            values = self.values[..., iteration - 1]
        else:
            with warnings.catch_warnings(action="ignore", category=RuntimeWarning):
                values = np.nanmedian(self.values, axis=-1)
        return AgeTable(source=self.source, years=self.years, ages=self.ages, values=values)

    def at(self, years: range, ages: range) -> Array:
        """All iterations on other years and ages, missing where there are none."""
        own_ages = self.ages or range(0)
        rows, columns = overlap(years, self.years), overlap(ages, own_ages)
        values = np.full((len(years), len(ages), self.iterations), np.nan)
        if rows and columns:
            values[within(rows, years), within(columns, ages)] = self.values[
                within(rows, self.years), within(columns, own_ages)
            ]
        return values


def is_quant(value: RValue) -> bool:
    return isinstance(value, Numbers) and len(value.dim) == _DIMENSIONS


def has_values(value: RValue) -> bool:
    """FLR fills a slot that was never set with NA."""
    return isinstance(value, Numbers) and not np.isnan(value.values).all()


def read_quant(value: RValue, source: str, *, by_age: bool) -> Quant:
    """Years or ages that the labels skip are missing."""
    if not isinstance(value, Numbers) or not is_quant(value) or not value.length:
        raise InputError(
            f"{source}: expected an FLQuant, an array of {_DIMENSIONS} dimensions; found something else.\n"
            "In R, see what validObject() says of the object, and save it again."
        )
    _require_one_part(value, source)
    age_labels, year_labels, *_ = value.dimnames
    year_of = _numbered(year_labels, source, "years", _LAST_YEAR)
    years = inclusive(min(year_of), max(year_of))
    limits.require_within(len(years), limits.YEARS, f"years in {source}", "Correct the year labels.")
    if by_age:
        _require_ages(value, source)
        age_of = _numbered(age_labels, source, "ages", limits.AGES)
    elif value.dim[0] == 1:
        age_of = [0]
    else:
        raise InputError(f"{source}: expected one total a year, found {value.dim[0]}.\nIn R, sum it with quantSums().")
    ages = inclusive(min(age_of), max(age_of))
    shape = (len(years), len(ages), value.dim[-1])
    limits.require_within(math.prod(shape), limits.FLR_CELLS, f"cells in {source}", "Save fewer iterations.")
    values = np.full(shape, np.nan)
    places = np.ix_(np.array(year_of) - years.start, np.array(age_of) - ages.start)
    values[places] = value.array()[:, :, 0, 0, 0, :].swapaxes(0, 1)
    if (np.abs(values[np.isfinite(values)]) > limits.LARGEST_VALUE).any():
        raise InputError(f"{source}: expected numbers below {limits.LARGEST_VALUE:g}, found larger.\nCorrect them.")
    units = text_of(value.attribute("units"))
    return Quant(source=source, years=years, ages=ages if by_age else None, values=values, units=units)


def text_of(value: RValue) -> str:
    """A name or a unit, on one line."""
    text = " ".join(labels(value)[:1])
    return " ".join("".join(letter if letter.isprintable() else " " for letter in text).split())


def stated_range(value: RValue) -> dict[str, float]:
    """The known entries of an FLR object's `range`."""
    stated = value.attribute("range")
    if not isinstance(stated, Numbers):
        return {}
    return {name: float(end) for name, end in zip(stated.names, stated.values, strict=False) if np.isfinite(end)}


def iteration_count(quants: list[Quant], chosen: int | None, source: str) -> int:
    """How many iterations these have. Each must have that many or one, and the `chosen` must be among them."""
    count = max((quant.iterations for quant in quants), default=1)
    for quant in quants:
        if quant.iterations not in (1, count):
            raise InputError(
                f"{quant.source}: expected 1 iteration or the {count} of the other slots, found {quant.iterations}.\n"
                "In R, give all slots the same number with propagate()."
            )
    if chosen and chosen > count:
        raise InputError(
            f"iteration: expected at most {count}, the number in {source}; found {chosen}.\n"
            "Give a lower one, or leave the setting out."
        )
    return count


def numbers_among(texts: tuple[str, ...]) -> list[int]:
    """The labels that are years or ages."""
    return sorted({int(match[1]) for text in texts if (match := _LABEL.fullmatch(text))})


def _require_one_part(value: Numbers, source: str) -> None:
    several = {name: count for name, count in zip(_WAYS_OUT, value.dim[2:5], strict=True) if count > 1}
    if several:
        found = " and ".join(f"{count} {name}s" for name, count in several.items())
        raise InputError(
            f"{source}: expected one unit, season and area, found {found}.\n"
            f"{' '.join(_WAYS_OUT[name] for name in several)} In R, make one yearly object of it, as FLCore's "
            "simplify() does for a stock. Several fleets can be forecast from an inputs.csv."
        )


def _require_ages(value: Numbers, source: str) -> None:
    if value.attribute("dimnames").names[:1] in (("len",), ("length",)):
        raise InputError(f"{source}: expected values by age, found them by length.\nGive a stock by age.")


def _numbered(texts: tuple[str, ...], source: str, what: str, highest: int) -> list[int]:
    numbers: dict[int, None] = {}
    for text in texts or ("",):
        match = _LABEL.fullmatch(text)
        if not match or int(match[1]) > highest or int(match[1]) in numbers:
            found = f"the label {text[:30]!r}" if text else "no label"
            raise InputError(
                f"{source}: expected {what} from 0 to {highest}, each once; found {found}.\n"
                f"Only data by year and age can be used. In R, dimnames() shows and sets the {what}."
            )
        numbers[int(match[1])] = None
    return list(numbers)
