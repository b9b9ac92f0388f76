"""R's saved objects (.RData, .rda, .rds), read without R. Nothing in them is ever run."""

from icestools.formats.r_data.reading import RFile, parse_r_file, read_r_file
from icestools.formats.r_data.values import NULL, Numbers, Other, RList, RValue, Strings, labels
from icestools.formats.r_packing import is_r_file

__all__ = [
    "NULL",
    "Numbers",
    "Other",
    "RFile",
    "RList",
    "RValue",
    "Strings",
    "is_r_file",
    "labels",
    "parse_r_file",
    "read_r_file",
]
