"""Tell the kind of a file from its content."""

from enum import StrEnum
from pathlib import Path

from icestools.formats import (
    labels,
    prediction_csv,
    r_tables,
    sr_sets,
    ssb_indices,
    stock_json,
    stored_run,
    uncertainty_json,
    wide_table,
)
from icestools.formats.r_packing import is_r_file
from icestools.formats.signatures import is_agepro, is_bormicon, is_gadget, is_gadget_parameters, is_prost
from icestools.formats.text import numbers
from icestools.formats.text.delimited import find_header
from icestools.formats.text.file import Line, TextFile
from icestools.runs import files
from icestools.runs.log import FIRST_LINE


class Kind(StrEnum):
    DATA = "a Lowestoft data file"
    FLEET = "a fleet file"
    TUNING = "a tuning file"
    INDEX = "an index file"
    STOCK = "a stock from Python"
    UNCERTAINTY = "an assessment's uncertainty"
    CONTROL = "an MFDP control file"
    SUMMARY = "a SUM file"
    OTHER_SUMMARY = "a stock summary that is not in the Aberdeen SUM layout"
    SEN = "a SEN file"
    STANDARD_RESULTS = "standard forecast or per-recruit results"
    INPUTS = "prediction inputs"
    PAIRS = "stock-recruit pairs"
    SR_SETS = "stock-recruit parameter sets"
    WIDE = "a table by year and age (SAM or TAF)"
    LONG = "an FLR table"
    AGEPRO = "an AGEPRO input file"
    PROST = "the main file of a Prost deck"
    BORMICON = "the main file of a Bormicon model"
    GADGET = "the main file of a Gadget model"
    GADGET_PARAMETERS = "a Gadget parameter file"
    RCT3 = "an RCT3 input file"
    RCT3_PREDICTIONS = "RCT3 predictions"
    SSB_INDICES = "SSB indices"
    RESULTS = "the results of a run"
    LOG = "a run log"
    OTHER_TABLE = "a table whose header has neither ages, nor years, nor known column names"
    UNKNOWN = "a file of no known kind"


# Both go to the reader of SUM files, which refuses the second and says what it expected.
SUMMARY_KINDS = (Kind.SUMMARY, Kind.OTHER_SUMMARY)


_BY_HEADER = (
    (stored_run.is_results_header, Kind.RESULTS),
    (lambda keys: {"year_class", "prediction"} <= set(keys), Kind.RCT3_PREDICTIONS),
    (lambda keys: {"year_class", "vpa"} <= set(keys), Kind.RCT3),
    (prediction_csv.is_inputs_header, Kind.INPUTS),
    (sr_sets.is_sets_header, Kind.SR_SETS),
    (r_tables.is_long_header, Kind.LONG),
    (prediction_csv.is_pairs_header, Kind.PAIRS),
)


_GZIP = b"\x1f\x8b"


def is_from_r(path: Path) -> bool:
    """Whether this is a file that R saved, whatever its extension."""
    disk = files.current()
    return disk.is_file(path) and is_r_file(disk.read(path))


def is_binary(path: Path) -> bool:
    """Whether this is an R file or a gzipped one, which has no `Kind` and cannot be read as a `TextFile`."""
    disk = files.current()
    return is_from_r(path) or (disk.is_file(path) and disk.read(path).startswith(_GZIP))


def kind_of(file: TextFile) -> Kind:
    if file.text.startswith(FIRST_LINE):
        return Kind.LOG
    if file.text.startswith(stock_json.FIRST_WORDS):
        return Kind.STOCK
    if uncertainty_json.is_uncertainty(file.text):
        return Kind.UNCERTAINTY
    if is_agepro(file.text) and "GENERAL" in file.text:
        return Kind.AGEPRO
    if is_prost(file.text):
        return Kind.PROST
    if is_gadget(file.text):
        return Kind.GADGET
    if is_gadget_parameters(file.text):
        return Kind.GADGET_PARAMETERS
    if is_bormicon(file.text):
        return Kind.BORMICON
    head = list(file.body().rest[:5])
    if _is_rct3(head):
        return Kind.SSB_INDICES if ssb_indices.has_unused_vpa_column(file) else Kind.RCT3
    kind = _by_layout(head)
    if _is_certain(kind, head):
        return kind
    # A CSV has words in its header and then rows of one length, which can look like the layouts above.
    for is_header, csv_kind in _BY_HEADER:
        found = find_header(file, is_header)
        # Prediction inputs may have a year above their header, which no other layout could be taken for.
        may_be_lower = kind is Kind.UNKNOWN or csv_kind is Kind.INPUTS
        if not found or (not may_be_lower and found.line.number > head[0].number):
            continue
        if csv_kind is not Kind.PAIRS or _has_full_rows(file, found.line):
            return csv_kind
    found = wide_table.find_header(file)
    if found and (kind is Kind.UNKNOWN or found.line.number <= head[0].number):
        return Kind.WIDE
    if kind in (Kind.UNKNOWN, Kind.DATA, Kind.CONTROL) and file.path.suffix.lower() == ".sum":
        return Kind.OTHER_SUMMARY
    if kind in (Kind.UNKNOWN, Kind.DATA) and _is_other_table(file, head):
        return Kind.OTHER_TABLE
    return kind


