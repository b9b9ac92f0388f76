"""Small operations on parameter sets."""

from collections.abc import Iterable, Sequence

import numpy as np

from icestools.core.arrays import Array
from icestools.core.recruitment import CURVES, ParameterSets


def joined(parts: Sequence[ParameterSets]) -> ParameterSets:
    """The sets of all the parts, in order."""
    return ParameterSets(
        model=np.concatenate([part.model for part in parts]),
        a=np.concatenate([part.a for part in parts]),
        b=np.concatenate([part.b for part in parts]),
        c=np.concatenate([part.c for part in parts]),
        cv=np.concatenate([part.cv for part in parts]),
    )


def named_parameters(sets: ParameterSets, model: str) -> dict[str, Array]:
    """Those of a, b and c that the model has, and cv; each by set."""
    values = {"a": sets.a, "b": sets.b, "c": sets.c, "cv": sets.cv}
    names = [*"abc"[: CURVES[model].parameters], "cv"]
    return {name: values[name] for name in names}


def model_shares(sets: ParameterSets, models: Iterable[str]) -> dict[str, float]:
    """The part of the sets, from 0 to 1, that is of each model. It is the model's weight in a simulation."""
    names = sets.names
    return {model: names.count(model) / len(names) for model in models}
