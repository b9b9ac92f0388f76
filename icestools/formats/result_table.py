"""N or F from a text file of its own."""

from pathlib import Path

from icestools.core.stock import AgeTable, Role
from icestools.errors import InputError, warn
from icestools.formats import lowestoft, r_tables, roles, wide_table
from icestools.formats.kinds import Kind, kind_of
from icestools.formats.text.file import TextFile


def read_result_table(path: Path, role: Role) -> AgeTable:
    """N or F from a text file of any kind that can hold it."""
    file = TextFile.read(path)
    kind = kind_of(file)
    # A CSV has no type number, and 12 is F in one numbering and N in the other.
    if (named := roles.role_by_name(path.name)) in (Role.N, Role.F) and named is not role:
        warn(f"{path} is taken as {role}, as asked, but its name says {named}.")
    if kind is Kind.WIDE:
        return wide_table.read_wide(file)
    if kind is Kind.LONG:
        tables = r_tables.read_long(file)
        if table := tables.get(role) or tables.get(None):
            return table
    elif kind in (Kind.DATA, Kind.UNKNOWN):
        data = lowestoft.read_data(file)
        if data.type_number not in ((12, 13, 28) if role is Role.N else (11, 12, 27)):
            warn(f"{path} is taken as {role}, as asked, but its type number is {data.type_number}.")
        if data.table.ages is not None:
            return data.table
    if kind is Kind.OTHER_TABLE:
        raise InputError(f"{path}: expected {role}, found {kind}.\nGive it one header line, with {wide_table.LAYOUT}.")
    raise InputError(f"{path}: expected {role} by year and age, found {kind} without them.\nGive another file.")
