"""Put a stock together from the files that an index lists."""

from dataclasses import replace

from icestools.core.stock import NUMBERS, TOTALS, AgeTable, Role, Stock
from icestools.errors import InputError, warn
from icestools.formats import aberdeen, lowestoft, mfdp, r_tables, roles, tuning, wide_table
from icestools.formats.fleet_pairs import pair_fleets, total_f
from icestools.formats.index import read_index
from icestools.formats.kinds import Kind, kind_of
from icestools.formats.stock_source import StockFiles
from icestools.formats.text.file import TextFile
from icestools.formats.uncertainty_json import uncertainty_of


def from_index(file: TextFile, skip_missing: bool = False) -> StockFiles:
    index = read_index(file, skip_missing)
    stock, control = Stock(index.title, str(file.path)), None
    listed: list[tuple[int | None, AgeTable]] = []
    slots: dict[Role, AgeTable] = {}
    fleet_files = []
    uncertainty_path = None
    for path in index.paths:
        entry = TextFile.read(path)
        match kind_of(entry):
            case Kind.DATA | Kind.UNKNOWN:
                data = lowestoft.read_data(entry)
                listed.append((data.type_number, data.table))
            case Kind.WIDE:
                listed.append((None, wide_table.read_wide(entry)))
            case Kind.LONG:
                for role, table in r_tables.read_long(entry).items():
                    if role is None:
                        listed.append((None, table))
                    else:
                        slots[role] = table
            case Kind.FLEET:
                fleet_files.append(lowestoft.read_fleet(entry))
            case Kind.TUNING:
                stock = replace(stock, surveys=stock.surveys + tuning.read_tuning(entry))
            case Kind.SUMMARY:
                stock = replace(stock, summary=aberdeen.read_summary(entry))
            case Kind.CONTROL:
                control = mfdp.read_control(entry)
            case Kind.UNCERTAINTY:
                uncertainty_path = path
            case Kind.OTHER_TABLE:
                raise entry.filled[0].error(f"a header for {wide_table.LAYOUT}", "Add or correct the header.")
            case other:
                warn(f"{file.path} lists {path.name}, which is {other} and is not used.")
    fleets = pair_fleets(fleet_files, file.path, future=index.future)
    count = len(fleets.past) + len(fleets.future)
    if index.fleet_count and index.fleet_count.numbers()[0] != count:
        raise index.fleet_count.error(f"{count}, the number of fleets with files", "Correct the index.")
    tables = by_age(slots | roles.assign(listed))
    if fleets.future:
        tables.setdefault(Role.F, total_f(fleets.future))
    stock = replace(stock, tables=tables, fleets=fleets.past)
    return StockFiles(
        stock=stock,
        folder=file.path.parent,
        paths=index.paths,
        control=control,
        future=index.future,
        fleet_files=tuple(fleet_files),
        future_fleets=fleets.future,
        uncertainty=uncertainty_of(stock, uncertainty_path) if uncertainty_path else None,
    )


def by_age(tables: dict[Role, AgeTable]) -> dict[Role, AgeTable]:
    """Give DFI 5 its meaning: totals for a catch, and a value for all ages for anything else."""
    interpreted = dict(tables)
    for role, table in tables.items():
        if role in (*NUMBERS, Role.F) and table.ages is None:
            raise InputError(
                f"{table.source}: expected {role} by age, found one value a year.\n"
                "Check the file's type number and layout code (DFI), and its place in the index."
            )
        if role in TOTALS and table.values.shape[1] > 1 and not table.every_age:
            warn(f"{table.source}: expected one total a year, found a table by age; its rows are summed.")
            interpreted[role] = replace(table, ages=None, values=table.values.sum(axis=1, keepdims=True))
        elif role in TOTALS:
            interpreted[role] = replace(table, ages=None, values=table.values[:, :1])
        elif table.ages is None:
            interpreted[role] = replace(table, every_age=True)
    return interpreted
