"""One period's sea states, observed and modelled, and the rows that describe them."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from wavedb.analytics.shared.arrays import finite
from wavedb.analytics.shared.quantities import BREAKING_RATIO
from wavedb.analytics.stats.family import Floats
from wavedb.analytics.stats.sea_states import (
    HeightModel,
    Observed,
    RatioModel,
    exponential_model,
    spread_exceedances,
)
from wavedb.tables import Row

_TOP_SHARE = 0.01
_RAREST_DRAWN_H = 1


@dataclass(frozen=True)
class Climate:
    """Lengths are all in one unit. What is unknown is None, and so is all that follows from it."""

    period: str
    period_h: float
    depth: float | None
    mean: float | None = None
    std: float | None = None
    model: RatioModel | None = None
    source: str | None = None
    correlation: float | None = None
    heights: Observed | None = None
    ratios: Observed | None = None
    observed_h: float | None = None
    coverage_pct: float | None = None
    reason: str | None = None
    #: The mean of each month that the model mixes, and its share of the observed time.
    months: tuple[Floats, Floats] | None = None

    def height_rows(self, hours: Sequence[float]) -> list[Row]:
        """The heights equalled or exceeded for so many hours of the period."""
        shares = np.array(hours) / self.period_h
        curves = {
            name: model.value_at(shares).tolist() if model else [None] * len(hours)
            for name, model in self._models.items()
        }
        return [
            self._height_row(time, {name: curve[place] for name, curve in curves.items()})
            for place, time in enumerate(hours)
        ]

    def _height_row(self, hours: float, heights: dict[str, float | None]) -> Row:
        share = hours / self.period_h
        height = heights["model"]
        return {
            "hours": hours,
            "exceedance_pct": 100 * share,
            "observed_height": self.heights and finite(self.heights.value_at(share)),
            **{f"{name}_height": value for name, value in heights.items()},
            "observed_ratio": self.ratios and finite(self.ratios.value_at(share)),
            "model_ratio": self.model and finite(self.model.value_at(share)),
            **self._depth_check(height),
        }

    def hours_row(self, height: float) -> Row:
        """The hours of the period at or above this height."""
        shares = {"observed": finite(self.heights.exceedance_of(height)) if self.heights else None}
        for name, model in self._models.items():
            shares[name] = finite(model.exceedance_of(height)) if model else None
        hours = {
            f"{name}_h": None if share is None else share * self.period_h
            for name, share in shares.items()
        }
        return {"height": height, **hours, **self._depth_check(height)}

    def curve_rows(self) -> list[Row]:
        rarest = _RAREST_DRAWN_H / self.period_h
        if self.heights:
            rarest = min(rarest, self.heights.rarest)
        return self.height_rows((spread_exceedances(rarest) * self.period_h).tolist())

    def parameter_row(self) -> Row:
        return {
            "mean": self.mean,
            "std": self.std,
            "h_min": self.model and self.model.h_min,
            "scale": self.model and self.model.scale,
            "shape": self.model and self.model.shape,
            "correlation": self.correlation,
            "shortfall_pct": self.shortfall_pct(),
            "source": self.source,
            "period_h": self.period_h,
            "observed_h": self.observed_h,
            "depth": self.depth,
            "months_mixed": len(self.months[0]) if self.months else None,
        }

    def shortfall_pct(self) -> float | None:
        """The most that the model's height is below the observed in the top 1 percent of time."""
        model = self._models["model"]
        if not (self.heights and model) or self.heights.rarest > _TOP_SHARE:
            return None
        shares = spread_exceedances(self.heights.rarest, _TOP_SHARE)
        observed = self.heights.value_at(shares)
        modelled = model.value_at(shares)
        return float(
            100 * np.max((observed - modelled) / np.maximum(observed, modelled), initial=0)
        )

    @property
    def _models(self) -> dict[str, HeightModel | None]:
        two = exponential_model(self.std / self.mean) if self.std and self.mean else None
        ratios = {"model": self.model, "exponential2": two, "exponential1": exponential_model()}
        models = {
            name: HeightModel.of_mean(model, self.mean) if model and self.mean else None
            for name, model in ratios.items()
        }
        if self.model and self.months:
            models["model"] = HeightModel(self.model, *self.months)
        return models

    def _depth_check(self, height: float | None) -> Row:
        if not (self.depth and height):
            return {"depth_over_height": None, "depth_limited": None}
        return {
            "depth_over_height": self.depth / height,
            "depth_limited": height >= BREAKING_RATIO * self.depth,
        }
