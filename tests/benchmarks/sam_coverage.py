"""Fit SAM to stocks that were simulated from it: its bias, how often its intervals hold the truth, and its residuals.

python tests/benchmarks/sam_coverage.py [--stocks 200] [--years 40] [--fields]
"""

import argparse
import sys
from pathlib import Path

import numpy as np

from icestools.assessment.sam.residuals import one_step_residuals
from icestools.assessment.sam.whole_fitting import fit_whole

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))
from sam_stocks import covered, simulated


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--stocks", type=int, default=200)
    parser.add_argument("--years", type=int, default=40)
    parser.add_argument("--fields", action="store_true", help="model stock weights and maturity")
    arguments = parser.parse_args()
    stocks = [simulated(seed, arguments.years, with_fields=arguments.fields) for seed in range(arguments.stocks)]
    pairs = [(fit_whole(truth.data, model), truth) for truth, model in stocks]
    fits = [fit for fit, _ in pairs]
    print(
        f"Of {len(fits)} fits, {sum(fit.converged for fit in fits)} converged, "
        f"{sum(bool(fit.at_bound) for fit in fits)} have a parameter at a bound, "
        f"and {sum(bool(fit.undetermined) for fit in fits)} lack intervals.\n"
    )
    print("| Series | Median error | Covered, all years | Covered, last year |\n" + "|---" * 4 + "|")
    for key in fits[0].stock.series:
        error = np.nanmedian([fit.stock.series[key].values / truth.series[key] - 1 for fit, truth in pairs])
        inside = np.array([covered(fit, truth, key) for fit, truth in pairs])
        print(f"| {key} | {error:+.1%} | {inside.mean():.1%} | {inside[:, -1].mean():.1%} |")
    # The first two years' residuals tell nothing.
    residuals = np.concatenate([table[2:].ravel() for fit in fits for table in one_step_residuals(fit.stock)])
    print(
        f"\n{residuals.size} residuals: mean {residuals.mean():.3f}, s.d. {residuals.std():.3f}, "
        f"{np.mean(np.abs(residuals) > 1.96):.1%} beyond 1.96."
    )


if __name__ == "__main__":
    main()
