"""`write_data`: the folder with one simulation's assessment of one year."""

from icestools.commands.base import Run
from icestools.commands.hcr import assessment_settings as s_assessment
from icestools.commands.loading.prediction import ForecastData
from icestools.core.arrays import span
from icestools.errors import InputError, warn
from icestools.simulation.blocks import small_blocks_of
from icestools.simulation.management.evaluation import EvaluationOptions
from icestools.simulation.management.rules import Candidate
from icestools.simulation.management.snapshot import snapshot
from icestools.simulation.management.system import System

FOLDER = "assessment_data"


def write_data(
    run: Run, data: ForecastData, system: System, candidate: Candidate, options: EvaluationOptions
) -> list[str]:
    """Write the folder if it is asked for, and return a sentence on it."""
    method = system.method
    year = run.settings.get(s_assessment.WRITE_DATA) if method else None
    if method is None or year is None:
        return []
    # Imported only now, since it knows every method.
    from icestools.commands.hcr.assessment_files import folder_of

    assessed = system.population.years[: -1 : candidate.rule.interval]
    if year not in assessed:
        raise InputError(
            f"write_data: expected a year with an assessment ({span(assessed)}), found {year}.\nCorrect it."
        )
    number = run.settings[s_assessment.WRITE_SIMULATION]
    if number > options.simulations:
        raise InputError(f"write_simulation: expected 1 to {options.simulations}, found {number}.\nCorrect it.")
    blocks = small_blocks_of(options.seed, options.simulations, method.block_size)
    block = next(each for each in blocks if number <= each.place.stop)
    kept = snapshot(system, candidate.rule, block, simulation=number - 1, year=year)

    assert data.aligned is not None
    title = f"{data.inputs.title}, simulation {number} in {year}"
    for name, text in folder_of(
        kept, method, data.aligned, fbar=data.inputs.fbar_ages, title=title, run_id=run.id
    ).items():
        run.write(f"{FOLDER}/{name}", text)
    if kept.estimates.failed[0]:
        warn(f"The fit to {FOLDER} failed, so its loop_n.txt and loop_f.txt hold earlier estimates, carried forward.")
    under = f", under rule {candidate.name}" if candidate.name else ""
    return [f"{FOLDER} holds the assessment of {year} in simulation {number}{under}."]
