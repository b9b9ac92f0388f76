"""Each flag reaches its own option of the method. The values differ from each other and from the defaults."""

from operator import attrgetter

import pytest

from icestools.commands.multispecies import settings as s_multispecies
from icestools.commands.multispecies.optimiser_loading import estimation_options
from icestools.ecosystem.optimisers import AnnealingOptions, GaussNewtonOptions, HookeJeevesOptions, QuasiNewtonOptions
from icestools.reference_points.equilibrium_model import EquilibriumOptions
from icestools.reference_points.pooling import PoolOptions
from icestools.settings.equilibrium import BIO_CONST, RECRUIT_RHO, SEL_CONST
from icestools.settings.model import FLAG, Entry, Settings
from icestools.simulation.medium_term_searches import Rebuilding

COD = "assessed_cod"


class Reached(BaseException):
    """Ends a run where its method would start, with that method's arguments."""


@pytest.fixture
def options_of(use, run, monkeypatch):
    """The options that a command line hands to a `method`, which is named as in `icestools.commands`."""

    def stop(*arguments, **keywords):
        raise Reached(*arguments, *keywords.values())

    def call(dataset, command_line, method, class_name):
        use(dataset)
        monkeypatch.setattr(f"icestools.commands.{method}", stop)
        with pytest.raises(Reached) as reached:
            pytest.fail(run(command_line).stderr)
        return next(argument for argument in reached.value.args if type(argument).__name__ == class_name)

    return call


RULE = ("haddock", "hcr -f 0.3 --trigger 150000", "hcr.own_inputs.rule_grid", "RuleOptions")
ASSESSMENT = (
    "haddock",
    "hcr -f 0.3 --trigger 1 --recruitment mean",
    "hcr.system_loading.assessment_model",
    "AssessmentOptions",
)
IMPLEMENTATION = (*ASSESSMENT[:2], "hcr.system_loading.implementation_model", "ImplementationOptions")
UNCERTAINTY = ("haddock", "mtp", "loading.population.build_population", "Uncertainty")
POOLS = (COD, "eqsim", "loading.equilibrium.pools_from_history", "PoolOptions")
EQUILIBRIUM = (
    COD,
    "eqsim --simulations 2",
    "loading.equilibrium.equilibrium_model.build_equilibrium",
    "EquilibriumOptions",
)
EQSIM = (COD, "eqsim --simulations 2", "eqsim.command.eqsim", "EqsimOptions")
BIOMASS = (COD, "refpts --simulations 2", "refpts.command.biomass_points", "BiomassOptions")
FISHING = (COD, "refpts --simulations 2", "refpts.command.fishing_points", "FishingOptions")
XSA = ("simulated_cod", "xsa", "xsa.command.xsa", "XsaOptions")
ICA = ("simulated_cod", "ica", "ica.command.ica", "IcaOptions")
VPA = ("simulated_cod", "vpa", "vpa.command.untuned_vpa", "VpaOptions")
SEPARABLE = ("simulated_cod", "vpa --separable", "vpa.command.separable_vpa", "SeparableOptions")
RCT3 = ("recruit_surveys", "rct3 input.txt", "rct3.command.rct3", "Rct3Options")
SERIES = (COD, "rct3 index.txt", "rct3.loading.series_from_stock", "SeriesOptions")
SR = (COD, "sr", "sr.command.fit_models", "StockRecruitOptions")
AVERAGING = ("haddock", "stf", "loading.prediction.averaging.from_history", "Averaging")
FORECAST = ("haddock", "stf --fmsy 0.3", "stf.command.forecast", "ForecastOptions")
MEDIUM_TERM = ("haddock", "mtp --recruitment mean", "mtp.own_inputs.project_medium_term", "MediumTermOptions")
SUMMARY = ("haddock", f"{ASSESSMENT[1]} --trajectories", "hcr.own_inputs.control_for", "SummaryOptions")
OLDER_POINTS = (COD, "refpts --simulations 2 --f-scan 0,0.5", "refpts.command.older_points", "OlderPointOptions")

