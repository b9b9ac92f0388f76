"""The tables of a saved fit: its estimates, its biology, and what its fleets observed."""

import numpy as np

from icestools.core import limits
from icestools.core.arrays import Array, inclusive, span
from icestools.core.stock import LARGEST_MATURITY, PROPORTIONS, AgeTable, Role, Survey, is_within_year
from icestools.core.uncertainty import LARGEST_LOG, by_age
from icestools.errors import warn
from icestools.formats.r_data import labels
from icestools.formats.sam_fit.elements import SavedFit
from icestools.formats.sam_fit.layout import Layout, consecutive_years

_BIOLOGY = {
    Role.STOCK_WT: "stockMeanWeight",
    Role.MATURITY: "propMat",
    Role.M: "natMor",
    Role.PM: "propM",
    Role.PF: "propF",
    Role.CATCH_WT: "catchMeanWeight",
    Role.LANDINGS_WT: "landMeanWeight",
    Role.DISCARDS_WT: "disMeanWeight",
    Role.LANDED_SHARE: "landFrac",
}
# These only split the catch, so a sound fit may hold a code such as -1 in them, or the Inf of a division by 0.
_NOT_FITTED = (Role.LANDINGS_WT, Role.DISCARDS_WT, Role.LANDED_SHARE)
_SURVEY_BY_AGE, _BIOMASS_INDEX = 2, 3


def estimates(fit: SavedFit, layout: Layout) -> dict[Role, AgeTable]:
    """N and F in all the model's years, the last of which may have no catches."""
    n = _states(fit, "pl$logN", len(layout.ages), layout.years)
    f = by_age(_states(fit, "pl$logF", layout.f_state_count, layout.years), layout.f_states)
    return {
        Role.N: AgeTable(f"{fit.source}:logN", layout.years, layout.ages, n.T),
        Role.F: AgeTable(f"{fit.source}:logF", layout.years, layout.ages, f.T),
    }


def _states(fit: SavedFit, path: str, count: int, years: range) -> Array:
    logs = fit.logs(path)
    if logs.shape != (count, len(years)):
        raise fit.error(path, f"{count} states by {len(years)} years", _shape(logs))
    return np.exp(logs)


def biology(fit: SavedFit, layout: Layout) -> dict[Role, AgeTable]:
    """The tables as they were given to SAM, each with its own years."""
    return {role: _given_table(fit, role, layout) for role in _BIOLOGY}


def _given_table(fit: SavedFit, role: Role, layout: Layout) -> AgeTable:
    path = f"data${_BIOLOGY[role]}"
    table = fit.numbers(path)
    values = table.array()
    if values.ndim == 3 and values.shape[2] == 1:  # Newer versions have an axis of catch fleets.
        values = values[:, :, 0]
    if values.ndim != 2 or values.shape[1] < len(layout.ages):
        raise fit.error(path, f"a table of years by {len(layout.ages)} ages", _shape(values))
    # SAM goes by the place of a column, whatever its name.
    values = values[:, : len(layout.ages)]
    values = _possible(fit, path, role, values)
    years = _row_years(fit, path, table.dimnames[0]) or range(layout.years.start, layout.years.start + len(values))
    if years.start != layout.years.start or len(years) > limits.YEARS:
        raise fit.error(path, f"years from {layout.years.start}", span(years))
    return AgeTable(f"{fit.source}:{_BIOLOGY[role]}", years, layout.ages, values)


def _possible(fit: SavedFit, path: str, role: Role, values: Array) -> Array:
    largest = LARGEST_MATURITY if role in PROPORTIONS else limits.LARGEST_VALUE
    is_wrong = (values < 0) | (values > largest)
    if not is_wrong.any():
        return values
    expected = "values from 0 to 1" if role in PROPORTIONS else "finite values of 0 or more"
    found = f"{values[is_wrong][0]:g}"
    if role not in _NOT_FITTED:
        raise fit.error(path, expected, found, f"Correct the {role}, and fit the model again.")
    warn(
        f"{fit.source}: the SAM fit's {path} should hold {expected}. {is_wrong.sum()} of its cells do not, such as "
        f"{found}, and are taken as missing. Correct them if landings and discards matter."
    )
    return np.where(is_wrong, np.nan, values)


