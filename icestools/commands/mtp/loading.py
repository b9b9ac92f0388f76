"""The settings of [mtp], as the options of a medium-term projection."""

from icestools.commands.loading.horizon import horizon
from icestools.commands.loading.prediction import ForecastData
from icestools.commands.mtp import settings as s_mtp
from icestools.core.statistics import PERCENTILES
from icestools.core.targets import parse_targets
from icestools.errors import InputError
from icestools.settings import stock as s_stock
from icestools.settings import uncertainty as s_uncertainty
from icestools.settings.model import Setting, Settings
from icestools.settings.simulation import seed_of
from icestools.simulation.medium_term import QUANTITIES, MediumTermOptions
from icestools.simulation.medium_term_searches import PStar, Rebuilding, Searches
from icestools.simulation.planning import Planner
from icestools.simulation.statistics import require_room


def load_planner(data: ForecastData, settings: Settings) -> Planner:
    first_year = data.inputs.first_year
    years = range(first_year, first_year + settings[s_mtp.YEARS])
    _, interim = horizon(data, settings)
    return Planner(
        years=years,
        fleets=[fleet.name for fleet in data.inputs.fleets],
        points=s_stock.reference_points(settings),
        interim={year: text for year, text in interim.items() if year in years},
    )


def load_options(planner: Planner, settings: Settings) -> MediumTermOptions:
    settings.fix(s_mtp.SIMULATIONS, MediumTermOptions.simulations if settings[s_uncertainty.NOISE] else 1, "default")
    simulations = settings[s_mtp.SIMULATIONS]
    # The method checks this too, but only after the scenarios of a huge grid would have been made.
    f_levels = settings.get(s_mtp.F_LEVELS) or ()
    require_room(simulations, len(f_levels) * len(planner.years) * len(QUANTITIES), statistics=len(PERCENTILES) + 1)
    more_percentiles = settings.get(s_mtp.PERCENTILES) or ()
    return MediumTermOptions(
        simulations=simulations,
        seed=seed_of(settings, s_mtp.SEED),
        percentiles=sorted({*PERCENTILES, *more_percentiles}),
        points=planner.points,
        searches=_searches(planner, settings),
    )


def _searches(planner: Planner, settings: Settings) -> Searches:
    rebuilding, pstar = _rebuilding(planner, settings), _pstar(planner, settings)
    if rebuilding is None and pstar is None:
        return Searches()
    return Searches(
        rebuilding=rebuilding,
        pstar=pstar,
        interim_years=len(planner.interim),
        targets=planner.scenario("", settings[s_mtp.TARGET]).targets,
    )


def _rebuilding(planner: Planner, settings: Settings) -> Rebuilding | None:
    if not settings.is_given(s_mtp.REBUILD_YEAR):
        return None
    return Rebuilding(
        year=settings[s_mtp.REBUILD_YEAR],
        ssb=_number_or_point(planner, settings, s_mtp.REBUILD_SSB, kind="ssb"),
        probability=settings[s_mtp.REBUILD_PROBABILITY],
        by=settings[s_mtp.REBUILD_BY],
    )


def _pstar(planner: Planner, settings: Settings) -> PStar | None:
    levels = settings.get(s_mtp.PSTAR)
    if not levels:
        return None
    settings.derive(s_mtp.PSTAR_YEAR, planner.managed.start, "the interim years")
    return PStar(
        levels=tuple(levels),
        year=settings[s_mtp.PSTAR_YEAR],
        f=_number_or_point(planner, settings, s_mtp.PSTAR_F, kind="fbar"),
    )


def _number_or_point(planner: Planner, settings: Settings, setting: Setting[str], kind: str) -> float:
    """A value written as in a target of this kind: a number, or a reference point with an optional factor."""
    try:
        return parse_targets(f"{kind}={settings[setting]}", planner.fleets, planner.points)[0].value
    except InputError as error:
        raise InputError(f"{setting.key}: {error}") from None
