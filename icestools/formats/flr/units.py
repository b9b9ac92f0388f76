"""The units of an FLStock's slots, and their conversion to thousands, kg and tonnes."""

import re
from collections.abc import Mapping

from icestools.core.stock import NUMBERS, TOTALS, WEIGHTS, Role
from icestools.errors import InputError, warn
from icestools.formats.flr.quant import Quant
from icestools.wording import listing

_UNSTATED = ("", "na")
_COUNTS = {"hundred": 1e2, "thousand": 1e3, "'000": 1e3, "000": 1e3, "million": 1e6, "billion": 1e9}
_KILOGRAMS = {"g": 1e-3, "gram": 1e-3, "kg": 1.0, "kilogram": 1.0, "t": 1e3, "tonne": 1e3, "kt": 1e6}
_THOUSAND = 1000
_NOT_F = {"hr": "a harvest rate", "z": "total mortality"}


def in_our_units(quants: Mapping[Role, Quant], source: str) -> dict[Role, Quant]:
    """Unstated units are taken to be ours. So are those that cannot be understood, with one warning."""
    converted, unknown = {}, dict[str, list[str]]()
    for role, quant in quants.items():
        factor = _factor(role, quant)
        if factor is None:
            unknown.setdefault(quant.units[:60], []).append(quant.source.rpartition(":")[2])
        converted[role] = quant.times(factor or 1)
    if unknown:
        quoted = listing([f"{units!r} ({', '.join(slots)})" for units, slots in unknown.items()])
        warn(
            f"{source}: the units {quoted} are not understood, so the values are taken as they stand: numbers in "
            "thousands, weights in kg, totals in tonnes and harvest as F. If that is wrong, set them in R with units()."
        )
    return converted


def _factor(role: Role, quant: Quant) -> float | None:
    units = quant.units.lower()
    if units in _UNSTATED:
        return 1
    if role is Role.F:
        return _factor_of_harvest(quant)
    if role in NUMBERS:
        fish = _count(units)
        return fish and fish / _THOUSAND
    if role in WEIGHTS:
        return _kilograms(units)
    if role in TOTALS:
        kilograms = _kilograms(units)
        return kilograms and kilograms / _THOUSAND
    return 1


def _factor_of_harvest(quant: Quant) -> float | None:
    units = quant.units.lower()
    if units == "f":
        return 1
    words = re.findall(r"\w+", units)
    if words and set(words) <= {"f", "na"}:
        # What arithmetic left of F.
        return None
    meaning = next((f"{_NOT_F[word]} " for word in words if word in _NOT_F), "")
    raise InputError(
        f"{quant.source}: expected fishing mortality (units 'f'), found {meaning}in units {quant.units[:60]!r}.\n"
        'In R, put F at age into harvest(), and set units(harvest(stock)) <- "f".'
    )


def _count(units: str) -> float | None:
    """A power of ten, in words or as 1000, 10^3 or 1e+03."""
    if re.fullmatch(r"10{0,12}", units):
        return float(units)
    if power := re.fullmatch(r"(?:10\^|1e\+?)(0?[0-9]|1[0-2])", units):
        return 10.0 ** int(power[1])
    return _COUNTS.get(units.removesuffix("s"))


def _kilograms(units: str) -> float | None:
    """A unit of mass, perhaps after a count, as in 1000 t."""
    count, _, mass = units.rpartition(" ")
    times, kilograms = _count(count or "1"), _KILOGRAMS.get(mass.removesuffix("s"))
    return times * kilograms if times and kilograms else None
