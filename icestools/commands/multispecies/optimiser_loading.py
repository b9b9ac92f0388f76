"""From the settings, and the file of -opt, to the options of the optimisers."""

from pathlib import Path

from icestools.commands.multispecies import settings as s
from icestools.commands.multispecies.decks import Deck
from icestools.ecosystem.estimation import EstimationOptions
from icestools.ecosystem.optimisers import (
    AnnealingOptions,
    GaussNewtonOptions,
    HookeJeevesOptions,
    OptimiserOptions,
    QuasiNewtonOptions,
)
from icestools.errors import warn
from icestools.formats.bormicon.optimiser import read_keywords
from icestools.settings.model import DEFAULT, Settings
from icestools.settings.simulation import seed_of


def estimation_options(settings: Settings, deck: Deck) -> EstimationOptions:
    path = settings.get(s.OPTIMISER)
    if path and deck.is_gadget:
        return EstimationOptions(optimisers=_optimisers_of_sections(settings, deck.locate(path)))
    # Whoever limits quasi-Newton, and names no method, means that one.
    if settings.is_given(s.BFGSITER):
        settings.derive(s.METHOD, "bfgs", s.BFGSITER.key)
    _add_optimiser_file(settings, deck)
    return EstimationOptions(optimisers=tuple(_optimiser(settings, method) for method in settings[s.METHOD]))


def _add_optimiser_file(settings: Settings, deck: Deck) -> None:
    path = settings.get(s.OPTIMISER)
    if path is None:
        return
    known = {setting.key: setting for setting in s.KEYWORDS}
    given = read_keywords(deck.locate(path), list(known))
    for key, (value, where) in given.items():
        settings.derive(known[key], int(value) if value.is_integer() else value, where)
        if known[key] is s.BFGSITER:
            settings.derive(s.METHOD, "bfgs", where)
    for method, keywords in s.KEYWORDS_BY_METHOD.items():
        keys = [setting.key for setting in keywords if setting.key in given]
        if keys and method not in settings[s.METHOD]:
            warn(f"{path}: {', '.join(keys)} had no effect. Give --method {method} to use that optimiser.")


def _optimisers_of_sections(settings: Settings, path: Path) -> tuple[OptimiserOptions, ...]:
    """Those of a Gadget optimiser file. A method that the user gave takes the keywords of its first section."""
    from icestools.formats.gadget.optimiser import read_optimiser_file

    file = read_optimiser_file(path)
    settings.derive(s.METHOD, [section.method for section in file.sections], str(path))
    methods = settings[s.METHOD]
    unused = []
    if file.seed and "annealing" in methods:
        settings.derive(s.SEED, file.seed.value, file.seed.where)
    elif file.seed:
        unused.append("seed")
    optimisers = []
    waiting = list(file.sections)
    for method in methods:
        section = next((each for each in waiting if each.method == method), None)
        if section:
            waiting.remove(section)
        keywords = dict(section.keywords) if section else {}
        for setting in s.KEYWORDS_BY_METHOD[method]:
            if setting.key in keywords:
                value, where = keywords.pop(setting.key)
                settings.derive(setting, int(value) if value.is_integer() else value, where)
            elif setting.default is not None:
                # An earlier section of the same method may have set it.
                settings.derive(setting, setting.default, DEFAULT)
        unused += keywords
        optimisers.append(_optimiser(settings, method))
    unused += [key for section in waiting for key in section.keywords]
    if unused:
        warn(
            f"{path}: {', '.join(dict.fromkeys(unused))} had no effect, since no optimiser that ran has such a "
            "keyword. Ours look for the same optimum as Gadget's, by other paths."
        )
    return tuple(optimisers)


def _optimiser(settings: Settings, method: str) -> OptimiserOptions:
    if method == "gauss":
        return GaussNewtonOptions(max_iterations=settings[s.GAUSSITER], tolerance=settings[s.GAUSSEPS])
    if method == "bfgs":
        return QuasiNewtonOptions(max_iterations=settings[s.BFGSITER])
    if method == "hooke":
        return HookeJeevesOptions(
            step_factor=settings[s.RHO],
            first_step=settings[s.LAMBDA],
            smallest_step=settings[s.HOOKEEPS],
            max_simulations=settings[s.HOOKEITER],
        )
    return AnnealingOptions(
        seed=seed_of(settings, s.SEED),
        max_simulations=settings[s.SIMANNITER],
        temperature=settings[s.T],
        cooling_factor=settings[s.RT],
        adjustments_per_temperature=settings[s.NT],
        rounds_per_adjustment=settings[s.NS],
        first_step=settings[s.VM],
        adjustment_strength=settings[s.CSTEP],
        tolerance=settings[s.SIMANNEPS],
    )
