"""Put a stock together from an index, a SAM folder, an FLR table or a stock from Python."""

import re
from dataclasses import dataclass, replace
from pathlib import Path

from icestools.core.prediction import FutureFleet
from icestools.core.stock import NUMBERS, TOTALS, AgeTable, Role, Stock
from icestools.core.uncertainty import Uncertainty
from icestools.errors import InputError, warn
from icestools.formats import aberdeen, lowestoft, mfdp, r_tables, roles, stock_json, tuning, wide_table
from icestools.formats.fleet_pairs import pair_fleets, total_f
from icestools.formats.index import read_index
from icestools.formats.kinds import Kind, kind_of
from icestools.formats.lowestoft import FleetFile
from icestools.formats.text.file import TextFile
from icestools.runs import files

_SAM_FILE = re.compile(r"(.*[_-])?(cn|cw|lw|dw|lf|sw|nm|mo|pf|pm|survey)(_raw)?\.dat", re.IGNORECASE)
# Excel keeps a file that starts with ~$ beside a workbook that is open.
_SAM_RESULT = re.compile(r"(?!~\$).*(ntable|faytable|natage|fatage)\.(csv|xlsx)", re.IGNORECASE)


@dataclass(frozen=True, eq=False)
class StockFiles:
    """`future`: the tables hold forecast years. `paths` are all the files that the stock came from."""

    stock: Stock
    folder: Path
    paths: tuple[Path, ...]
    control: mfdp.Control | None = None
    future: bool = False
    fleet_files: tuple[FleetFile, ...] = ()
    uncertainty: Uncertainty | None = None
    future_fleets: tuple[FutureFleet, ...] = ()

    def require_results(self) -> None:
        missing = [role for role in (Role.N, Role.F) if role not in self.stock.tables]
        if not missing:
            return
        beside = {roles.role_by_name(name): name for name in files.current().names_in(self.folder)}
        flags = " ".join(f"--{role.key} {self.folder / beside[role] if role in beside else 'FILE'}" for role in missing)
        raise InputError(
            f"{self.stock.source}: expected the N and F of an assessment, found no {' and no '.join(missing)}.\n"
            f"List them in the index, or give them with {flags}: Lowestoft files (types 13 and 12), or CSV "
            "from SAM, TAF or FLR. To estimate them from the catches, run icestools xsa."
        )


def read_result(path: Path, role: Role) -> AgeTable:
    """N or F from a file of any kind that can hold it."""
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


def from_index(file: TextFile, skip_missing: bool = False) -> StockFiles:
    index = read_index(file, skip_missing)
    stock, control = Stock(index.title, str(file.path)), None
    listed: list[tuple[int | None, AgeTable]] = []
    slots: dict[Role, AgeTable] = {}
    fleet_files = []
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
            case Kind.OTHER_TABLE:
                raise entry.filled[0].error(f"a header for {wide_table.LAYOUT}", "Add or correct the header.")
            case other:
                warn(f"{file.path} lists {path.name}, which is {other} and is not used.")
    fleets = pair_fleets(fleet_files, file.path, future=index.future)
    count = len(fleets.past) + len(fleets.future)
    if index.fleet_count and index.fleet_count.numbers()[0] != count:
        raise index.fleet_count.error(f"{count}, the number of fleets with files", "Correct the index.")
    tables = _by_age(slots | roles.assign(listed))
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
    )


def _by_age(tables: dict[Role, AgeTable]) -> dict[Role, AgeTable]:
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


def sam_names(folder: Path) -> dict[str, list[str]]:
    """The files of a SAM folder, under SAM's names for them."""
    found: dict[str, list[str]] = {}
    for name in files.current().names_in(folder):
        if match := _SAM_FILE.fullmatch(name):
            found.setdefault(match[2].lower(), []).append(name)
    return found


def _sam_results(folder: Path) -> list[str]:
    """The files of N and F. A workbook counts only where there is no CSV, of which it is likely a copy."""
    names = list(filter(_SAM_RESULT.fullmatch, files.current().names_in(folder)))
    in_csv = {roles.role_by_name(name): name for name in names if name.lower().endswith(".csv")}
    kept = []
    for name in names:
        csv_name = in_csv.get(roles.role_by_name(name))
        if csv_name and name.lower().endswith(".xlsx"):
            warn(f"{folder}: {csv_name} is read, and not {name}. Keep one there.")
        else:
            kept.append(name)
    return kept


