"""What a `ypr` run assumed, in sentences."""

from icestools.commands.shared import record
from icestools.core.arrays import span
from icestools.core.history import Pairs
from icestools.core.prediction import Prediction
from icestools.reference_points.yield_per_recruit import PerRecruitOptions


def assumptions(inputs: Prediction, options: PerRecruitOptions, pairs: Pairs | None) -> list[str]:
    sentences = record.assumptions(inputs, None)
    if len(inputs.m) > 1:
        sentences.append(f"The inputs differ by year; those of {inputs.first_year} are used.")
    moved = [inputs.fleets[place].name for place in options.moved]
    fixed = [fleet.name for place, fleet in enumerate(inputs.fleets) if place not in options.moved]
    if fixed:
        sentences.append(
            f"The multiplier moves {', '.join(moved)}, with {', '.join(fixed)} at 1. Fbar and yield are those of all "
            "fleets; %SPR is relative to no fishing at all."
        )
    if pairs and pairs.years:
        sentences.append(
            f"Flow, Fmed and Fhigh: {len(pairs.years)} year classes ({span(pairs.years)}) of {pairs.source}."
        )
    else:
        sentences.append("Flow, Fmed and Fhigh need stock-recruit pairs; give them with --stock-recruit.")
    return sentences
