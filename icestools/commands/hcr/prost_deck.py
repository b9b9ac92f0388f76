"""`hcr` on a Prost deck."""

from collections.abc import Sequence
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path

from icestools.commands.base import Run
from icestools.commands.hcr import assessment_settings as s_assessment
from icestools.commands.hcr import settings as s_hcr
from icestools.commands.hcr.description import HcrDescription
from icestools.commands.hcr.facts import projection_facts, rule_facts
from icestools.commands.hcr.running import deciding_period, evaluate, load_periods
from icestools.compat.prost import notes
from icestools.compat.prost.deck import read_deck
from icestools.compat.prost.files import ResultFiles
from icestools.compat.prost.management import LARGEST_F
from icestools.compat.prost.writer import file_listener
from icestools.errors import InputError, UsageError
from icestools.formats.text import numbers
from icestools.formats.text.file import TextFile
from icestools.report.descriptions import PredictionFacts, StockFacts
from icestools.settings.model import Settings
from icestools.settings.simulation import seed_of
from icestools.simulation.management.evaluation import EvaluationOptions
from icestools.simulation.management.system import Partner
from icestools.simulation.population import Population

_SIMULATIONS = 100


def run_on_deck(run: Run, path: Path) -> HcrDescription:
    settings = run.settings
    if (assessment := settings[s_assessment.ASSESSMENT]) != s_assessment.SHORTCUT:
        from icestools.commands.hcr.assessment_loading import without_data

        raise without_data(assessment, "a Prost deck")
    deck = read_deck(TextFile.read(path))
    control, system, points = deck.control, deck.system, deck.control.summary.points
    settings.derive(s_hcr.SIMULATIONS, _SIMULATIONS, "Prost's default")
    settings.derive(s_hcr.TRAJECTORIES, True, "Prost's default")
    simulations, seed = settings[s_hcr.SIMULATIONS], seed_of(settings, s_hcr.SEED)
    target_fs = _target_fs(settings)
    candidates = deck.management.candidates(target_fs)
    periods = load_periods(settings, control.years) | {"": control.summary.period}
    choose_by = deciding_period(settings, periods, len(candidates))
    options = EvaluationOptions(seed=seed, simulations=simulations, periods=periods, choose_by=choose_by, points=points)

    files = ResultFiles(
        control=control,
        recorded=system.recorded_years,
        with_trajectories=settings[s_hcr.TRAJECTORIES],
        with_detail=settings[s_hcr.DETAIL],
    )
    files.require_room(system, simulations, is_written=run.output is not None)
    listener = None
    if run.output is not None:
        prefixes = _prefixes(settings, target_fs)
        listener = file_listener(files, simulations=simulations, prefixes=prefixes, append=run.append)

    notes.warn_of_differences(deck)
    with _partner(run, system.population, folder=path.parent, rule_count=len(candidates)) as partner:
        evaluation = evaluate(run, system, candidates, options, listener=listener, partner=partner)
    notes.warn_of_units(deck, evaluation)

    verbose, port = settings[s_hcr.VERBOSE], settings.get(s_hcr.SOCKET)
    return HcrDescription(
        title=f"Harvest rule: {control.name}",
        assumptions=notes.assumptions(deck, evaluation, file_name=path.name, seed=seed, verbose=verbose, port=port),
        projection=projection_facts(evaluation, system.population, recruit_unit="the deck's units"),
        rules=rule_facts(evaluation, points),
        stock=StockFacts(points=points, points_note=None),
        prediction=PredictionFacts(),
    )


def _typed_f(settings: Settings) -> str:
    return str(settings.entries[s_hcr.TARGET_F.name].value).strip()


def _target_fs(settings: Settings) -> tuple[float, ...] | None:
    """What replaces the deck's FaboveBpa, if anything."""
    target_fs = settings.get(s_hcr.TARGET_F)
    if target_fs is not None and (not target_fs or max(target_fs) > LARGEST_F):
        raise InputError(
            f"-f: expected an F from 0 to {LARGEST_F}, or a grid of them, found {_typed_f(settings)!r}.\nCorrect it."
        )
    return target_fs


def _prefixes(settings: Settings, target_fs: Sequence[float] | None) -> list[str]:
    """What the names of each rule's files start with. As in Prost, a single F stands there as it was typed."""
    if target_fs is None:
        return [""]
    typed = _typed_f(settings)
    if len(target_fs) == 1 and numbers.parse(typed) is not None:
        return [f"F{typed}-"]
    return [f"F{f:.12g}-" for f in target_fs]


def _partner(
    run: Run, population: Population, *, folder: Path, rule_count: int
) -> AbstractContextManager[Partner | None]:
    """The program on the socket, if there is to be one."""
    port = run.settings.get(s_hcr.SOCKET)
    if port is None:
        return nullcontext()
    if run.workers.scheduler:
        raise UsageError("-s runs the simulations here, one at a time, and --scheduler on a cluster. Give only one.")
    if run.delivery.resume:
        raise UsageError("-s runs in step with another program, which cannot be resumed. Leave out --resume.")
    if rule_count > 1:
        raise UsageError(
            "-s: expected one F, found a grid, whose rules the other program could not tell apart.\n"
            "Make a run for each F."
        )
    from icestools.compat.prost.socket_partner import serving

    simulations = run.settings[s_hcr.SIMULATIONS]
    return serving(port, population, simulations=simulations, folder=folder, progress=run.workers.progress)
