"""From a stock to its pools and its equilibrium model, against hand calculations."""

import numpy as np
import pytest
from reference_point_stocks import flat_pools, history_of, hockey_data, pairs_of, warnings_raised

from icestools.core.aligned import Aligned
from icestools.core.prediction import Fleet, Prediction
from icestools.core.recruitment import ParameterSets
from icestools.core.stock import AgeTable, Role, Stock
from icestools.errors import InputError
from icestools.reference_points.equilibrium_model import (
    EquilibriumOptions,
    RecruitmentCurves,
    build_equilibrium,
    require_equilibrium,
    warn_if_other_scale,
)
from icestools.reference_points.pooling import PoolOptions, pools_from_history, usual_pool_years
from icestools.reference_points.pools import Pools

AGES = range(1, 3)
TWO_YEARS = {
    Role.F: [[0.1, 0.3], [0.6, 0.6]],
    Role.M: [[0.2, 0.2], [0.4, 0.4]],
    Role.MATURITY: [[0, 1], [0.5, 1]],
    Role.STOCK_WT: [[1, 2], [3, 4]],
    Role.PF: [[0.1, 0.1], [0.3, 0.3]],
    Role.PM: [[0.5, 0.5], [0.7, 0.7]],
    Role.LANDINGS_N: [[10, 10], [90, 10]],
    Role.DISCARDS_N: [[30, 0], [10, 0]],
    Role.LANDINGS_WT: [[2, 5], [4, 5]],
    Role.DISCARDS_WT: [[1, 1], [1, 1]],
}


def aligned(tables):
    by_role = {
        role: AgeTable(str(role), range(2000, 2000 + len(rows)), AGES, np.array(rows, float))
        for role, rows in tables.items()
    }
    return Aligned(Stock("test", "test", by_role), AGES, plus_group=True)


def test_the_pools_keep_each_year():
    """The catch weight at age 1 is (10 x 2 + 30 x 1) / 40, and then (90 x 4 + 10 x 1) / 100."""
    pools = pools_from_history(aligned(TWO_YEARS), AGES, PoolOptions())
    assert pools.selection == pytest.approx(np.array([[0.5, 1.5], [1, 1]]))
    assert pools.landed_share.tolist() == [[0.25, 1], [0.9, 1]]
    assert pools.catch_weight.tolist() == [[1.25, 5], [3.7, 5]]
    assert pools.landings_weight.tolist() == [[2, 5], [4, 5]]


def test_a_constant_landed_share_is_the_ratio_of_the_means():
    pools = pools_from_history(aligned(TWO_YEARS), AGES, PoolOptions(constant_selection=True))
    assert pools.landed_share == pytest.approx(np.array([[100 / 140, 1]]))
    assert (pools.selection.tolist(), len(pools.m)) == ([pytest.approx([0.75, 1.25])], 2)


def test_constant_biology_is_the_mean():
    pools = pools_from_history(aligned(TWO_YEARS), AGES, PoolOptions(constant_biology=True))
    at_age_1 = [pools.m, pools.maturity, pools.stock_weight, pools.catch_weight, pools.landings_weight]
    assert np.concatenate(at_age_1)[:, 0] == pytest.approx([0.3, 0.25, 2, 2.475, 3])
    assert len(pools.selection) == 2


def test_f_before_spawning_is_of_the_selection_years_and_m_of_the_biology_years():
    options = PoolOptions(biology_years=range(2000, 2001), selection_years=range(2001, 2002))
    pools = pools_from_history(aligned(TWO_YEARS), AGES, options)
    assert (pools.pf[0], pools.pm[0], pools.m[0, 0], pools.selection[0, 0]) == (0.3, 0.5, 0.2, 1)


def test_a_weight_of_zero_takes_the_mean_of_the_other_years():
    with warnings_raised() as messages:
        pools = pools_from_history(aligned(TWO_YEARS | {Role.STOCK_WT: [[0, 2], [3, 4]]}), AGES, PoolOptions())
    assert pools.stock_weight.tolist() == [[3, 2], [3, 4]]
    assert "zero weight" in messages[0]


@pytest.mark.parametrize(
    ("change", "message"),
    [({Role.MATURITY: [[0, 1], [0, 1.06]]}, "from 0 to 1"), ({Role.F: [[0, 0], [1, 1]]}, "an Fbar of 0")],
)
def test_unusable_years_are_refused(change, message):
    with pytest.raises(InputError, match=message):
        pools_from_history(aligned(TWO_YEARS | change), AGES, PoolOptions())