def has_fixed_header(file: TextFile) -> bool:
    """Whether the lines under the title are those of a Lowestoft or Aberdeen file, which no CSV has."""
    head = list(file.body().rest[:5])
    return _is_certain(_by_layout(head), head)


def _is_other_table(file: TextFile, head: list[Line]) -> bool:
    """Whether this is a CSV, and no Lowestoft file with a slip in its header."""
    rows = [line.numbers() for line in head]
    if any(len(row) == 2 and labels.is_year(row[0]) and 0 <= row[1] - row[0] < 200 for row in rows[:3]):
        return False
    if len(rows) > 2 and min(map(len, rows)) > 2:
        return [labels.is_year(row[0]) for row in rows[:3]] != [False, True, False]
    is_saved_as_table = file.sheet is not None or file.path.suffix.lower() in (".csv", ".tsv")
    return is_saved_as_table and bool(file.filled) and all(len(row) != 1 for row in rows)


def _is_rct3(head: list[Line]) -> bool:
    """Three counts, perhaps a row of names, then rows of the promised width for successive year classes."""
    if len(head) < 5:
        return False
    counts = head[0].numbers()
    if len(counts) != 3 or counts[2] != 2:
        return False
    rows = [numbers.leading(line.text.replace("'", " ")) for line in head[2:4]]
    return all(len(row) >= counts[0] + 2 > 2 for row in rows) and rows[1][0] == rows[0][0] + 1 > 50


def _is_certain(kind: Kind, head: list[Line]) -> bool:
    """Whether the first lines are a header that no CSV has. The title may then say anything."""
    counts = [len(line.numbers()) for line in head]
    if not head or not numbers.is_numeric(head[0].text):
        return False
    match kind:
        case Kind.DATA:
            return counts[:4] == [2, 2, 2, 1]
        case Kind.FLEET:
            return counts[:2] + counts[3:] == [2, 1, 2, 2]
        case Kind.TUNING:
            return counts[2:] == [2, 4, 2]
        case Kind.INDEX | Kind.SUMMARY:
            return True
    return False


def _has_full_rows(file: TextFile, header: Line) -> bool:
    """Whether a real table follows, and the header is not just a title that mentions SSB and recruits."""
    below = [line for line in file.lines[header.number :] if not line.is_blank]
    # Only the line under a title holds a lone number. A cell such as #DIV/0! is no comment here.
    return not below or len(below[0].numbers()) != 1 or len(numbers.words(below[0].text.replace("#", ""))) >= 2


def _by_layout(head: list[Line]) -> Kind:
    """By how many numbers stand on each of the first lines under the title."""
    values = [line.numbers() for line in head]
    counts = [len(row) for row in values] + [0] * (5 - len(values))
    if len(head) < 2:
        return Kind.UNKNOWN
    first = values[0][0] if values[0] else -1
    if counts[0] == 1:
        if first == 12 and counts[1] == 3:
            return Kind.SUMMARY
        # SAM never reads the count of fleets, so there a fleet's header must tell.
        if first > 100 or (counts[2:] == [2, 4, 2] and values[2][0] > 1000):
            return Kind.TUNING
        if not numbers.is_numeric(head[1].text) and counts[1] < 2:
            return Kind.INDEX
        return Kind.STANDARD_RESULTS if counts[1] == counts[2] == 1 else Kind.CONTROL
    if counts[0] == 4 and counts[1] == 3:
        return Kind.SEN
    if counts[0] >= 2 and first <= 200:
        if counts[1] == 1 and not numbers.is_numeric(head[min(2, len(head) - 1)].text):
            return Kind.FLEET
        # A control file without its number of years starts with the Fbar ages and is a few lines long.
        lacks_years = counts[1] > 2 and values[1][0] > 0 and counts[2] == 1 and values[2][0] in (0, 1)
        by_fleet = first > 1 and counts[1] == 2 and max(values[1]) <= 200 and counts[3] != 1
        return Kind.CONTROL if lacks_years or by_fleet else Kind.DATA
    return Kind.UNKNOWN
