"""What an `sr` run assumed, in sentences."""

from icestools.assessment.stock_recruit import StockRecruitOptions
from icestools.assessment.stock_recruit.resampling import WEIGHTINGS
from icestools.commands.sr.settings import SEED
from icestools.core.arrays import span
from icestools.core.history import Pairs
from icestools.settings import stock_recruit as s_pairs
from icestools.settings.model import Settings
from icestools.wording import plural


def assumptions(settings: Settings, pairs: Pairs, options: StockRecruitOptions) -> list[str]:
    sentences = [f"{len(pairs.years)} year classes ({span(pairs.years)}) of {pairs.source}."]
    # The rows of a CSV are already paired, so the lag is not always used.
    if s_pairs.LAG.name in settings.read:
        lag = settings[s_pairs.LAG]
        when = f"{lag} {plural('year', lag)} later" if lag else "of the same year"
        sentences.append(f"Each SSB is paired with the recruits {when}.")
    removed = settings.get(s_pairs.REMOVE_YEARS)
    if removed:
        sentences.append(f"Left out of the fit: {span(removed)}.")
    sentences.append(
        "S in tonnes, R in thousands. ln R is normal with s.d. cv; a curve gives the median, not the mean."
    )
    if options.fixed_break is not None:
        sentences.append(f"The break of the segmented regression is fixed at {options.fixed_break:.10g} t.")
    if options.bootstraps:
        best = WEIGHTINGS[options.weighting]
        sentences.append(f"{options.bootstraps} resamples of the pairs, seed {settings[SEED]}; each keeps its {best}.")
    return sentences
