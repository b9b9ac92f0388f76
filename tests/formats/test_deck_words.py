"""AGEPRO, Prost and Bormicon files as spreadsheets and other locales save them."""

import re

import pytest
from support import read, write

from icestools.compat.prost.words import Words
from icestools.errors import InputError
from icestools.formats.bormicon.tokens import Tokens
from icestools.formats.text.file import TextFile

DECKS = {
    "agepro/rec01": ("mtp case.inp --simulations 50", ["case.inp"]),
    "prost/s12_full": ("hcr stock.dat -i 2 -r 1", ["stock.dat", "pop.dat", "manage.dat", "rec.dat"]),
    "bormicon/f_fit": ("multispecies main -s -i runs.in", ["fish", "trawl", "fish.renewal", "runs.in"]),
}


def commas(words):
    return [re.sub(r"(?<=\d)\.(?=\d)", ",", word) for word in words]


SAVED = {
    "decimal commas": lambda words: "\t".join(commas(words)),
    "padded CSV": lambda words: ",".join(words) + ",,",
    "CSV with decimal commas": lambda words: ",".join(f'"{word}"' if "," in word else word for word in commas(words)),
}


@pytest.mark.parametrize("sample", DECKS)
def test_saved_forms_give_the_clean_result(run, use, sample):
    command, names = DECKS[sample]
    use(sample)
    clean, texts = run(f"{command} --workers 1").figures.rows, {name: read(name) for name in names}
    for form, save in SAVED.items():
        for name, text in texts.items():
            write(name, "\n".join(save(line.partition(";")[0].split()) for line in text.split("\n")))
        assert repr(run(f"{command} --workers 1").figures.rows) == repr(clean), form


def written(tmp_path, text):
    (path := tmp_path / "file").write_text(text, encoding="utf-8")
    return path


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("0,35 1,234 -2,5e-1", [0.35, 1.234, -0.25]),
        ("0.35,1,234", [0.35, 1, 234]),
        ('"0,35",1\n2,3', [0.35, 1, 2, 3]),
        ("1\xa0280\xa0000 2", [1280000, 2]),
        ("90\xa095\n95\xa0100", [90, 95, 95, 100]),
    ],
)
def test_numbers(tmp_path, text, values):
    path = written(tmp_path, text)
    assert Tokens(path).numbers("values", -1).tolist() == values
    assert Words(TextFile.read(path)).values("values", len(values), -1).tolist() == values


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1,234 5", "no thousands marks"),
        ("0.5 1,234", "no thousands marks"),
        ("1.234 0,5", "no thousands marks"),
        ("1;2\n3;4", "semicolon starts a comment"),
        ("Cod\n1 2", "title needs a semicolon"),
    ],
)
def test_ambiguous_numbers_are_refused(tmp_path, text, cause):
    path = written(tmp_path, text)
    with pytest.raises(InputError, match=cause):
        Tokens(path).array("values", 2)
    with pytest.raises(InputError, match=cause):
        Words(TextFile.read(path)).values("values", 2)


def test_a_prost_name_keeps_its_comma(tmp_path):
    assert Words(TextFile.read(written(tmp_path, "name cod,north"))).word("name") == "cod,north"


def test_agepro_refuses_a_possible_thousands_point_among_decimal_commas(run, use):
    path = use("agepro/rec01") / "case.inp"
    path.write_text(commas([path.read_text()])[0].replace("2500  6000  10000  19000", "2.500  6.000  10.000  19.000"))
    assert "'2.500', which may mean thousands" in run("mtp case.inp").stderr


def test_agepro_says_when_it_reads_thousands_marks(run, use):
    path = use("agepro/rec01") / "case.inp"
    path.write_text(path.read_text().replace("2500  6000  10000  19000", "2,500.0  6,000  10,000  19,000"))
    assert "read as thousands marks" in run("mtp case.inp --simulations 50 --workers 1").stderr
