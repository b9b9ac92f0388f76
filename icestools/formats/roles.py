"""Decide what each data file holds, from its type number, its name and its place in the index together."""

import re
from collections import Counter
from collections.abc import Sequence
from pathlib import PurePath

from icestools.core.stock import AgeTable, Role
from icestools.errors import warn

TYPE_NUMBERS = {
    1: Role.CATCH,
    2: Role.CATCH_N,
    3: Role.CATCH_WT,
    4: Role.STOCK_WT,
    5: Role.M,
    6: Role.MATURITY,
    7: Role.PF,
    8: Role.PM,
    12: Role.F,
    13: Role.N,
    21: Role.DISCARDS,
    22: Role.DISCARDS_N,
    23: Role.DISCARDS_WT,
    24: Role.CATCH,
    25: Role.CATCH_N,
    26: Role.CATCH_WT,
    11: Role.F,
    27: Role.F,
    28: Role.N,
}
# Every kind of index lists its files in this order, leaving some out.
_ORDER = tuple(dict.fromkeys(TYPE_NUMBERS.values()))
# The two optional slots of a VPA index stand outside that order.
_TERMINAL_F: dict[int | None, Role] = {9: Role.F_OLDEST_AGE, 10: Role.F_LAST_YEAR}
_LANDED = {Role.CATCH: Role.LANDINGS, Role.CATCH_N: Role.LANDINGS_N, Role.CATCH_WT: Role.LANDINGS_WT}
_UNLANDED = {landed: caught for caught, landed in _LANDED.items()}
_NAMES = {
    Role.CATCH: "caton",
    Role.LANDINGS: "laton",
    Role.CATCH_N: "canum|cn|catage",
    Role.LANDINGS_N: "lanum",
    Role.CATCH_WT: "weca|cw|cwt",
    Role.LANDINGS_WT: "weland|lw",
    Role.STOCK_WT: "west|sw|swt",
    Role.M: "natmor|nm|m",
    Role.MATURITY: "matprop|mo|mat|maturity",
    Role.PF: "fprop|pf",
    Role.PM: "mprop|pm",
    Role.F: "f|fatage|faytable|harvest",
    Role.N: "n|natage|ntable",
    Role.DISCARDS: "diston",
    Role.DISCARDS_N: "disnum",
    Role.DISCARDS_WT: "wedis|dw",
    Role.LANDED_SHARE: "lf",
}


def role_by_name(name: str) -> Role | None:
    """The role that a usual file name stands for. Short names count only as the last word."""
    words = re.findall(r"[a-z]+", PurePath(name).stem.lower())
    for place, word in enumerate(reversed(words)):
        # "west" and single letters also turn up in the names of stocks and runs.
        if place == 0 or (len(word) > 4) or (len(word) > 1 and words[-1] == "raw"):
            for role, names in _NAMES.items():
                if word in names.split("|"):
                    return role
    return None


def landed_role(table: AgeTable) -> Role:
    """SAM's lf.dat should hold shares, but some groups keep the landed numbers in it."""
    return Role.LANDINGS_N if (table.values > 1.001).any() else Role.LANDED_SHARE


def assign(listed: Sequence[tuple[int | None, AgeTable]]) -> dict[Role, AgeTable]:
    """Roles for the (type number, table) pairs of an index, in its order. A CSV has no number."""
    types = [number for number, _ in listed]
    numbering = TYPE_NUMBERS | ({12: Role.N} if 11 in types else {})
    claimed = Counter(types)
    # Landings and catch are listed as two sets, and the second one starts the order again.
    has_two_sets = any(claimed[number] > 1 for number in (1, 2, 3)) or any(claimed[number] for number in range(21, 27))
    found: list[tuple[Role, int | None, AgeTable]] = []
    previous = None
    for number, table in listed:
        named = role_by_name(table.source)
        if named is Role.LANDED_SHARE:
            found.append((landed_role(table), None, table))
            continue
        if number in _TERMINAL_F and named in (None, Role.F):
            found.append((_TERMINAL_F[number], None, table))
            continue
        by_number = numbering.get(number or 0)
        by_name = _UNLANDED.get(named, named) if named else None
        by_place = _next_in_order(previous, table)
        role = _weigh(by_number, by_name, by_place, doubtful=claimed[number] > 1)
        if role is None:
            warn(f"{table.source}: neither its type number nor its name says what it holds, so it is not used.")
            continue
        if (number is not None and by_number is not role) or by_name not in (None, role):
            votes = {f"its type number {number}": by_number, "its name": by_name, "its place": by_place}
            said = "; ".join(f"{who} says {what}" for who, what in votes.items() if what)
            warn(f"{table.source} is taken as {role}: {said}.")
        elif number is None and by_name is None:
            warn(f"{table.source} is taken as {role}, by its place in the index alone.")
        elif previous and not (role in _LANDED and has_two_sets) and _ORDER.index(role) < _ORDER.index(previous) < 10:
            warn(f"{table.source} stands after {previous} in the index, but its type number says {role}.")
        found.append((role, number if by_number is role else None, table))
        previous = role
    tables: dict[Role, AgeTable] = {}
    for role, table in _tell_landings_from_catch(found):
        if role in tables:
            warn(f"{tables[role].source} and {table.source} both claim to hold {role}; the first is used.")
        tables.setdefault(role, table)
    return tables


def _next_in_order(previous: Role | None, table: AgeTable) -> Role | None:
    if previous is None:
        return Role.CATCH if table.ages is None else Role.CATCH_N
    return next(iter(_ORDER[_ORDER.index(previous) + 1 :]), None)


def _weigh(number: Role | None, name: Role | None, place: Role | None, doubtful: bool) -> Role | None:
    """Two witnesses against one; the number alone only if no other file has it."""
    if number and number in (name, place):
        return number
    if name and name is place:
        return name
    if number and not doubtful:
        return number
    return name or (number if number in _LANDED else place) or number


def _tell_landings_from_catch(found: list[tuple[Role, int | None, AgeTable]]) -> list[tuple[Role, AgeTable]]:
    """Types 1-3 are the catch, unless files of the total catch or of discards show them to be landings."""
    counts = Counter(role for role, _, _ in found)
    has_discards = Role.DISCARDS_N in counts
    told = []
    for role, number, table in found:
        if role in _LANDED:
            named = role_by_name(table.source)
            by_number = _LANDED[role] if number in (1, 2, 3) else role
            two_sets = counts[role] > 1 and any(r is role and n in (24, 25, 26) for r, n, _ in found)
            if counts[role] > 1 and named in (role, _LANDED[role]):
                if two_sets and named is not by_number:
                    warn(f"{table.source} is taken as {named} by its name; its type number says {by_number}.")
                role = named or role
            elif two_sets or has_discards:
                if named is role is not by_number:
                    warn(f"{table.source} is taken as {by_number}, since the discards have files of their own.")
                role = by_number
        told.append((role, table))
    return told


def role_of_single(number: int, table: AgeTable) -> Role | None:
    """The role of a file on its own, with no index to go by."""
    named, numbered = role_by_name(table.source), TYPE_NUMBERS.get(number) or _TERMINAL_F.get(number)
    if named is Role.LANDED_SHARE:
        return landed_role(table)
    # SAM numbers all catch weights 3, and one numbering has N as 12.
    usual = (_UNLANDED.get(named, named) if named else None, named, number)
    if named and numbered and usual[0] is not numbered and usual[1:] not in ((Role.N, 12), (Role.DISCARDS_WT, 3)):
        warn(f"{table.source}: its name says {named}, but its type number {number} says {numbered}.")
    return named or numbered
