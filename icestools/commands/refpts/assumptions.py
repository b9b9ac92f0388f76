"""What a `refpts` run assumed besides its equilibrium model, in sentences."""

from icestools.commands.refpts import settings as s_refpts
from icestools.core.arrays import span
from icestools.reference_points.equilibrium_model import ObservedStock
from icestools.reference_points.ices.biomass import BiomassOptions
from icestools.settings import stock as s_stock
from icestools.settings.carried import SIGMA_SSB
from icestools.settings.model import Settings


def assumptions(settings: Settings, observed: ObservedStock, options: BiomassOptions) -> list[str]:
    years = [year for year in observed.fitted_pairs.years if options.blim_years is None or year in options.blim_years]
    sentences = [f"The pairs behind the candidates for Blim: year classes {span(years)}."]
    for sigma in (SIGMA_SSB, s_refpts.SIGMA_F):
        if sigma.name in settings.read and settings.entries[sigma.name].derived:
            sentence = f"{sigma.key} is {settings[sigma]:.3g}, from {settings.origin(sigma)}."
            if settings[sigma] != sigma.default:
                sentence += f" For the usual value, give {sigma.flag} {sigma.default:g}."
            sentences.append(sentence)
    unused = [
        in_force.key
        for in_force, fixed in ((s_stock.BPA, s_refpts.BPA), (s_stock.BTRIGGER, s_refpts.BTRIGGER))
        if settings.is_given(in_force) and not settings.is_given(fixed)
    ]
    if unused:
        sentences.append(
            f"Worked out afresh, not taken from [stock]: {' and '.join(unused)}. To fix a point, give it as a flag or "
            "under [refpts]."
        )
    return sentences
