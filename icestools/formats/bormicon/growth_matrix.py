"""The file that spreads a mean growth over jumps of whole length groups."""

import numpy as np

from icestools.core import limits
from icestools.core.arrays import Array
from icestools.ecosystem.spreading import GrowthMatrix, from_variance, jump_variances
from icestools.formats.bormicon.tokens import ANY, POSITIVE, Tokens

# However few its decimals, a row may be no further than this from a sum of 1.
_MOST_ROUNDING = 0.03
# A warning is given if more than this share of the rows miss their variance by more than the tolerance.
_MOST_ROWS_MISSED = 0.25
_VARIANCE_TOLERANCE = 0.1


def read_growth_matrix(tokens: Tokens) -> GrowthMatrix:
    resolution = tokens.number_after("resolution", POSITIVE)
    count = tokens.number_after("maxmeangrowth", resolution) / resolution
    tokens.require_at_most(count, limits.GROWTH_ROWS, "rows (maxmeangrowth / resolution)")
    jumps = tokens.integer_after("maxlengthgroupgrowth", 1, limits.JUMPS)
    power = tokens.number_after("power")
    if tokens.expect("distribution", "variance") == "variance":
        rows = _from_variance(tokens, np.linspace(0, round(count) * resolution, round(count) + 1), jumps)
    else:
        rows = _given(tokens, round(count), jumps)
    return GrowthMatrix(source=str(tokens.path), resolution=resolution, power=power, rows=rows)


def _given(tokens: Tokens, count: int, jumps: int) -> Array:
    rows, lines = tokens.matrix("a row of the distribution")
    if len(rows) - count not in (0, 1) or rows.shape[1] - jumps not in (0, 1):
        raise tokens.error(
            f"{count} rows (maxmeangrowth / resolution) of {jumps} shares (maxlengthgroupgrowth), or one more of each",
            "Correct the matrix or the values above it.",
            f"{len(rows)} of {rows.shape[1]}",
        )
    sums = rows.sum(axis=1)
    # Each share may be off by half of its last decimal.
    decimals = next((n for n in (2, 3, 4) if np.abs(rows - rows.round(n)).max() < 1e-12), 5)
    tolerance = min(rows.shape[1] / 2 / 10**decimals, _MOST_ROUNDING) + 1e-12
    wrong = np.flatnonzero(np.abs(sums - 1) > tolerance)
    if wrong.size:
        raise lines[wrong[0]].error("shares that sum to 1", "Correct the row.", f"a sum of {sums[wrong[0]]:g}")
    # Rounding must neither make nor lose fish.
    return np.asarray(rows / sums[:, None])


def _from_variance(tokens: Tokens, means: Array, jumps: int) -> Array:
    a, b = tokens.array("variance a b", 2, low=ANY)
    # As in a given matrix, the row of maxmeangrowth itself may be left out.
    if means[-1] > jumps - 1 + 1e-9 and len(means) > 2:
        means = means[:-1]
    if means[-1] > jumps - 1 + 1e-9 or jumps < 2:
        raise tokens.error(
            f"a maxlengthgroupgrowth of {max(np.ceil(means[-1]), 1) + 1:g} or more, as the longest jump is one less",
            "Raise it, or lower maxmeangrowth.",
            str(jumps),
        )
    means = means.clip(max=jumps - 1)
    variances = a * means + b * means**2
    if variances.min() < -1e-9:
        found = f"{variances.min():g} at a mean of {means[variances.argmin()]:g}"
        raise tokens.error("a variance (a x mean + b x mean^2) of 0 or more", "Correct a or b.", found)
    rows = from_variance(means, variances, jumps)
    missed = np.abs(jump_variances(rows, means) - variances) > _VARIANCE_TOLERANCE * variances + 1e-9
    if missed.mean() > _MOST_ROWS_MISSED:
        tokens.line.warn(
            f"whole jumps cannot give this variance on {missed.mean():.0%} of the rows, which get the nearest "
            "possible. A smaller dl allows less variance, a larger maxlengthgroupgrowth more."
        )
    return rows
