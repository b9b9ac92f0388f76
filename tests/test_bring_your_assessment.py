"""Every command of the page runs as written, on small files of the names that it uses."""

import re
import shutil
from pathlib import Path

import numpy as np
import openpyxl
import ss3_reports
from flr_samples import example, named_list, s4, save, scaled
from support import DATA, DATASETS, ROOT, read, write

import icestools
from icestools.core.stock import Role
from icestools.formats.r_tables import SLOTS

PAGE = read(ROOT / "docs" / "guides" / "bring-your-assessment.md")
SAM_NAMES = {"cn": "canum", "cw": "weca", "sw": "west", "nm": "natmor", "mo": "matprop", "pf": "fprop", "pm": "mprop"}


def blocks(language):
    return "".join(re.findall(rf"```{language}\n(.*?)```", PAGE, re.DOTALL))


def write_r_files():
    stock, indices = example()
    save("stock.rds", stock)
    save("indices.rds", indices)
    save("workspace.RData", final=stock, trial=stock, retro=named_list(**{"2030": stock}))
    fit = s4("a4aFitSA", {slot: stock.attribute(slot) for slot in ("stock.n", "harvest")})
    save("a4a.RData", stk=scaled(stock, "stock.n", np.nan), fit=fit, other=fit)
    save("mcmc.rds", scaled(stock, "stock.n", np.linspace(0.9, 1.1, 7)))
    shutil.copy(DATA / "r" / "sam_gadoid.rds", "fit.RData")
    Path("2031_cod_assessment/model").mkdir(parents=True)
    save("2031_cod_assessment/model/results.RData", stk=stock)


def write_flr_table():
    stock, _ = example()
    rows = ["slot,age,year,data"]
    for slot in SLOTS:
        quant = stock.attribute(slot)
        for (age, year), value in np.ndenumerate(quant.array()[:, :, 0, 0, 0, 0]):
            rows.append(f"{slot},{quant.dimnames[0][age]},{quant.dimnames[1][year]},{value}".replace("nan", "NA"))
    write("stock.csv", "\n".join(rows) + "\n")


def write_tables():
    shutil.copytree(DATASETS / "assessed_cod", ".", dirs_exist_ok=True, ignore=shutil.ignore_patterns("*.toml"))
    Path("sam_data").mkdir()
    for sam_name, name in SAM_NAMES.items():
        shutil.copy(f"{name}.txt", f"sam_data/{sam_name}.dat")
    tables, workbook = icestools.read_stock("index.txt").tables, openpyxl.Workbook()
    for role, name in ((Role.N, "ntable.csv"), (Role.F, "faytable.csv")):
        table, sheet = tables[role], workbook.create_sheet(role.name)
        rows = [["Year", *table.ages], *([year, *row] for year, row in zip(table.years, table.values, strict=True))]
        for row in rows:
            sheet.append(row)
        write(name, "".join(",".join(map(str, row)) + "\n" for row in rows))
        shutil.copy(name, "sam_data")
    workbook.save("results.xlsx")


def test_the_commands_run(run, capsys):
    write_r_files()
    write_flr_table()
    write_tables()
    write("Report.sso", ss3_reports.report()[0])
    printed = {}
    for line in blocks("sh").splitlines():
        outcome = run(line.removeprefix("icestools "), out=False)
        assert outcome.status == 0, (line, outcome.stderr)
        printed[line] = outcome.stdout
    assert "MSY approach" in printed["icestools stf flr_stock/stock.RData"]
    assert "simulations" in printed["icestools stf fit.RData"]
    exec(blocks("python"), {})
    assert "MSY approach" in capsys.readouterr().out
