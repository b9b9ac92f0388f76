"""Stock-recruit curves by maximum likelihood, their comparison and their bootstrap.

SSB is in tonnes and recruits are in thousands. The curves themselves are in `core.recruitment`.
"""

from icestools.assessment.stock_recruit.comparison import (
    Ranking,
    StockRecruitFits,
    StockRecruitOptions,
    fit_models,
    rank_models,
)
from icestools.assessment.stock_recruit.fitting import Fit, fit
from icestools.assessment.stock_recruit.replicates import fit_replicates
from icestools.assessment.stock_recruit.resampling import Bootstrap, bootstrap, bootstrap_models
from icestools.assessment.stock_recruit.scatter import (
    PredictiveBand,
    autocorrelation,
    predictive_band,
    residual_autocorrelation,
    residuals,
)
from icestools.assessment.stock_recruit.sets import model_shares, named_parameters

__all__ = [
    "Bootstrap",
    "Fit",
    "PredictiveBand",
    "Ranking",
    "StockRecruitFits",
    "StockRecruitOptions",
    "autocorrelation",
    "bootstrap",
    "bootstrap_models",
    "fit",
    "fit_models",
    "fit_replicates",
    "model_shares",
    "named_parameters",
    "predictive_band",
    "rank_models",
    "residual_autocorrelation",
    "residuals",
]
