"""What a fitting method must provide."""

from abc import ABC, abstractmethod

import numpy as np

from wavedb.analytics.stats.family import Distribution, Floats
from wavedb.analytics.stats.model import Model
from wavedb.analytics.stats.posterior import Posterior
from wavedb.analytics.stats.power_families import PowerFamily
from wavedb.errors import NotEnoughData, UsageError


class Estimator(ABC):
    """Turns standardised samples into (location, ln scale, working shape)."""

    name: str
    #: The intervals that are valid for this method, its default first.
    intervals: tuple[str, ...] = ("bootstrap", "none")
    #: Distributions that this method cannot fit.
    refuses: tuple[str, ...] = ()
    #: Whether a power family cannot take an excess of zero.
    takes_logarithms = False
    #: The fields of `Evidence` that it can use.
    uses: tuple[str, ...] = ()

    @abstractmethod
    def estimate(self, model: Model, sample: Floats) -> Floats:
        """The parameters of one sorted sample. Raises NotEnoughData with the reason for none."""

    @abstractmethod
    def estimate_rows(self, model: Model, samples: Floats, drawn_from: Floats) -> Floats:
        """The parameters of each row of unsorted resamples, NaN where there are none."""

    def posterior(self, model: Model, sample: Floats) -> Posterior | None:
        """For a method whose levels come from many draws of the parameters, not from one set."""
        return None

    def intervals_for(self, family: Distribution) -> tuple[str, ...]:
        return self.intervals

    def frees_location(self, family: Distribution, fixed_shape: bool) -> bool:
        """Whether the method estimates a location that the distribution would otherwise hold."""
        return False

    def shape_limits(self, family: Distribution) -> tuple[float, float]:
        return family.moment_shape_limits

    def check_shape(self, family: Distribution, shape: float) -> None:
        """Raise UsageError for a shape that cannot be held."""
        lowest, highest = np.sort(family.reported_shape(np.array(self.shape_limits(family))))
        if not lowest < shape < highest:
            raise UsageError(
                f"the shape is {shape:g}; {family.name} by {self.name} takes one "
                f"between {lowest:g} and {highest:g}"
            )

    def statistics(self, model: Model, sample: Floats, parameters: Floats) -> dict[str, float]:
        """The method's own measures of the fit, in the unit of the data."""
        return {}

    def warnings(self, statistics: dict[str, float], n: int) -> tuple[str, ...]:
        return ()

    def lifts_ties(self, model: Model) -> bool:
        is_power = isinstance(model.distribution, PowerFamily)
        return self.takes_logarithms and is_power and model.located_at_threshold

    def prepare(self, model: Model, samples: Floats) -> Floats:
        """Move excesses of zero, which have no logarithm, to half the smallest positive one.

        Such a value was rounded: all that is known is that it lies below the next recorded one.
        """
        if not self.lifts_ties(model):
            return samples
        above = ~model.on_threshold(samples)
        smallest = np.where(above, samples, np.inf).min(axis=-1, keepdims=True)
        return np.where(above, samples, smallest / 2)


class DirectEstimator(Estimator):
    """A method that needs no starting point, so that a sample and a resample are fitted alike."""

    @abstractmethod
    def solve(self, model: Model, samples: Floats) -> Floats:
        """The parameters of each ascending row, not finite where there are none."""

    def estimate(self, model: Model, sample: Floats) -> Floats:
        parameters: Floats = self.solve(model, sample[None])[0]
        if not np.isfinite(parameters).all():
            raise NotEnoughData(
                f"no solution: no {model.distribution.name} distribution matches these values by "
                f"{self.name}; use another distribution or another method"
            )
        return parameters

    def estimate_rows(self, model: Model, samples: Floats, drawn_from: Floats) -> Floats:
        parameters = self.solve(model, np.sort(samples, axis=1))
        return np.where(np.isfinite(parameters).all(axis=1, keepdims=True), parameters, np.nan)
