"""What a type checker must accept and reject. It is not run: `mypy --strict` fails on an ignore that is not needed."""

from typing import assert_type

import pandas as pd

import icestools

stock = icestools.read_stock("index.txt")
fit = icestools.xsa(stock, fbar=(3, 6), qage=7, fleets=[1, "Trawlers"])
forecast = icestools.stf(fit, fmsy=0.3, btrigger=250_000, recruits={2021: 180_000}, out="forecast")
assert_type(fit, icestools.XsaResult)
assert_type(forecast.advice, pd.DataFrame)
icestools.sr(fit, break_=1e5, models=["segreg"])
icestools.hcr(fit, rule=lambda perceived: 0.2 * perceived.ssb, workers=2)
icestools.stf(stock.with_frames(m=0.3), n=fit.n, f=fit.f)

icestools.stf(fit, yaers=3)  # type: ignore[call-arg]
icestools.stf(fit, years="three")  # type: ignore[arg-type]
icestools.stf(fit, workers=2)  # type: ignore[call-arg]
icestools.Stock.from_frames(mat=0.5)  # type: ignore[call-arg]
print(forecast.advise)  # type: ignore[attr-defined]


def edits(stock: icestools.Stock, fit: icestools.XsaResult) -> None:
    frames = stock.to_frames()
    frames["catch_n"].loc[2020, 3] = 5
    icestools.stf(stock.with_frames(**frames), recruits=fit.summary["recruitment"])
    fit.figures.array("ssb", year=fit.summary.index)
