"""R's serialisation. The expected values are those in tests/data/r/make.R."""

import bz2
import gzip
import lzma
import struct

import numpy as np
import pytest
from r_samples import R_DATA, integers, numbers, rds, unpacked

from icestools.core import limits
from icestools.errors import InputError
from icestools.formats.r_data import NULL, Numbers, is_r_file, parse_r_file, read_r_file

PACKERS = [bytes, gzip.compress, bz2.compress, lzma.compress]
LIST, DOUBLES, STRINGS, TEXT, NOTHING = 19, 14, 16, 9, 254


def sample(version):
    if version == 3:
        return read_r_file(R_DATA / "format3.RData").objects
    return dict(read_r_file(R_DATA / "format2.rds").objects[""].named_items())


def text(data, flags=0):
    return integers(TEXT | flags, len(data)) + data


def sequence(length):
    form = integers(2, 1) + text(b"compact_intseq") + integers(NOTHING)
    return integers(238) + form + integers(DOUBLES, 3) + struct.pack(">3d", length, 1, 1) + integers(NOTHING)


@pytest.mark.parametrize("version", [2, 3])
def test_data_after_functions_and_environments_has_the_values_that_r_saved(version):
    data = sample(version)["data"]
    expected = {
        "doubles": [1.5, np.nan, -np.inf],
        "integers": [7, np.nan],
        "logicals": [1, np.nan, 0],
        "sequence": [5, 4, 3, 2, 1],
        "wrapped": [1, 2, 3],
    }
    for name, values in expected.items():
        np.testing.assert_array_equal(data.get(name).values, values)
    assert data.get("doubles").names == ("a", "b", "c")
    assert data.get("labels").values == ("0.5", "2024")
    assert data.get("texts").values == ("Þorskur", "síld", None, "")
    assert data.get("table").dimnames == (("1", "2"), ("2001", "2002", "2003"), ())
    assert data.get("table").array()[1, 0].tolist() == [0.5, 2.0]
    assert data.get("object").classes == ("Sample",)
    assert data.get("object").attribute("size").values.tolist() == [3]
    assert data.get("frame").get("x").values.tolist() == [2, 4]
    assert data.get("pairs").names == ("one", "")
    assert data.get("absent") is NULL


def test_code_is_kept_only_as_its_kind():
    code = sample(3)["code"].items
    assert [item.kind for item in code[:7]] == [
        *("function", "environment", "environment"),
        *("function", "function", "call", "call"),
    ]
    assert not code[1].attributes


@pytest.mark.parametrize("pack", PACKERS)
def test_compression_is_known_by_content(pack):
    packed = pack(unpacked("format3.RData"))
    assert is_r_file(packed)
    assert list(parse_r_file(packed, "any.txt").objects) == ["code", "data"]


@pytest.mark.parametrize("pack", PACKERS)
def test_a_cut_file_is_still_known_as_rs_and_refused(pack):
    packed = pack(unpacked("format3.RData"))
    cut = packed[: len(packed) // 2]
    assert is_r_file(cut)
    with pytest.raises(InputError, match=r"a\.rds: .*cut short.*\nCopy or download it again"):
        parse_r_file(cut, "a.rds")


@pytest.mark.parametrize(
    "data", [b"", b"X\n1\n2\n", b"A\n2\n3\n4\n", gzip.compress(b"#V3.30\n", mtime=0), b"BZh stock\n"]
)
def test_other_files_are_not_taken_for_rs(data):
    assert not is_r_file(data)


@pytest.mark.parametrize(
    ("data", "found"),
    [
        ((R_DATA / "ascii.rds").read_bytes(), "ascii = TRUE"),
        (b"RDA3\r\nA\r\n3\r\n", "ascii = TRUE"),
        (b"B\n\3\0\0\0", "xdr = FALSE"),
        (b"\x28\xb5\x2f\xfd....", "zstd"),
    ],
)
def test_other_ways_of_saving_are_named_with_the_way_out(data, found):
    assert is_r_file(data)
    with pytest.raises(InputError, match=f"(?s){found}.*saveRDS"):
        parse_r_file(data, "a.rds")


@pytest.mark.parametrize(("encoding", "expected"), [(b"CP1251", "н"), (b"UTF-8", "í"), (b"rot13", "í")])
def test_unmarked_text_has_the_encoding_of_the_file_or_else_that_of_windows(encoding, expected):
    start = b"X\n" + integers(3, 0x40202, 0x30500, len(encoding)) + encoding
    assert parse_r_file(start + integers(STRINGS, 1) + text(b"\xed"), "a").objects[""].values == (expected,)


@pytest.mark.parametrize(
    ("item", "message"),
    [
        (integers(DOUBLES, 2**31 - 1), "at most 60,000,000 numbers"),
        (integers(DOUBLES, -1, 2**20, 0), "at most 60,000,000 numbers"),
        (integers(DOUBLES, 50_000_000), "cut short"),
        (integers(DOUBLES, -2), "negative length"),
        (sequence(1e15), "at most 60,000,000 numbers"),
        (integers(STRINGS, 2**31 - 1), "at most 5,000,000 texts"),
        (integers(LIST, 2**31 - 1), "at most 1,000,000 items"),
        (integers(LIST, 1) * 100_000, "at most 200 levels"),
        (integers(4, 0) * 100_000, "at most 200 levels"),
        (integers(2) * 100_000, "at most 200 levels"),
        (integers(21, 0) + integers(NOTHING, 1, 21) * 100_000, "at most 200 levels"),
        (integers(21, 0, NOTHING, 1) + integers(6, NOTHING) * 100_000, "at most 200 levels"),
        (integers(255 | 7 << 8), "reference to nothing"),
        (integers(99), "unknown type 99"),
    ],
    ids=range(14),
)
def test_impossible_sizes_are_refused_before_they_are_allocated(item, message):
    with pytest.raises(InputError, match=message):
        parse_r_file(rds(item), "a.rds")


@pytest.mark.parametrize("pack", PACKERS[1:])
def test_unpacking_stops_at_the_limit(pack, monkeypatch):
    monkeypatch.setattr(limits, "R_BYTES", 1000)
    with pytest.raises(InputError, match="at most 1,000 bytes when unpacked"):
        parse_r_file(pack(rds(bytes(2000))), "a.rds")


def test_items_are_counted_over_the_whole_file(monkeypatch):
    monkeypatch.setattr(limits, "R_ITEMS", 100)
    with pytest.raises(InputError, match="at most 100 items"):
        parse_r_file(rds(integers(LIST, 20) + (integers(LIST, 20) + integers(NOTHING) * 20) * 20), "a.rds")


def test_a_long_pair_list_is_not_deep():
    item = integers(2, NOTHING) * 5000 + integers(NOTHING)
    assert parse_r_file(rds(item), "a.rds").objects[""].length == 5000


@pytest.mark.parametrize("dim", [[2, 2], [-2, -3], [1.5, 4], [np.nan], [np.inf, 0]])
def test_dimensions_that_do_not_fit_the_values_are_absent(dim):
    value = Numbers(values=np.arange(6.0), attributes={"dim": numbers(dim)})
    assert value.dim == ()
    assert value.array().shape == (6,)
