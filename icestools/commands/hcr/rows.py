"""An evaluation as rows of results.csv. The rule is the scenario, and a period is in the column `name`."""

from collections.abc import Mapping

from icestools.commands.hcr.assessment_findings import add_fit_rows
from icestools.commands.shared.summaries import add_risk_rows, add_statistic_rows
from icestools.runs.figures import Figures
from icestools.simulation.management.evaluation import Evaluation
from icestools.simulation.management.performance import Estimate, Performance
from icestools.simulation.management.yearly import YearlyStatistics


def add_rows(figures: Figures, evaluation: Evaluation) -> None:
    for outcome in evaluation.outcomes:
        rule = outcome.candidate.name
        _add_yearly(figures, outcome.yearly, rule, evaluation.years)
        if outcome.fits:
            add_fit_rows(figures, outcome.fits, rule)
        if outcome.is_precautionary is not None:
            figures.add("precautionary", outcome.is_precautionary, scenario=rule)
        for period, performance in outcome.performance.items():
            _add_performance(figures, performance, rule, period)
    if evaluation.choice is not None:
        is_best = [outcome is evaluation.best for outcome in evaluation.outcomes]
        figures.add("best", is_best, scenario=[outcome.candidate.name for outcome in evaluation.outcomes])


def _add_yearly(figures: Figures, yearly: YearlyStatistics, rule: str, years: range) -> None:
    managed = years[1:]
    add_statistic_rows(figures, yearly.true, scenario=rule, year=years)
    add_statistic_rows(figures, yearly.decided, scenario=rule, year=managed)
    add_risk_rows(figures, yearly.p_ssb_below, scenario=rule, year=years)
    if yearly.p_above_flim is not None:
        figures.add("f", yearly.p_above_flim, statistic="p_above_flim", scenario=rule, year=years)
    shares = {
        "rule": {
            "p_inc": yearly.p_increase_limited,
            "p_dec": yearly.p_decrease_limited,
            "p_bpa": yearly.p_below_trigger,
        },
        "beyond_stock": {"share": yearly.beyond_stock.share},
        "at_max_f": {"share": yearly.at_max_f.share},
    }
    add_statistic_rows(figures, shares, scenario=rule, year=managed)
    if yearly.interim_out_of_reach:
        figures.add("at_max_f", yearly.p_interim_out_of_reach, statistic="share", scenario=rule, year=years.start)


def _add_performance(figures: Figures, performance: Performance, rule: str, period: str) -> None:
    def add(quantity: str, statistics: Mapping[str, float]) -> None:
        figures.add(quantity, list(statistics.values()), scenario=rule, name=period, statistic=list(statistics))

    for quantity, average in (("catch", performance.catch), ("ssb", performance.ssb), ("f", performance.f)):
        add(quantity, {"mean": average.mean, "p50": average.median})
    if reported := performance.reported_catch:
        add("reported_catch", {"mean": reported.mean, "p50": reported.median})
    add("catch", _with_errors(iav=performance.variability.iav))
    add("catch", {"aav": performance.variability.aav, "median_change": performance.median_change})
    risks, closures = performance.risks, performance.closures
    if risks is not None:
        add("ssb", _with_errors(risk1=risks.risk1, risk2=risks.risk2, risk3=risks.risk3))
    if closures is not None:
        add("quota", _with_errors(p_closure=closures.yearly, p_ever_closure=closures.ever))
    if performance.set_by is not None:
        add("rule", {f"set_by_{step.name.lower()}": share for step, share in performance.set_by.items()})


def _with_errors(**estimates: Estimate) -> dict[str, float]:
    statistics = {}
    for name, estimate in estimates.items():
        statistics[name] = estimate.value
        statistics[f"{name}_se"] = estimate.se
    return statistics