# Each flag has the name of its option.
SAME_NAMES = [
    (
        RULE,
        {
            "max_increase": 11,
            "max_decrease": 12,
            "max_increase_tonnes": 13,
            "max_decrease_tonnes": 14,
            "limit_when": "always",
        },
    ),
    (RULE, {"low_recruits": 900, "low_years": 4, "low_factor": 0.6, "max_tac": 800, "min_f": 0.1, "cap_f": 0.7}),
    (RULE, {"max_f": 1.5, "banking": 10, "banking_scheme": "borrow", "advice_interval": 2}),
    (RULE, {"rule": "hockey", "closure_ssb": 500, "floor_f": 0.05, "lookahead": 3}),
    (RULE, {"rule": "escapement", "escapement": 700}),
    (UNCERTAINTY, {"weight_cv": 0.11, "m_cv": 0.12, "maturity_cv": 0.13, "selection_cv": 0.14}),
    (EQUILIBRIUM, {"simulations": 3, "years": 120, "lag": 2, "f_cv": 0.11, "f_phi": 0.12, "recruit_rho": 0.13}),
    (EQSIM, {"trigger": 900, "ssb_cv": 0.11, "blim": 800}),
    (BIOMASS, {"stock_type": 1, "large_year_class": 70, "sigma_ssb": 0.3}),
    (FISHING, {"fpa_basis": "flim", "sigma_f": 0.3, "ssb_cv": 0.11}),
    (XSA, {"rage": 2, "qage": 6, "tsrange": 15, "tspower": 1, "window": 12, "min_nse": 0.4, "tol": 0.001}),
    (XSA, {"fse": 0.8, "shk_yrs": 3, "shk_ages": 2, "maxit": 40, "retro": 1}),
    (ICA, {"sep_years": 9, "ref_age": 5, "terminal_s": 0.8, "change_year": 2016, "terminal_s2": 0.7, "retro": 1}),
    (ICA, {"sr_weight": 0.2, "sr_lag": 2}),
    (VPA, {"oldest_ages": 3, "oldest_factor": 0.8}),
    (SEPARABLE, {"ref_age": 4, "terminal_f": 0.3, "terminal_s": 0.8, "maxit": 40}),
    (VPA, {"oldest_f": 0.4}),
    (RCT3, {"power": 1, "range": 15, "min_se": 0.3}),
    (SR, {"bootstraps": 7}),
    (AVERAGING, {"selection_years": 2, "weight_years": 4, "biology_years": 5}),
    (AVERAGING, {"stock_weight_years": 2, "catch_weight_years": 4, "spawning_years": 5}),
    (FORECAST, {"max_f": 3, "grid_fleets": "all"}),
    (SUMMARY, {"large_increase": 11, "large_decrease": 12}),
    (BIOMASS, {"blim": 90000}),
    (OLDER_POINTS, {"lowess_span": 0.7}),
]
OTHER_NAMES = [
    (EQSIM, "--smooth --extreme-trim 5,95", {"smooth": True, "extreme_trim": (5, 95)}),
    (EQUILIBRIUM, "--f-scan 0,0.5", {"f_scan": (0, 0.5)}),
    (FISHING, "--fished-at-fmsy", {"fished_at_fmsy": True}),
    (UNCERTAINTY, "--no-noise", {"noise": False}),
    (UNCERTAINTY, "--known-recruits-cv 0.11 --recruits 1999=5000", {"known_recruits_cv": 0.11}),
    (
        UNCERTAINTY,
        "--resample m --resample-years 1990-1995 --resample-in-order",
        {"resampling.years": range(1990, 1996), "resampling.in_order": True},
    ),
    (
        UNCERTAINTY,
        "--recruit-cv 0.11 --no-parameter-uncertainty",
        {"recruitment.cv": 0.11, "recruitment.parameter_uncertainty": False},
    ),
    (AVERAGING, "--m-years 1990-1992 --maturity-years 2", {"m_years": range(1990, 1993), "maturity_years": 2}),
    (AVERAGING, "--rescale-f", {"rescale_f": True}),
    (FORECAST, "--multipliers 0.5,1", {"multipliers": (0.5, 1)}),
    (
        FORECAST,
        "--basis range --rule-ssb interim --target-ssb advice",
        {"advice.basis": "range", "advice.rule_ssb": "interim", "advice.target_ssb": "advice"},
    ),
    (
        MEDIUM_TERM,
        "--rebuild-year 2004 --rebuild-ssb 900 --rebuild-probability 0.7 --rebuild-by catch",
        {"searches.rebuilding": Rebuilding(year=2004, ssb=900, probability=0.7, by="catch")},
    ),
    (VPA, "--exact --last-f 1=0.2", {"exact": True, "last_f": {1: 0.2}}),
    (RCT3, "--no-log-plus-one --shrink", {"log_plus_one": False, "shrink": True, "weighted_means": False}),
    (RCT3, "--weighted-means --no-shrink", {"log_plus_one": True, "shrink": False, "weighted_means": True}),
    (RCT3, "--predictions 1999", {"predictions": (1999,)}),
    (SERIES, "--survey-ages 1-2 --leave-out 3", {"survey_ages": range(1, 3), "leave_out": 3}),
    (
        ASSESSMENT,
        "--assessment-bias 0.11 --assessment-cv 0.12 --assessment-rho 0.13 --forecast-biology true",
        {"bias": 0.11, "cv": 0.12, "rho": 0.13, "forecast_biology": "true"},
    ),
    (
        ASSESSMENT,
        "--assessment-numbers-cv 0.11 --assessment-f-cv 0.12 --assessment-recruits-cv 0.13 --truncation 3",
        {"numbers_cv": 0.11, "f_cv": 0.12, "recruits_cv": 0.13, "truncation": 3},
    ),
    (
        IMPLEMENTATION,
        "--implementation-bias 0.11 --implementation-cv 0.12 --implementation-age-cv 0.13 --truncation 3",
        {"bias": 0.11, "cv": 0.12, "age_cv": 0.13, "truncation": 3},
    ),
    (POOLS, "--bio-const", {"constant_biology": True, "constant_selection": False}),
    (POOLS, "--sel-const", {"constant_biology": False, "constant_selection": True}),
    (
        POOLS,
        "--bio-years 2012-2015 --sel-years 2017-2019",
        {"biology_years": range(2012, 2016), "selection_years": range(2017, 2020)},
    ),
    (EQUILIBRIUM, "--recruit-trim 2", {"recruit_trim": (-2, 2)}),
    (EQUILIBRIUM, "--no-process-error", {"process_error": False}),
    (XSA, "--no-shk-f --exact", {"shk_f": False, "shk_n": True, "exact": True}),
    (ICA, "--gradual --change-year 2017", {"gradual": True, "reweight": False}),
    (ICA, "--reweight --max-weight 3", {"gradual": False, "reweight": True, "max_weight": 3}),
    (
        ICA,
        "--age-weights 1=0.1,3=2 --year-weights 2018=0.3 --cell-weights 2019:3:0.4,2020:1:0",
        {"age_weights": {1: 0.1, 3: 2}, "year_weights": {2018: 0.3}, "cell_weights": {(2019, 3): 0.4, (2020, 1): 0}},
    ),
    (
        ICA,
        "--fleet-omit 1=2001,2003 --fleets 1 --fleet-ages 1=2-3 --fleet-plus 'survey q1' --fleet-model power "
        "--fleet-weights 1=0.2,0.3 --fleet-correlation 1=0.4",
        {
            "fleet_omit": {"Survey Q1": (2001, 2003)},
            "fleet_plus": ["Survey Q1"],
            "fleet_model": {"Survey Q1": "power"},
            "fleet_weights": {"Survey Q1": (0.2, 0.3)},
            "fleet_correlation": {"Survey Q1": 0.4},
        },
    ),
    (XSA, "--no-shk-n", {"shk_f": True, "shk_n": False, "exact": False}),
]


