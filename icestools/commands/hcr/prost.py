"""`hcr` on a Prost deck."""

from contextlib import AbstractContextManager, nullcontext
from pathlib import Path

from icestools.commands.base import Run
from icestools.commands.hcr import prost_notes
from icestools.commands.hcr import settings as s_hcr
from icestools.commands.hcr.evaluation import Candidate, Evaluation, periods_of
from icestools.commands.hcr.writing import simulate_to_files
from icestools.compat.prost.deck import Deck, read_deck
from icestools.compat.prost.files import Files
from icestools.compat.prost.management import LARGEST_F
from icestools.errors import InputError, UsageError
from icestools.formats.text import numbers
from icestools.formats.text.file import TextFile
from icestools.settings.model import Settings
from icestools.settings.simulation import seed_of
from icestools.simulation.management.base_rules import FRule
from icestools.simulation.management.system import Partner

_SIMULATIONS = 100


def work(run: Run, path: Path) -> None:
    settings, deck = run.settings, read_deck(TextFile.read(path))
    control = deck.control
    settings.derive(s_hcr.SIMULATIONS, _SIMULATIONS, "Prost's default")
    settings.derive(s_hcr.TRAJECTORIES, True, "Prost's default")
    count, seed = settings[s_hcr.SIMULATIONS], seed_of(settings, s_hcr.SEED)
    candidates = _candidates(settings, deck)
    periods = periods_of(settings, control.years) | {"": control.summary_years}
    evaluation = Evaluation(run, deck.system, list(candidates.values()), seed, count, periods, control.points)
    lines, detail = settings[s_hcr.TRAJECTORIES], settings[s_hcr.DETAIL]
    files = Files(control, deck.system.recorded_years, lines, detail)
    files.require_fits(deck.system, count, run.output is not None)
    port = settings.get(s_hcr.SOCKET)
    run.about |= {
        "title": f"Harvest rule: {control.name}",
        "assumptions": prost_notes.assumptions(deck, path, evaluation, settings[s_hcr.VERBOSE], port),
        "recruit_unit": "the deck's units",
    }
    prost_notes.warn_of_defects(deck)
    with _partner(evaluation, path, port) as partner:
        simulate_to_files(evaluation, files, list(candidates), partner)
    prost_notes.warn_of_units(deck, evaluation)


def _candidates(settings: Settings, deck: Deck) -> dict[str, Candidate]:
    """By the prefix of their files."""
    management, bpa, levels = deck.management, deck.control.points["bpa"], settings.get(s_hcr.TARGET_F)
    if levels is None:
        base = management.rule.base
        return {"": Candidate("", management.rule, base.target_f if isinstance(base, FRule) else None, bpa)}
    typed = str(settings.entries[s_hcr.TARGET_F.name].value).strip()
    if not levels or max(levels) > LARGEST_F:
        raise InputError(f"-f: expected an F from 0 to {LARGEST_F}, or a grid of them, found {typed!r}.\nCorrect it.")
    if len(levels) > 1:
        return {f"F{f:.12g}-": Candidate(f"{f:.12g}", management.rule_at(f), f, bpa) for f in levels}
    label = f"{levels[0]:.12g}" if numbers.parse(typed) is None else typed
    return {f"F{label}-": Candidate("", management.rule_at(levels[0]), levels[0], bpa)}


def _partner(evaluation: Evaluation, path: Path, port: int | None) -> AbstractContextManager[Partner | None]:
    if port is None:
        return nullcontext()
    if evaluation.run.workers.scheduler:
        raise UsageError("-s runs the simulations here, one at a time, and --scheduler on a cluster. Give only one.")
    if len(evaluation.candidates) > 1:
        raise UsageError(
            "-s: expected one F, found a grid, whose rules the other program could not tell apart.\n"
            "Make a run for each F."
        )
    from icestools.commands.hcr.prost_socket import serving

    return serving(evaluation, path.parent, port)
