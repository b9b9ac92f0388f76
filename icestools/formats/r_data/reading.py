"""An R file as its objects."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from icestools.errors import InputError
from icestools.formats.r_data.items import ItemReader
from icestools.formats.r_data.stream import Stream
from icestools.formats.r_data.values import NULL, RList, RValue
from icestools.formats.r_packing import SAVE_ALONE, cut_short, damaged, unpack
from icestools.runs import files

_FIRST_LINES = re.compile(rb"(?P<workspace>RD[XAB][123]\r?\n)?(?P<form>[XAB])\r?\n")
_UNREAD_FORMS = {b"A": "text (ascii = TRUE)", b"B": "one machine's own form (xdr = FALSE)"}
_FORMATS = (2, 3)


@dataclass(frozen=True, eq=False, kw_only=True)
class RFile:
    """The `objects` of a workspace by name, in the file's order. The lone object of an .rds has the empty name."""

    objects: Mapping[str, RValue]


def read_r_file(path: Path) -> RFile:
    return parse_r_file(files.current().read(path), str(path))


def parse_r_file(data: bytes, name: str) -> RFile:
    """Read by content, whatever the extension. `name` is for messages."""
    try:
        return _parse(unpack(data))
    except InputError as error:
        message = str(error)
        raise InputError(f"{name}: {message[0].lower()}{message[1:]}") from None


def _parse(data: bytes) -> RFile:
    start = _FIRST_LINES.match(data)
    if not start:
        if data.startswith(b"RD"):
            raise cut_short()
        raise InputError(f"Expected an R file (.RData or .rds), found something else.\n{SAVE_ALONE}")
    if start["form"] in _UNREAD_FORMS:
        raise InputError(
            f"Expected R's usual binary form, found a file saved as {_UNREAD_FORMS[start['form']]}.\n"
            "Load it in R, and save it again with the defaults of save() or saveRDS()."
        )
    stream = Stream(data, start.end())
    version, _written_by, _readable_by = stream.integer(), stream.integer(), stream.integer()
    if version not in _FORMATS:
        raise InputError(f"Expected R's format 2 or 3, found {version}.\nIn R, save it again with version = 3.")
    if version == 3:
        stream.read_encoding()
    content = ItemReader(stream).item(depth=0)
    if not start["workspace"]:
        return RFile(objects={"": content})
    if content is NULL:
        return RFile(objects={})
    if not isinstance(content, RList):
        raise damaged("no list of objects")
    return RFile(objects=dict(content.named_items()))
