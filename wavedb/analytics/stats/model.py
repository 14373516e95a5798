"""A distribution set up for one sample: its free parameters, its unit and its likelihood.

Estimators and intervals work on standardised values, so that results scale exactly with the unit,
and on batches: each row of `parameters` is (location, ln scale, working shape).
"""

from dataclasses import dataclass, field, replace
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from wavedb.analytics.stats.family import Derivatives, Distribution, Flags, Floats, Origin
from wavedb.analytics.stats.samples import Evidence

LOCATION, LOG_SCALE, SHAPE = range(3)

# Values per pass over a batch, so that the intermediate arrays stay in the processor's cache.
_BLOCK_VALUES = 12_000
_SHAPE_STEP = 1e-4
_SINGLE_PRECISION = 1e-7


class Surface(NamedTuple):
    """A function of the three parameters at one point per row."""

    value: Floats
    gradient: Floats
    hessian: Floats


@dataclass(frozen=True)
class Model:
    """A distribution for (x − centre) / spread, and which of its parameters are estimated."""

    distribution: Distribution
    free: Flags
    centre: float
    spread: float
    located_at_threshold: bool = False
    #: The working shape, where it is not estimated.
    held_shape: float = 0.0
    #: A sample is a table: a row per year, with its largest values descending, padded with NaN.
    by_year: bool = False
    #: The sample is the largest of this many events.
    total_events: float | None = None
    #: For a batch of samples that differ in their exposures, those have a row for each.
    evidence: Evidence = field(default_factory=Evidence)

    @classmethod
    def for_sample(
        cls,
        distribution: Distribution,
        sample: Floats,
        threshold: float | None,
        *,
        free: Flags | None = None,
        held_shape: float = 0.0,
        total_events: float | None = None,
    ) -> Self:
        free = free_parameters(distribution) if free is None else free
        values = recorded(sample)
        at_threshold = starts_at_threshold(distribution, free, threshold)
        origin = threshold if at_threshold and threshold is not None else 0.0
        centre = float(values.mean()) if free[LOCATION] else origin
        spread = float(np.abs(values - centre).mean())
        by_year = sample.ndim == 2
        return cls(
            distribution, free, centre, spread, at_threshold, held_shape, by_year, total_events
        )

    def for_rows(self, rows: slice | ArrayLike) -> Self:
        exposures = self.evidence.exposures
        if exposures is None or exposures.ndim == 1:
            return self
        return replace(self, evidence=Evidence(exposures=exposures[rows]))

    def standardise(self, values: Floats) -> Floats:
        return (values - self.centre) / self.spread

    def restore(self, standardised: Floats) -> Floats:
        return self.centre + self.spread * standardised

    def on_threshold(self, standardised: Floats) -> Flags:
        """Which values equal the threshold, as nearly as a file in single precision can say."""
        return standardised <= _SINGLE_PRECISION * abs(self.centre) / self.spread

    def restore_parameters(self, parameters: Floats) -> Floats:
        """Rows of (location, scale, shape) as they are reported."""
        location, log_scale, shape = parameters.T
        scale = self.spread * np.exp(log_scale)
        return np.array([self.restore(location), scale, self.distribution.reported_shape(shape)]).T

    def exceedance(self, parameters: Floats, values: Floats) -> Floats:
        """P(X > value), with a row of values per set of parameters."""
        location, log_scale, shape = parameters.T[:, :, None]
        return self.distribution.exceedance((values - location) * np.exp(-log_scale), shape)

    def level(self, parameters: Floats, exceedance: Floats) -> Floats:
        """location + scale × variate: a row per set of parameters, a column per probability."""
        location, log_scale, shape = parameters.T[:, :, None]
        levels: Floats = location + np.exp(log_scale) * self.distribution.variate(exceedance, shape)
        return levels

    def variate_by_shape(self, exceedance: Floats, shape: Floats) -> tuple[Floats, Floats, Floats]:
        """The variate, and its first and second central differences in the shape."""
        offsets = np.array([[-_SHAPE_STEP], [0], [_SHAPE_STEP]])
        below, at, above = self.distribution.variate(exceedance, shape + offsets)
        return at, (above - below) / (2 * _SHAPE_STEP), (above - 2 * at + below) / _SHAPE_STEP**2

    def log_likelihood(self, samples: Floats, parameters: Floats) -> Surface:
        """Σ ln f(z) − n ln scale of one sample, or of one per row.

        By year, it is the joint likelihood of the r largest: ln F is taken off for each value but
        the year's last (Coles 2001, section 3.5, which holds for any F of the annual maximum).
        A block with exposure c has the distribution F^c.
        """
        exposures = self.evidence.exposures
        # How many times ln F is taken off each value's ln f.
        taken = None if exposures is None else 1 - exposures
        if self.by_year:
            followed = np.zeros(samples.shape, dtype=np.bool_)
            followed[..., :-1] = ~np.isnan(samples[..., 1:])
            samples = samples.reshape(*samples.shape[:-2], -1)
            taken = np.where(followed, 1.0, 0 if taken is None else taken[..., None])
            taken = taken.reshape(samples.shape)
        rows = len(parameters)
        surface = Surface(np.empty(rows), np.zeros((rows, 3)), np.zeros((rows, 3, 3)))
        block_rows = max(1, _BLOCK_VALUES // samples.shape[-1])
        for first in range(0, rows, block_rows):
            block = slice(first, first + block_rows)
            self._fill(
                Surface(*(part[block] for part in surface)),
                samples if samples.ndim == 1 else samples[block],
                parameters[block],
                taken if taken is None or taken.ndim == 1 else taken[block],
            )
        return surface

    def _fill(
        self, surface: Surface, samples: Floats, parameters: Floats, taken: Floats | None
    ) -> None:
        value, gradient, hessian = surface
        n, ones = samples.shape[-1], np.ones(samples.shape[-1])
        inverse_scale = np.exp(-parameters[:, LOG_SCALE])
        z = (samples - parameters[:, LOCATION, None]) * inverse_scale[:, None]
        density = self.distribution.log_density(z, parameters[:, SHAPE, None])
        if taken is not None:
            present = ~np.isnan(samples)
            cdf = self.distribution.log_cdf(z, parameters[:, SHAPE, None])
            density = Derivatives(
                *(
                    np.where(present, of_density - np.where(taken > 0, taken * of_cdf, 0), 0)
                    for of_density, of_cdf in zip(density, cdf, strict=True)
                )
            )
            n, z = present.sum(axis=-1), np.where(present, z, 0)
        z_slope = np.vecdot(z, density.z)
        z_curvature = z * density.zz

        value[:] = density.value @ ones - n * parameters[:, LOG_SCALE]
        gradient[:, LOG_SCALE] = -z_slope - n
        gradient[:, SHAPE] = density.s @ ones
        hessian[:, LOG_SCALE, LOG_SCALE] = z_slope + np.vecdot(z, z_curvature)
        hessian[:, LOG_SCALE, SHAPE] = hessian[:, SHAPE, LOG_SCALE] = -np.vecdot(z, density.zs)
        hessian[:, SHAPE, SHAPE] = density.ss @ ones
        if self.free[LOCATION]:
            slope = density.z @ ones
            gradient[:, LOCATION] = -slope * inverse_scale
            hessian[:, LOCATION, LOCATION] = density.zz @ ones * inverse_scale**2
            hessian[:, LOCATION, LOG_SCALE] = (slope + z_curvature @ ones) * inverse_scale
            hessian[:, LOCATION, SHAPE] = -(density.zs @ ones) * inverse_scale
            hessian[:, :, LOCATION] = hessian[:, LOCATION, :]


def free_parameters(distribution: Distribution) -> Flags:
    """Whether each of location, scale and shape is estimated."""
    return np.array([distribution.origin is Origin.ESTIMATED, True, distribution.has_shape])


def starts_at_threshold(distribution: Distribution, free: Flags, threshold: float | None) -> bool:
    if distribution.origin is Origin.THRESHOLD_OR_ZERO and threshold is None:
        return False
    return not free[LOCATION] and distribution.origin is not Origin.ZERO


def recorded(sample: Floats) -> Floats:
    """The values of a sorted list or of a table by year, ascending."""
    return sample if sample.ndim == 1 else np.sort(sample[~np.isnan(sample)])
