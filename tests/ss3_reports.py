"""A small age-structured model, written out in the layout of Report.sso."""

import numpy as np

YEARS, AGES = range(2001, 2009), np.arange(5)
HEAD = " ".join(map(str, AGES))
FLEETS = {1: 0.1 + 0.05 * AGES, 2: 0.2 - 0.03 * AGES}


def _row(labels, values):
    return f"{labels} " + " ".join(f"{value:.6g}" for value in values)


def report(sexes=(1,), month=1, eggs=1.0, retained=1.0, first_age=0):
    """The text, and by year the true SSB, biomass and catch. `sexes` has the sex of each morph."""
    rows = {name: [] for name in ("selex", "n", "f", "catch", "m", "weight")}
    ssb, tsb, dead = np.zeros((3, len(YEARS)))
    for morph, sex in enumerate(sexes, 1):
        m, weight = 0.1 + 0.1 * morph + 0.2 / (1 + AGES), (0.1 + 0.4 * AGES) / morph
        fecundity = eggs * weight * np.array([0, 0.2, 0.7, 1, 1.002])
        n = 1000 * np.exp(-0.5 * AGES) * (first_age <= AGES)
        rows["m"].append(_row(f"{morph} {sex} 1 1", m))
        rows["weight"] += [_row(f"{morph} 1998 1", weight), _row(f"{morph} 2000 1", 0 * weight)]
        if sex == 1:
            rows["selex"].append(_row(f"Fecund NA 1998 1 {sex} {morph} label", fecundity))
        for fleet in FLEETS:
            rows["selex"].append(_row(f"bodywt {fleet} 1998 1 {sex} {morph} label", weight * (1 + fleet / 10)))
        for t, year in enumerate(YEARS):
            f = {fleet: pattern * (1 + t / 10) / morph for fleet, pattern in FLEETS.items()}
            z = m + sum(f.values())
            rows["n"].append(_row(f"1 {morph} {sex} 1 {morph} {year} 1 B TIME", n))
            rows["n"].append(_row(f"1 {morph} {sex} 1 {morph} {year} 1 M TIME", n * np.exp(-z / 2)))
            for fleet in FLEETS:
                caught = n * f[fleet] / z * (1 - np.exp(-z))
                rows["f"].append(_row(f"1 {fleet} {sex} {morph} {year} 1 TIME", f[fleet]))
                rows["catch"].append(_row(f"1 {fleet} {sex} dead {morph} {year} 1 TIME", caught))
                dead[t] += caught @ weight * (1 + fleet / 10)
            ssb[t] += (sex == 1) * (n * np.exp(-z * (month - 1) / 12)) @ fecundity
            tsb[t] += n @ weight
            alive = n * np.exp(-z)
            n = np.array([0, *alive[:-2], alive[-2:].sum()])
            n[first_age] = 900 + 70 * (t % 3)
    series = [_row(f"1 {year} TIME 1", [tsb[t], ssb[t], dead[t], retained * dead[t]]) for t, year in enumerate(YEARS)]
    tables = [
        ["#V3.30.20.00;_safe"],
        ["Y  NUMBERS_AT_AGE report:35"],
        ["DEFINITIONS report:1", "N_seasons: 1", f"Spawn_month: {month}", "N_areas: 1"],
        [
            "TIME_SERIES report:16",
            "Area Yr Era Seas Bio_all SpawnBio dead(B):_1 retain(B):_1",
            *series,
            "1 2009 FORE 1 1 1 1 1",
        ],
        ["AGE_SELEX report:32", "A_note", f"Factor Fleet Yr Seas Sex Morph Label {HEAD}", *rows["selex"]],
        [" NUMBERS_AT_AGE report:35", f"Area Bio_Pattern Sex Settlement Morph Yr Seas Beg/Mid Era {HEAD}", *rows["n"]],
        ["F_AT_AGE report:39", f"Area Fleet Sex Morph Yr Seas Era {HEAD}", *rows["f"]],
        ["CATCH_AT_AGE report:40", f"Area Fleet Sex Type Morph Yr Seas Era {HEAD}", *rows["catch"]],
        ["Natural_Mortality Method:_1", f"Bio_Pattern Sex Settlement Seas {HEAD}", *rows["m"]],
        ["MEAN_BODY_WT(begin) #NOTE", f"Morph Yr Seas {HEAD}", *rows["weight"]],
    ]
    return "".join("\n".join(lines) + "\n\n" for lines in tables), {"ssb": ssb, "tsb": tsb, "catch": dead}
