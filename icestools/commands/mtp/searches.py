"""The rebuilding and P* searches on our own inputs. Each answer becomes a scenario of the run."""

from dataclasses import replace

from icestools.commands.base import Run
from icestools.commands.mtp import settings as s_mtp
from icestools.commands.mtp.plans import Planner
from icestools.core.arrays import span
from icestools.core.targets import Scenario, Target, parse_targets
from icestools.errors import InputError, warn
from icestools.runs.figures import label_text
from icestools.settings.model import Setting, Settings
from icestools.simulation.medium_term import Simulator


def scenario_count(settings: Settings) -> int:
    return settings.is_given(s_mtp.REBUILD_YEAR) + len(settings.get(s_mtp.PSTAR) or ())


def is_asked(settings: Settings) -> bool:
    return scenario_count(settings) > 0


def search(run: Run, simulator: Simulator, planner: Planner) -> list[Scenario]:
    """`about["searches"]` gets a row of (question, value, unit) for each answer."""
    run.about["searches"] = []
    base = planner.scenario("", run.settings[s_mtp.TARGET]) if is_asked(run.settings) else None
    found = []
    if base and run.settings.is_given(s_mtp.REBUILD_YEAR):
        found.append(_rebuild(run, simulator, planner, base))
    if base and run.settings.get(s_mtp.PSTAR):
        found += _pstar(run, simulator, planner, base)
    return found


def _year(settings: Settings, setting: Setting[int], allowed: range) -> int:
    if (year := settings[setting]) not in allowed:
        raise InputError(
            f"{setting.key}: expected a projected year that the fishing after the interim can change "
            f"({span(allowed) or 'there is none'}), found {year}.\nCorrect it, or raise years."
        )
    return year


def _value(settings: Settings, setting: Setting[str], kind: str, planner: Planner) -> float:
    try:
        return parse_targets(f"{kind}={settings[setting]}", planner.fleets, planner.points)[0].value
    except InputError as error:
        raise InputError(f"{setting.key}: {error}") from None


def _rebuild(run: Run, simulator: Simulator, planner: Planner, base: Scenario) -> Scenario:
    settings = run.settings
    year = _year(settings, s_mtp.REBUILD_YEAR, planner.managed[not simulator.population.pf.any() :])
    ssb, share = _value(settings, s_mtp.REBUILD_SSB, "ssb", planner), settings[s_mtp.REBUILD_PROBABILITY]
    by = settings[s_mtp.REBUILD_BY]
    years = range(planner.managed.start, year + 1)

    def plan(value: float) -> Scenario:
        held = dict.fromkeys(years, (Target("fbar" if by == "f" else by, value),))
        return Scenario("rebuild", {**base.targets, **held})

    limit = simulator.population.max_f if by == "f" else 3 * simulator.in_year(plan(0), "tsb", year, "Searching")[-1]
    found = simulator.rebuilding(plan, "ssb", year, ssb, share, float(limit))
    question = f"Constant {'Fbar' if by == 'f' else by} in {span(years)} for SSB in {year} of {ssb:.0f} t or more"
    question += f", with probability {share:g}"
    if not found.met:
        warn(f"SSB cannot reach {ssb:.0f} t in {year} with probability {share:g}; 'rebuild' shows the least fishing.")
    if found.capped:
        warn(f"SSB reaches {ssb:.0f} t in {year} even at the highest fishing searched, which 'rebuild' shows.")
    answer = found.value if found.met else None
    run.figures.add(f"rebuild_{by}", float("nan") if answer is None else answer, year=year)
    run.about["searches"].append([question, answer, "per year" if by == "f" else "t"])
    return plan(found.value)


def _pstar(run: Run, simulator: Simulator, planner: Planner, base: Scenario) -> list[Scenario]:
    settings = run.settings
    settings.derive(s_mtp.PSTAR_YEAR, planner.managed.start, "the interim years")
    year = _year(settings, s_mtp.PSTAR_YEAR, planner.years)
    threshold, levels = _value(settings, s_mtp.PSTAR_F, "fbar", planner), list(dict.fromkeys(settings[s_mtp.PSTAR]))

    def plan(catch: float) -> Scenario:
        return Scenario("", {**base.targets, year: (Target("catch", catch),)})

    if simulator.in_year(plan(0), "f", year, "Searching")[-1] > threshold:
        raise InputError(f"pstar_f: the other fleets alone fish above {threshold:g}.\nChoose a higher F.")
    scenarios = []
    for level, found in zip(levels, simulator.overfishing(plan, year, threshold, levels), strict=True):
        if found.capped:
            warn(f"No catch takes F above {threshold:g}, since max_f is lower; the highest catch searched is shown.")
        run.figures.add("pstar_catch", found.value, scenario=level, year=year)
        question = f"Catch in {year} with a probability of {level:g} that F is above {threshold:g}"
        run.about["searches"].append([question, found.value, "t"])
        scenarios.append(replace(plan(found.value), name=f"P* = {label_text(level)}"))
    return scenarios
