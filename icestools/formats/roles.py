"""Decide what each data file holds, from its type number, its name and its place in the index together."""

import re
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from icestools.core.stock import AgeTable, Role
from icestools.errors import warn
from icestools.runs import files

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
_LANDINGS_OF = {Role.CATCH: Role.LANDINGS, Role.CATCH_N: Role.LANDINGS_N, Role.CATCH_WT: Role.LANDINGS_WT}
_CATCH_OF = {landed: caught for caught, landed in _LANDINGS_OF.items()}
# Types 1-3 are the landings where the total catch has files of its own.
_CATCH_OR_LANDINGS_TYPES = (1, 2, 3)
_DISCARDS_TYPES = (21, 22, 23)
_TOTAL_CATCH_TYPES = (24, 25, 26)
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
    """The role that a usual file name stands for. Short names count only as the last word.

    Of FILE.xlsx:SHEET, the name of the sheet counts first.
    """
    file, sheet = files.split_sheet(Path(name))
    return _role_in(re.sub(r"\.(csv|txt|dat)$", "", (sheet or "").lower())) or _role_in(file.stem.lower())


def _role_in(stem: str) -> Role | None:
    words = re.findall(r"[a-z]+", stem)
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


class _Assigned(NamedTuple):
    """`number` is the file's type number if that agrees with its role."""

    role: Role
    number: int | None
    table: AgeTable


class _Evidence(NamedTuple):
    """The role that a file's type number, name and place in the index each point to."""

    by_number: Role | None
    by_name: Role | None
    by_place: Role | None


def assign(listed: Sequence[tuple[int | None, AgeTable]]) -> dict[Role, AgeTable]:
    """Roles for the (type number, table) pairs of an index, in its order. A CSV has no number."""
    tables: dict[Role, AgeTable] = {}
    assigned = _assign_in_order(listed)
    roles = [_catch_or_landings(file, assigned) for file in assigned]
    for role, file in zip(roles, assigned, strict=True):
        if role in tables:
            warn(f"{tables[role].source} and {file.table.source} both claim to hold {role}; the first is used.")
        else:
            tables[role] = file.table
    return tables


def _assign_in_order(listed: Sequence[tuple[int | None, AgeTable]]) -> list[_Assigned]:
    """Landings are not yet told from the catch."""
    counts = Counter(number for number, _ in listed)
    # One numbering has F as 11 and N as 12.
    numbering = TYPE_NUMBERS | {12: Role.N} if counts[11] else TYPE_NUMBERS
    # Landings and catch are listed as two sets, and the second one starts the order again.
    has_two_sets = any(counts[number] > 1 for number in _CATCH_OR_LANDINGS_TYPES) or any(
        counts[number] for number in _DISCARDS_TYPES + _TOTAL_CATCH_TYPES
    )
    assigned = []
    previous = None
    for number, table in listed:
        named = role_by_name(table.source)
        if named is Role.LANDED_SHARE:
            assigned.append(_Assigned(role=landed_role(table), number=None, table=table))
            continue
        if number in _TERMINAL_F and named in (None, Role.F):
            assigned.append(_Assigned(role=_TERMINAL_F[number], number=None, table=table))
            continue
        evidence = _Evidence(
            by_number=numbering.get(number or 0), by_name=_as_catch(named), by_place=_next_in_order(previous, table)
        )
        role = _best_supported(evidence, is_number_shared=counts[number] > 1)
        if role is None:
            warn(f"{table.source}: neither its type number nor its name says what it holds, so it is not used.")
            continue
        may_start_again = role in _LANDINGS_OF and has_two_sets
        if (number is not None and evidence.by_number is not role) or evidence.by_name not in (None, role):
            warn(f"{table.source} is taken as {role}: {_in_words(evidence, number)}.")
        elif number is None and evidence.by_name is None:
            warn(f"{table.source} is taken as {role}, by its place in the index alone.")
        elif previous and not may_start_again and _is_out_of_order(previous, role):
            warn(f"{table.source} stands after {previous} in the index, but its type number says {role}.")
        assigned.append(_Assigned(role=role, number=number if evidence.by_number is role else None, table=table))
        previous = role
    return assigned


def _as_catch(role: Role | None) -> Role | None:
    """Landings as the catch, since both may have the same type number; any other role as it is."""
    return _CATCH_OF.get(role, role) if role else None


def _next_in_order(previous: Role | None, table: AgeTable) -> Role | None:
    if previous is None:
        return Role.CATCH if table.ages is None else Role.CATCH_N
    if previous is _ORDER[-1]:
        return None
    return _ORDER[_ORDER.index(previous) + 1]


def _is_out_of_order(previous: Role, role: Role) -> bool:
    """Anything may follow the files of discards."""
    return _ORDER.index(role) < _ORDER.index(previous) < _ORDER.index(Role.DISCARDS)


def _best_supported(evidence: _Evidence, is_number_shared: bool) -> Role | None:
    """Any two that agree; else the number if no other file has it; else the name."""
    by_number, by_name, by_place = evidence
    if by_number and by_number in (by_name, by_place):
        return by_number
    if by_name and by_name is by_place:
        return by_name
    if by_number and not is_number_shared:
        return by_number
    if by_name:
        return by_name
    # Catch and landings share their numbers by right.
    if by_number in _LANDINGS_OF:
        return by_number
    return by_place or by_number


def _in_words(evidence: _Evidence, number: int | None) -> str:
    roles = {
        f"its type number {number}": evidence.by_number,
        "its name": evidence.by_name,
        "its place": evidence.by_place,
    }
    return "; ".join(f"{source} says {role}" for source, role in roles.items() if role)


def _catch_or_landings(file: _Assigned, all_files: list[_Assigned]) -> Role:
    """Types 1-3 are the catch, unless files of the total catch or of discards show them to be landings."""
    role, source = file.role, file.table.source
    if role not in _LANDINGS_OF:
        return role
    named = role_by_name(source)
    by_number = _LANDINGS_OF[role] if file.number in _CATCH_OR_LANDINGS_TYPES else role
    numbers = [other.number for other in all_files if other.role is role]
    has_two_sets = len(numbers) > 1 and any(number in _TOTAL_CATCH_TYPES for number in numbers)
    if len(numbers) > 1 and named is not None and _as_catch(named) is role:
        if has_two_sets and named is not by_number:
            warn(f"{source} is taken as {named} by its name; its type number says {by_number}.")
        return named
    if has_two_sets or any(other.role is Role.DISCARDS_N for other in all_files):
        if named is role and by_number is not role:
            warn(f"{source} is taken as {by_number}, since the discards have files of their own.")
        return by_number
    return role


def role_of_single(number: int, table: AgeTable) -> Role | None:
    """The role of a file on its own, with no index to go by."""
    named = role_by_name(table.source)
    numbered = TYPE_NUMBERS.get(number) or _TERMINAL_F.get(number)
    if named is Role.LANDED_SHARE:
        return landed_role(table)
    # SAM numbers all catch weights 3, and one numbering has N as 12.
    is_known_exception = (named, number) in ((Role.DISCARDS_WT, 3), (Role.N, 12))
    if named and numbered and _as_catch(named) is not numbered and not is_known_exception:
        warn(f"{table.source}: its name says {named}, but its type number {number} says {numbered}.")
    return named or numbered
