"""Extreme-value statistics on plain arrays: fits, return levels and their intervals."""

from wavedb.analytics.stats.batches import fit_block_rows, quantiles
from wavedb.analytics.stats.distributions import DISTRIBUTIONS
from wavedb.analytics.stats.estimators import METHODS
from wavedb.analytics.stats.fitting import Fit, fit, goda_candidates
from wavedb.analytics.stats.goodness import GoodnessOfFit, goodness_of_fit
from wavedb.analytics.stats.intervals import (
    INTERVALS,
    check_interval_options,
    default_interval,
    modified_scale_error,
    parameter_errors,
    return_interval,
)
from wavedb.analytics.stats.levels import return_level, return_period
from wavedb.analytics.stats.options import check_fit_options, combinations
from wavedb.analytics.stats.samples import Evidence, usable_values
from wavedb.analytics.stats.uncertainty import Interval

__all__ = [
    "DISTRIBUTIONS",
    "INTERVALS",
    "METHODS",
    "Evidence",
    "Fit",
    "GoodnessOfFit",
    "Interval",
    "check_fit_options",
    "check_interval_options",
    "combinations",
    "default_interval",
    "fit",
    "fit_block_rows",
    "goda_candidates",
    "goodness_of_fit",
    "modified_scale_error",
    "parameter_errors",
    "quantiles",
    "return_interval",
    "return_level",
    "return_period",
    "usable_values",
]