def _row_years(fit: SavedFit, path: str, names: tuple[str, ...]) -> range | None:
    if not names:
        return None
    try:
        return consecutive_years(fit, path, [int(name) for name in names])
    except ValueError:
        raise fit.error(path, "years as row names", "other names") from None


def _shape(values: Array) -> str:
    return " by ".join(str(extent) for extent in values.shape)


def catch_numbers(fit: SavedFit, layout: Layout) -> AgeTable:
    """As observed. SAM keeps logs, so a catch of 0 is missing, unless its age is not fished at all."""
    caught = observed(fit, layout, fleet=1, source=f"{fit.source}:catch", by_age=True)
    if caught is None:
        raise fit.error("data$aux", "catches of fleet 1", "none")
    values = np.where(np.array(layout.f_states) < 0, 0.0, caught.at(caught.years, layout.ages))
    return AgeTable(caught.source, caught.years, layout.ages, values)


def surveys(fit: SavedFit, layout: Layout) -> tuple[Survey, ...]:
    """The indices by age and of biomass, per unit of effort and at the middle of their periods. Tags are left out."""
    types, times = fit.whole_numbers("data$fleetTypes"), fit.optional("data$sampleTimes")
    names = labels(fit.get("data").attribute("fleetNames"))
    found = []
    for place, fleet_type in enumerate(types):
        if fleet_type not in (_SURVEY_BY_AGE, _BIOMASS_INDEX):
            continue
        name = (names[place].strip() if len(names) == len(types) else "") or f"Fleet {place + 1}"
        index = observed(fit, layout, place + 1, source=f"{fit.source}:{name}", by_age=fleet_type == _SURVEY_BY_AGE)
        time = float(times[place]) if len(times) == len(types) else np.nan
        if not is_within_year(time, time):
            time = np.nan
        if index is not None:
            found.append(Survey(name=name, catch=index, effort=np.ones(len(index.years)), start=time, end=time))
    return tuple(found)


def observed(
    fit: SavedFit, layout: Layout, fleet: int, *, source: str, by_age: bool, weights: bool = False
) -> AgeTable | None:
    """One fleet's observations, or their `weights`; None if it has none. Fleets count from 1."""
    rows, logs = fit.numbers("data$aux").array(), fit.numbers("data$logobs").values
    if rows.ndim != 2 or rows.shape[1] < 3 or len(rows) != len(logs):
        raise fit.error("data$aux", f"the year, fleet and age of {len(logs)} observations", _shape(rows))
    own = rows[:, 1] == fleet
    if not own.any():
        return None
    year, logs = rows[own, 0], logs[own]
    age = rows[own, 2] if by_age else np.zeros(len(year))
    if not (np.isin(year, layout.years).all() and np.isin(age, range(limits.AGES + 1)).all()):
        raise fit.error("data$aux", f"ages, and years within {span(layout.years)},", f"others for fleet {fleet}")
    if np.any(logs > LARGEST_LOG):
        raise fit.error("data$logobs", "the logs of observations", f"a huge value for fleet {fleet}")
    years, ages = inclusive(int(year.min()), int(year.max())), inclusive(int(age.min()), int(age.max()))
    values = np.full((len(years), len(ages)), np.nan)
    cells = fit.optional("data$weight") if weights else fit.numbers("data$logobs").values
    if len(cells) != len(own):
        raise fit.error("data$weight", f"a length of {len(own)}", str(len(cells)))
    values[year.astype(int) - years.start, age.astype(int) - ages.start] = cells[own] if weights else np.exp(logs)
    return AgeTable(source, years, ages if by_age else None, values)
