"""Things to know about a sample. Flags explain; they never change a verdict."""

import numpy as np
import pandas as pd
from scipy import special

from spcaccept.spec.domain import Floats
from spcaccept.stats.quantiles import student
from spcaccept.stats.samples import Bools, Samples

MEANINGS = {
    "no-spread": "All readings are identical, so ratios such as Ppk have no estimate.",
    "coarse-gauge": "The gauge's steps hide the offset and spread; the bounds allow for that.",
    "non-normal": "The readings do not look normal, so the risk may be higher than stated.",
    "sorted": "The readings are in order of size, so Cp and Cpk cannot be estimated.",
    "outlier": "One reading lies far from the rest. It was kept; check that piece.",
    "repeats-scatter": "Readings with one serial differ as much as pieces do, so each was counted as a piece.",
}
_LEVEL = 0.01


def flags_of(summary: pd.DataFrame, lots: Samples) -> dict[str, Bools]:
    n, s = lots.n, summary["s"].to_numpy()
    farthest = np.maximum(summary["maximum"] - lots.mean, lots.mean - summary["minimum"])
    shape = normality_p(n, summary["skewness"].to_numpy(), summary["kurtosis"].to_numpy())
    # A coarse gauge gives steps and strays of its own making.
    return {
        "no-spread": s == 0,
        "coarse-gauge": lots.coarse & (n > 1),
        "non-normal": (shape < _LEVEL) & ~lots.coarse,
        "sorted": summary["sorted_chance"].to_numpy() < 0.001,
        "outlier": (farthest > grubbs_limit(n) * s) & ~lots.coarse,
        "repeats-scatter": summary["scattered"].to_numpy(),
    }


def grubbs_limit(n: Floats) -> Floats:
    """The two-sided 1% point of max |x − mean| / s; NaN below 5 readings, where ties alone reach it."""
    n = np.where(n >= 5, n, np.nan)
    t = student(n - 1, 1 - _LEVEL / (2 * n))
    return (n - 1) / np.sqrt(n) * np.sqrt(t**2 / (n - 2 + t**2))


def normality_p(n: Floats, skewness: Floats, kurtosis: Floats) -> Floats:
    """The p-value of D'Agostino and Pearson's K², from moments alone; NaN below 8 readings."""
    n = np.where(n >= 8, n, np.nan)
    y = skewness * np.sqrt((n + 1) * (n + 3) / (6 * (n - 2)))
    beta = 3 * (n**2 + 27 * n - 70) * (n + 1) * (n + 3) / ((n - 2) * (n + 5) * (n + 7) * (n + 9))
    w2 = np.sqrt(2 * (beta - 1)) - 1
    z_skew = np.arcsinh(y * np.sqrt((w2 - 1) / 2)) / np.sqrt(np.log(w2) / 2)

    variance = 24 * n * (n - 2) * (n - 3) / ((n + 1) ** 2 * (n + 3) * (n + 5))
    x = (kurtosis - 3 * (n - 1) / (n + 1)) / np.sqrt(variance)
    lean = 6 * (n**2 - 5 * n + 2) / ((n + 7) * (n + 9)) * np.sqrt(6 * (n + 3) * (n + 5) / (n * (n - 2) * (n - 3)))
    a = 6 + 8 / lean * (2 / lean + np.sqrt(1 + 4 / lean**2))
    z_tails = (1 - 2 / (9 * a) - np.cbrt((1 - 2 / a) / (1 + x * np.sqrt(2 / (a - 4))))) / np.sqrt(2 / (9 * a))
    return np.asarray(np.exp(-(z_skew**2 + z_tails**2) / 2))


def disagree(first: Samples, second: Samples) -> Bools:
    """Whether two samples differ in mean (Welch's t) or in spread (F), at 1% in all."""
    with np.errstate(divide="ignore", invalid="ignore"):
        a, b = first.most_sigma**2 / first.n, second.most_sigma**2 / second.n
        freedom = (a + b) ** 2 / (a**2 / (first.n - 1) + b**2 / (second.n - 1))
        gap = np.maximum(np.abs(first.mean - second.mean) - first.play - second.play, 0)
        p_mean = 2 * special.stdtr(freedom, -gap / np.sqrt(a + b))
        below = special.fdtr(first.n - 1, second.n - 1, (first.most_sigma / second.most_sigma) ** 2)
    return np.asarray(np.fmin(p_mean, 2 * np.minimum(below, 1 - below)) < _LEVEL / 2)
