"""Invented files for the tests of the readers."""

from pathlib import Path

from icestools.errors import collecting_warnings
from icestools.formats.text.file import TextFile, decode


def text_file(content, name="x.dat"):
    data = content if isinstance(content, bytes) else content.encode()
    return TextFile(Path(name), decode(data, Path(name)))


def parse(reader, content, name="x.dat"):
    """What the reader returns, and its warnings as one text."""
    warnings = []
    with collecting_warnings(warnings):
        return reader(text_file(content, name)), "\n".join(warnings)


def data(rows, number=2, years="2001 2002", ages="1 2", layout=1, title="Cod"):
    return f"{title}\n1 {number}\n{years}\n{ages}\n{layout}\n{rows}\n"


def survey(rows, name="Survey", timing="1 1 0.5 0.75", title="Cod"):
    return f"{title}\n101\n{name}\n2001 2002\n{timing}\n1 2\n{rows}\n"


def fleet(*blocks, categories=2, number=2):
    parts = zip(("total", "land", "disc"), blocks, strict=False)
    return f"Cod\n1 {number}\n{categories}\n" + "".join(f"Trawl_{p}\n2001 2002\n1 2\n1\n{b}\n" for p, b in parts)


def summary(scale="1000", label="Recruits"):
    head = f"Cod\n12\n1 0 0\nYear\n2001 2002\n{label}\n1 {scale}\n" + "Weight\n1\n" * 6 + "F\n1 2\n" * 4
    return head + "".join(f"{year} 1000 900 2000 30 30 0 0 0.3 0.3 0 0\n" for year in (2001, 2002))


def sen(extra=""):
    values = {"N": 1200.5, "sH": 0.3, "WH": 0.5, "WS": 0.45, "M": 0.2, "MT": 1}
    entries = "".join(f"'{label}{age}',{value},0.1\n" for label, value in values.items() for age in (1, 2))
    return f"Cod\n1,2,1999,3\n1,0,0\n{entries}{extra}'R00',700,0.5\nCod\n1 2\n1980 1998\n"