def as_flags(values):
    return " ".join(f"--{name.replace('_', '-')} {value}" for name, value in values.items())


CASES = [(call, as_flags(values), values) for call, values in SAME_NAMES] + OTHER_NAMES


@pytest.mark.parametrize(("call", "flags", "expected"), CASES, ids=[flags.split()[0] for _, flags, _ in CASES])
def test_flags_reach_their_options(options_of, call, flags, expected):
    dataset, command_line, *method = call
    options = options_of(dataset, f"{command_line} {flags}", *method)
    assert {name: attrgetter(name)(options) for name in expected} == expected


def test_bormicons_keywords_reach_their_optimisers(tmp_path):
    given = {"method": ["gauss", "bfgs", "hooke", "annealing"], "seed": 2, "bfgsiter": 3}
    given |= {"gaussiter": 7, "gausseps": 0.03}
    given |= {"rho": 0.4, "lambda": 0.3, "hookeeps": 0.01, "hookeiter": 4}
    given |= {"simanniter": 5, "t": 6, "rt": 0.7, "nt": 8, "ns": 9, "vm": 10, "cstep": 11, "simanneps": 0.02}
    entries = {f"multispecies.{key}": Entry(value, FLAG) for key, value in given.items()}
    assert estimation_options(Settings(s_multispecies.SETTINGS, entries), tmp_path).optimisers == (
        GaussNewtonOptions(max_iterations=7, tolerance=0.03),
        QuasiNewtonOptions(max_iterations=3),
        HookeJeevesOptions(step_factor=0.4, first_step=0.3, smallest_step=0.01, max_simulations=4),
        AnnealingOptions(
            seed=2,
            max_simulations=5,
            temperature=6,
            cooling_factor=0.7,
            adjustments_per_temperature=8,
            rounds_per_adjustment=9,
            first_step=10,
            adjustment_strength=11,
            tolerance=0.02,
        ),
    )


def test_the_pools_have_the_defaults_of_their_settings():
    defaults = PoolOptions()
    assert (defaults.constant_biology, defaults.constant_selection) == (BIO_CONST.default, SEL_CONST.default)


def test_estimating_the_autocorrelation_is_the_default_of_both_setting_and_option():
    assert (RECRUIT_RHO.default, EquilibriumOptions().recruit_rho) == ("estimate", None)