def from_sam_folder(folder: Path) -> StockFiles:
    """SAM goes by file names alone, and so does this."""
    stock, tables, paths = Stock("", str(folder)), {}, []
    for key, names in sam_names(folder).items():
        plain = [name for name in names if name.lower() == f"{key}.dat"]
        names = plain or [name for name in names if "_raw." not in name.lower()] or names
        if len(names) > 1:
            raise InputError(f"{folder}: expected one {key}.dat, found {', '.join(names)}.\nKeep one there.")
        if "_raw." in names[0].lower():
            warn(f"{folder} has no {key}.dat, so {names[0]} is used.")
        paths.append(folder / names[0])
        file = TextFile.read(paths[-1])
        if key == "survey":
            stock = replace(stock, surveys=tuning.read_tuning(file))
        elif role := roles.role_by_name(key):
            table = lowestoft.read_data(file).table
            tables[roles.landed_role(table) if key == "lf" else role] = table
            if key == "cn":
                stock = replace(stock, title=file.title)
    for name in _sam_results(folder):
        if role := roles.role_by_name(name):
            if role in tables:
                raise InputError(f"{folder}: {tables[role].source} and {name} both hold {role}.\nKeep one there.")
            tables[role] = read_result(folder / name, role)
            paths.append(folder / name)
    return StockFiles(replace(stock, tables=_by_age(tables)), folder, tuple(paths))


def from_flr(file: TextFile) -> StockFiles:
    tables = {role: table for role, table in r_tables.read_long(file).items() if role is not None}
    return StockFiles(Stock(file.path.stem, str(file.path), tables), file.path.parent, (file.path,))


def _from_json(path: Path) -> StockFiles:
    record = stock_json.read_stock(path)
    for warning in record.warnings:
        warn(warning)
    return StockFiles(
        record.stock(),
        path.parent,
        (path,),
        control=record.control,
        future=record.future,
        future_fleets=record.future_fleets or (),
    )


def locate(path: Path) -> Path:
    """The file that a folder stands for; a SAM folder stands for itself."""
    disk = files.current()
    if not disk.is_folder(path):
        if not disk.is_file(path) and path == Path("index.txt"):
            return locate(Path())
        return path
    for name in ("index.txt", "inputs.csv"):
        if (found := disk.find(path, name)) and kind_of(TextFile.read(found)) in (Kind.INDEX, Kind.INPUTS):
            return found
    if "cn" in sam_names(path):
        return path
    if found := disk.find(path, "inputs.xlsx"):
        return found
    way_out = "Name the input file, or try the example: icestools example haddock"
    if files.is_in_memory(path):
        raise InputError(
            f"{path}: expected a stock or prediction inputs, found a result that holds neither.\n"
            "Give the result of xsa, vpa, prepare or stf. That of refpts goes into settings=, that of sr into sr= or "
            "sr_sets=, and that of rct3 into rct3=."
        )
    if disk.is_file(path / "refpts.log"):
        way_out = f"These are reference points. Name the stock as INPUT, and add --settings {path}"
    elif likely := [name for name in disk.names_in(path) if re.search(r"index|idx|\.low$", name, re.IGNORECASE)]:
        way_out = f"Name the input file, such as {path / min(likely)}"
    raise InputError(
        f"{disk.full_name(path)}: expected an index.txt, an inputs.csv or SAM's data files here, found none.\n{way_out}"
    )


def read_stock(path: Path, skip_missing: bool = False) -> StockFiles | None:
    """The stock at a located path; None if that is a file of another kind."""
    if files.current().is_folder(path):
        return from_sam_folder(path)
    file = TextFile.read(path)
    kind = kind_of(file)
    if kind is Kind.INDEX:
        return from_index(file, skip_missing)
    if kind is Kind.LONG:
        return from_flr(file)
    if kind is Kind.STOCK:
        return _from_json(path)
    return None
