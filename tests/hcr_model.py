"""A scalar model of a managed stock, written apart from `hcr` to test it against."""

import math

import pytest
from scipy.optimize import brentq
from support import write

HEADER = "age,n,m,mat,pf,pm,stock_wt,sel_land,sel_disc,land_wt,disc_wt\n"
M, MATURITY, WEIGHT = [0.4, 0.3, 0.2], [0, 0.5, 1], [0.2, 1, 2]
LANDED, DISCARDED = [0.0, 0.2, 0.4], [0.1, 0.2, 0.0]
SELECTION = [(a + b) / 0.4 for a, b in zip(LANDED, DISCARDED, strict=True)]
YEARS = range(2021, 2030)


class Model:
    """Three ages, one fish at a time: Beverton-Holt recruits, discards at half weight."""

    def __init__(self, first_age=1, pf=0.0, pm=0.0):
        self.first_age = first_age
        self.pf = pf
        self.pm = pm

    def catch(self, n, f, parts=(1, 0.5)):
        """`parts` are the shares of the stock weight that a landed and a discarded fish count for."""
        total = 0
        for a in range(3):
            z = M[a] + f * SELECTION[a]
            weight = WEIGHT[a] * (parts[0] * LANDED[a] + parts[1] * DISCARDED[a])
            total += n[a] * f / 0.4 * weight * (1 - math.exp(-z)) / z
        return total

    def ssb(self, n, f):
        return sum(
            n[a] * WEIGHT[a] * MATURITY[a] * math.exp(-self.pf * f * SELECTION[a] - self.pm * M[a]) for a in range(3)
        )

    def recruits(self, ssb):
        return 4 * ssb / (1 + ssb / 400)

    def step(self, n, f):
        """Next year's numbers."""
        alive = [n[a] * math.exp(-M[a] - f * SELECTION[a]) for a in range(3)]
        return [self.recruits(self.ssb(n, f)), alive[0], alive[1] + alive[2]]

    def f_for(self, n, catch):
        return 2.0 if self.catch(n, 2) < catch else brentq(lambda f: self.catch(n, f) - catch, 0, 2, xtol=1e-14)

    def run(self, decide, take=lambda quota, turn: quota):
        """`decide` gets the true numbers, the last F, the last quota and the turn."""
        n, f, quota, rows = [1000, 400, 150], 0.4, 300.0, []
        for turn in range(len(YEARS)):
            n = self.step(n, f)
            quota = decide(n, f, quota, turn)
            f = self.f_for(n, take(quota, turn))
            rows.append(
                {
                    "quota": quota,
                    "catch": self.catch(n, f),
                    "f": f,
                    "ssb": self.ssb(n, f),
                    "discards": self.catch(n, f, (0, 0.5)),
                }
            )
        return rows

    def write(self):
        rows = [
            f"{self.first_age + a},{n},{M[a]},{MATURITY[a]},{self.pf},{self.pm},{WEIGHT[a]},"
            f"{LANDED[a]},{DISCARDED[a]},{WEIGHT[a]},{WEIGHT[a] / 2}\n"
            for a, n in enumerate([1000, 400, 150])
        ]
        write("inputs.csv", HEADER + "".join(rows))
        write("sets.csv", "model,a,b,cv\nbevholt,4,0.0025,0\n")
        write(
            "icestools.toml",
            f"[stock]\nfbar = [{self.first_age + 1}, {self.first_age + 2}]\n"
            "tac = 300\nfmsy = 0.5\nbtrigger = 800\nblim = 600\n"
            '[inputs]\nfirst_year = 2020\n[uncertainty]\nsr = "sets.csv"\nnumbers_cv = 0\n'
            "[hcr]\nyears = 10\nseed = 1\n",
        )


def assert_same(figures, rows):
    for quantity in rows[0]:
        found = figures.array(quantity, year=YEARS, statistic="mean")
        assert found == pytest.approx([row[quantity] for row in rows], rel=1e-8, abs=1e-9), quantity


MODEL = Model()


def ices(n, f=0, model=MODEL):
    """The quota of the ICES rule, with an FMSY of 0.5 and a trigger of 800."""
    return model.catch(n, 0.5 * min(1, model.ssb(n, f) / 800))