def test_the_usual_years_are_the_last_five_with_a_catch():
    stock = aligned({Role.F: [[1, 1]] * 9, Role.CATCH_N: [[1, 1]] * 8})
    assert usual_pool_years(stock) == range(2003, 2008)


def test_the_fleets_of_prediction_inputs_are_pooled_by_their_f():
    """At age 1, F is 0.1 landed at 1 kg, 0.1 discarded at 0.5 kg and 0.2 landed at 4 kg. Fbar is 0.6."""

    def row(*values):
        return np.array([values], float)

    def fleet(name, landed, discarded, weight):
        return Fleet(
            name=name,
            landings_selection=row(landed, 0.4),
            discards_selection=row(discarded, 0),
            landings_weight=row(weight, 1),
            discards_weight=row(0.5, 0.5),
            fbar_ages=AGES,
        )

    inputs = Prediction(
        title="",
        first_year=2000,
        ages=AGES,
        plus_group=True,
        fbar_ages=AGES,
        numbers=np.ones(2),
        fleets=(fleet("a", 0.1, 0.1, 1), fleet("b", 0.2, 0, 4)),
        **dict.fromkeys(("m", "maturity", "pf", "pm", "stock_weight"), row(0.2, 0.2)),
    )
    pools = Pools.from_prediction(inputs)
    at_age_1 = np.concatenate([pools.selection, pools.landed_share, pools.landings_weight, pools.catch_weight])[:, 0]
    assert at_age_1 == pytest.approx([0.4 / 0.6, 0.75, 0.9 / 0.3, 0.95 / 0.4])


def test_the_model_starts_from_the_mean_of_all_recruitments():
    """Their mean is (200 + 300 + 400 + 6 x 500) / 9."""
    data = hockey_data(fitted_pairs=pairs_of([1], [1]))
    model = build_equilibrium(data, EquilibriumOptions())
    assert (model.start_recruits, model.lag, model.trim) == (pytest.approx(3900 / 9), 1, (-3, 3))
    assert build_equilibrium(data, EquilibriumOptions(lag=0)).lag == 0


def test_the_error_of_recruitment_is_estimated_given_or_off():
    """The residuals alternate, so their correlation is -1, which cannot be simulated."""
    curves = RecruitmentCurves(sets=ParameterSets.single("geomean", 2, cv=0.5))
    data = hockey_data(curves=curves, pairs=pairs_of([1] * 6, [1, 4] * 3))
    cases = [({}, -0.999, 0.5), ({"recruit_rho": 0.0}, 0, 0.5), ({"recruit_rho": 0.3, "process_error": False}, 0, 0)]
    for options, rho, cv in cases:
        model = build_equilibrium(data, EquilibriumOptions(**options))
        assert (model.rho[0], model.sets.cv[0]) == (rho, cv)


def test_a_model_that_never_wins_has_a_share_of_zero():
    ricker = ParameterSets.single("ricker", 1, 1)
    fits = ParameterSets(model=np.array([1, 0]), a=np.ones(2), b=np.ones(2), c=np.ones(2), cv=np.ones(2))
    assert RecruitmentCurves(sets=ricker, fits=fits).shares == {"bevholt": 0, "ricker": 1}


def test_a_stock_without_an_equilibrium_is_refused():
    for pools in (flat_pools(m=np.array([[0.2, 0]])), flat_pools(selection=np.zeros((1, 2)))):
        with pytest.raises(InputError, match="Expected fishing"):
            require_equilibrium(pools)
    with pytest.raises(InputError, match="years: expected more than 100"):
        build_equilibrium(hockey_data(), EquilibriumOptions(years=100, lag=50))


@pytest.mark.parametrize(("factor", "is_other"), [(1.49, False), (1.5, True), (0.67, False), (0.66, True)])
def test_pairs_on_another_scale_are_warned_of(factor, is_other):
    assessed = history_of("N and F", ssb=[100, 200, 300], recruitment=[9, 1, 2])
    with warnings_raised() as messages:
        warn_if_other_scale(hockey_data(assessed=assessed, pairs=pairs_of([100 * factor, 200 * factor], [1, 2])), 1)
    assert ["the SSBs are" in message for message in messages] == ([True] if is_other else [])
