"""ICA's model for a set of data, and the parameters from which its search starts."""

import math
from collections.abc import Sequence

import numpy as np

from icestools.assessment.cohorts import Catches, numbers_from_catch
from icestools.assessment.ica.biology import Biology
from icestools.assessment.ica.model import Model
from icestools.assessment.ica.options import IcaOptions, IndexModel
from icestools.assessment.ica.series import Series
from icestools.core.arrays import Array, known_mean, span, within
from icestools.core.separable import Population, SeparableYears
from icestools.errors import InputError

_STARTING_F = 0.3


class TooFewDataError(InputError):
    """The data cannot carry the model. In a peel, that ends the retrospective."""


def starting_model(
    catches: Catches, biology: Biology, series: Sequence[Series], options: IcaOptions
) -> tuple[Model, Array]:
    """The model and its first parameters: one F everywhere, N from the catch equation, and K = 1.

    The two of the curve are left at 0, for the search to find.
    """
    separable = _separable_years(catches, series, options)
    no_years = np.empty((0, len(catches.ages)))
    model = Model(
        options=options,
        catches=catches,
        biology=biology.in_years(slice(len(catches.years) + 1)),
        series=series,
        separable=separable,
        early=Population(n=no_years, f=no_years),
    )
    n = numbers_from_catch(model.separable_catch, np.array(_STARTING_F), separable.m[:, :-1])
    if not n.any():
        raise TooFewDataError(
            f"Expected catches in the separable years {span(separable.years)}, found none.\nCorrect last_year."
        )
    # A cell without a catch starts at the mean of its age, or else of all ages.
    log_n = np.log(np.where(n > 0, n, np.nan))
    log_n = np.nan_to_num(np.where(n > 0, log_n, known_mean(log_n)), nan=float(np.nanmean(log_n)))

    places, parameters = separable.places, np.zeros(len(model.parameter_names))
    parameters[places.f_level] = math.log(_STARTING_F)
    parameters[places.last_year_n] = log_n[-1]
    parameters[places.oldest_age_n] = log_n[:-1, -1]
    parameters[places.next_recruits] = log_n[:, 0].mean()
    model = model.with_vpa(parameters)
    seen = model.abundance_at(parameters).seen
    for each, abundance, place in zip(series, seen, model.catchability_places, strict=True):
        log_q = float(known_mean(np.log(each.values / np.where(abundance > 0, abundance, np.nan))))
        parameters[place] = [1, log_q] if each.model is IndexModel.POWER else log_q
    return model, parameters


def _separable_years(catches: Catches, series: Sequence[Series], options: IcaOptions) -> SeparableYears:
    years, ages = options.separable_years(catches.years), catches.ages
    rows = within(years, catches.years)
    terminal_s = [options.terminal_s]
    if options.change_year is not None:
        terminal_s.append(options.terminal_s2 or options.terminal_s)
    of_recruits = [each for each in series if each.ages and each.ages.start == ages.start and each.weight > 0]
    return SeparableYears(
        years=years,
        ages=ages,
        ref_age=options.reference_age(ages),
        terminal_s=tuple(terminal_s),
        second_share=options.second_share(years),
        m=catches.m[rows],
        plus_catch=catches.catch[rows, -1],
        has_next_recruits=any(each.values[-1] > 0 for each in of_recruits),
    )
