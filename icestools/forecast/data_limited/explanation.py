"""Which component moved the advice. Every rule is a product, so the change splits exactly into factors."""

from collections.abc import Mapping, Sequence

from icestools.core.bounds import below
from icestools.forecast.data_limited.result import Step
from icestools.wording import listing

_WORDS = {
    "mean_catch": "the start from the mean catch",
    "discard_rate": "the change in the discard rate",
    "r": "the index trend r",
    "harvest_rate": "the catch at the target harvest rate",
    "f": "the length indicator f",
    "b": "the biomass safeguard b",
    "multiplier": "the multiplier m",
    "cap": "the stability clause",
    "buffer": "the precautionary buffer",
}


def steps_of(factors: Mapping[str, float | None]) -> tuple[Step, ...]:
    """The factors that a rule has, with their words."""
    return tuple(Step(name, _WORDS[name], factor) for name, factor in factors.items() if factor is not None)


def explain(steps: Sequence[Step], *, change: float, has_previous: bool, index_change: float | None) -> str:
    """How the advice moved, and what lowered and raised it, strongest first.

    `change` is the new advice over the previous one, or over the mean catch if there was none. `index_change` is the
    like ratio for the index.
    """
    base = "the previous advice" if has_previous else "the mean catch"
    falls, rises = below(change, 1), below(1, change)
    if falls or rises:
        opening = f"The advice is {abs(100 * (change - 1)):.3g}% {'below' if falls else 'above'} {base}"
    else:
        opening = f"The advice equals {base}"
    if index_change is not None and falls and below(1, index_change):
        opening += ", although the index rose"
    if index_change is not None and rises and below(index_change, 1):
        opening += ", although the index fell"
    lowering = sorted((step for step in steps if below(step.factor, 1)), key=lambda step: step.factor)
    raising = sorted((step for step in steps if below(1, step.factor)), key=lambda step: -step.factor)
    causes = [_sentence("lowered", lowering), _sentence("raised", raising)]
    return " ".join([f"{opening}.", *filter(None, reversed(causes) if rises else causes)])


def _sentence(verb: str, steps: Sequence[Step]) -> str:
    named = [f"{step.words} (x {step.factor:.3f})" for step in steps]
    if len(named) > 1:
        return f"It is {verb} most by {named[0]}, then by {listing(named[1:])}."
    return f"It is {verb} by {named[0]}." if named else ""
