"""The answer of a run in a few sentences: which rule is best, and whether it is precautionary."""

from icestools.commands.hcr.compared import ModelFigures, best_under_all, has_blim, operating_models
from icestools.commands.hcr.description import HcrDescription
from icestools.commands.hcr.tables import biomass_text, risk_cell
from icestools.core.arrays import span
from icestools.report.descriptions import RunData
from icestools.report.table import Statements, amount
from icestools.simulation.management.choice import is_precautionary
from icestools.simulation.risks import PRECAUTIONARY_RISK

_LIMIT = f"{PRECAUTIONARY_RISK:.0%}"


def answer(result: RunData[HcrDescription]) -> Statements:
    description, models = result.description, operating_models(result)
    rules = description.rules
    if len(rules.names) == 1:
        items = [f"The rule gives {_catch(description, models[0], rules.shown, among_others=len(models) > 1)}."]
        items.append(_verdict(description, models, rules.shown) if has_blim(description) else "Set blim to test it.")
    elif has_blim(description):
        items = _choices(description, models)
    else:
        items = ["No rule is chosen without Blim. Set blim to see the risks."]
    return Statements("Result", items)


def _choices(description: HcrDescription, models: list[ModelFigures]) -> list[str]:
    rules, base = description.rules, models[0]
    choices = [(f" under {base.name}" if base.name else "", rules.best, [base], rules.periods[rules.choose_by])]
    if len(models) > 1:
        every_year = span(description.projection.years[1:])
        choices.append((" under all operating models", best_under_all(description), models, every_year))
    items = []
    for under, best, tested, years in choices:
        if best is None:
            items.append(f"No rule keeps P(SSB < Blim) at or below {_LIMIT} in each year of {years}{under}.")
        else:
            catch = _catch(description, base, best, among_others=len(tested) > 1)
            items.append(
                f"The best rule{under} is {_rule_text(description, best)}, with {catch}. "
                f"{_verdict(description, tested, best)}"
            )
    return items


def _rule_text(description: HcrDescription, rule: str) -> str:
    target_f, trigger = description.rules.grid[description.rules.names.index(rule)]
    parts = [] if target_f is None else [f"target F {target_f:.10g}"]
    if trigger or not parts:
        parts.append(f"trigger {biomass_text(description.projection, trigger or 0)}")
    return " and ".join(parts)


def _catch(description: HcrDescription, model: ModelFigures, rule: str, *, among_others: bool) -> str:
    rules = description.rules
    catch = amount(model.deciding("catch", "p50")[rules.names.index(rule)])
    text = f"a median catch of {biomass_text(description.projection, float(catch.text or 'nan'))}"
    return f"{text} in {rules.periods[rules.choose_by]}" + (f" under {model.name}" if among_others else "")


def _verdict(description: HcrDescription, models: list[ModelFigures], rule: str) -> str:
    """Judged on every year after the interim year, under each of the `models`."""
    years = description.projection.years[1:]
    worst = max(models, key=lambda model: model.yearly_risk(rule, years).max())
    risks = worst.yearly_risk(rule, years)
    if is_precautionary(risks).all():
        where = ", under every operating model" if len(models) > 1 else ""
        if not risks.any():
            return f"It is precautionary: no simulation falls below Blim in {span(years)}{where}."
        highest = risk_cell(risks.max()).text
        return f"It is precautionary: P(SSB < Blim) is at most {highest}% in each year of {span(years)}{where}."
    where = f" under {worst.name}" if len(models) > 1 else ""
    return (
        f"It is not precautionary: P(SSB < Blim) is above {_LIMIT}{where}, "
        f"and reaches {risk_cell(risks.max()).text}% in {years[risks.argmax()]}."
    )
