"""Many fits at once, as arrays whose last axis is (location, scale, shape)."""

from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from wavedb.analytics.stats.distributions import DISTRIBUTIONS
from wavedb.analytics.stats.estimators import METHODS
from wavedb.analytics.stats.family import Floats
from wavedb.analytics.stats.fitting import Fit
from wavedb.analytics.stats.options import check_fit_options, check_name
from wavedb.analytics.stats.samples import Evidence, descending
from wavedb.errors import UsageError


@np.errstate(all="ignore")
def fit_block_rows(samples: ArrayLike, start: Fit, exposures: Floats | None = None) -> Floats:
    """Refit `start` to each (years, r) table of a (resamples, years, r) array, padded with NaN.

    A row that fails is all NaN, and no other has any: a distribution without a shape gets zero.
    With r = 1 every method works; beyond that only mle does. `exposures` is (resamples, years).
    """
    tables = np.asarray(samples, dtype=np.float64)
    if tables.ndim != 3:
        raise UsageError(f"the samples have {tables.ndim} dimensions; give (resamples, years, r)")
    by_year = tables.shape[2] > 1 or start.method == "mle"
    check_fit_options(start.distribution, start.method, by_year=by_year)
    if start.threshold is not None:
        raise UsageError("the largest values of each year take no threshold; fit them without one")
    if not start.ok or np.isnan(tables).all():
        return np.full((len(tables), 3), np.nan)
    tables = descending(tables) if by_year else tables[:, :, 0]
    pooled = tables.reshape(-1, tables.shape[2]) if by_year else tables[~np.isnan(tables)]
    model = replace(start.model_for(pooled), evidence=Evidence(exposures=exposures))
    refitted = METHODS[start.method].estimate_rows(
        model, model.standardise(tables), start.parameters_in(model)
    )
    return model.restore_parameters(refitted)


@np.errstate(all="ignore")
def quantiles(distribution: str, parameters: ArrayLike, exceedance: ArrayLike) -> Floats:
    """The values exceeded with these probabilities: (..., 3) and (m,) give (..., m)."""
    check_name("distribution", distribution, DISTRIBUTIONS)
    family, probability = DISTRIBUTIONS[distribution], np.asarray(exceedance, dtype=np.float64)
    columns = np.moveaxis(np.asarray(parameters, dtype=np.float64), -1, 0)
    location, scale, shape = columns[..., None] if probability.ndim else columns
    levels: Floats = location + scale * family.variate(probability, family.working_shape(shape))
    return levels
