"""An accent is the same accent, as one character or as a letter and a mark."""

import shutil
import unicodedata
from pathlib import Path

import pytest

TABLE = "Year,1,2\n2028,10,20\n2029,30,40\n"


@pytest.mark.parametrize(("stored", "typed"), [("NFC", "NFD"), ("NFD", "NFC")])
def test_files_are_found_in_either_form_and_in_a_rerun(stored, typed, run):
    folder, table, other = (unicodedata.normalize(stored, name) for name in ("Rån", "étang_n.csv", "étang_f.csv"))
    Path(folder).mkdir()
    for name in (table, other):
        Path(folder, name).write_text(TABLE.replace("10", "0.5") if name == other else TABLE, encoding="utf-8")
    for name, text in {
        "index.txt": "Cod\n1\n../rån/ÉTANG_n.csv\n",
        "icestools.toml": "[stock]\nf='Étang_f.csv'",
    }.items():
        Path(folder, name).write_text(unicodedata.normalize(typed, text), encoding="utf-8")

    by_index = run(unicodedata.normalize(typed, "check Rån"), out=unicodedata.normalize(stored, "é"))
    by_flag = run(unicodedata.normalize(typed, "check Rån/index.txt --f Rån/étang_f.csv"))
    for done in (by_index, by_flag):
        assert {100, 90.5} <= set(done.figures.rows.values())
        assert "there is no" not in done.stderr
    shutil.rmtree(folder)
    assert run(unicodedata.normalize(typed, "rerun é")).status == 0
    assert run(f"rerun {by_flag.folder.name}").status == 0
