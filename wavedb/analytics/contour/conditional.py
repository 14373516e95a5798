"""IFORM on the conditional model of DNV-RP-C205, fitted as virocon fits it."""

from collections.abc import Callable

import numpy as np
from scipy import optimize, special

from wavedb.analytics import stats
from wavedb.analytics.stats.family import Floats
from wavedb.errors import NotEnoughData
from wavedb.tables import Row

_CLASS_M, _FEWEST_CLASSES, _POINTS = 0.5, 3, 180
Dependence = Callable[[Floats, float, float, float], Floats]


def _power(hs: Floats, a: float, b: float, c: float) -> Floats:
    return a + b * hs**c


def _exponential(hs: Floats, a: float, b: float, c: float) -> Floats:
    return a + b * np.exp(c * hs)


def outlines(points: Floats, is_wind: bool, chances: Floats) -> tuple[list[Floats], Row]:
    """A clockwise curve for each chance that one sea state lies beyond it, and the parameters."""
    other, heights = points[points[:, 0] > 0].T
    scale, shape, location = _weibull(heights, "weibull3") if is_wind else _by_moments(heights)
    numbers, counts = np.unique(heights // _CLASS_M, return_counts=True)
    numbers = numbers[counts >= (20 if is_wind else 50)]
    if len(numbers) < _FEWEST_CLASSES:
        raise NotEnoughData(
            f"DNV's model needs {_FEWEST_CLASSES} well-filled classes of {_CLASS_M:g} m in Hs; "
            "leave out --method"
        )
    classes = [other[heights // _CLASS_M == number] for number in numbers]
    if is_wind:
        forms = {"scale": _power, "shape": _power}
        given = [_weibull(own, "weibull")[:2] for own in classes]
    else:
        forms = {"mean": _power, "deviation": _exponential}
        given = [(np.log(own).mean(), np.log(own).std()) for own in classes]
    fitted = {
        name: _fit(form, (numbers + 0.5) * _CLASS_M, values)
        for (name, form), values in zip(forms.items(), np.transpose(given), strict=True)
    }
    angles, curves = np.linspace(0, 2 * np.pi, _POINTS, endpoint=False), []
    for radius in -special.ndtri(chances):
        hs = np.maximum(location + scale * _reduced(radius * np.cos(angles)) ** (1 / shape), 1e-3)
        first, second = (form(hs, *fitted[name]) for name, form in forms.items())
        score = radius * np.sin(angles)
        beside = (
            first * _reduced(score) ** (1 / second) if is_wind else np.exp(first + second * score)
        )
        curves.append(np.column_stack([beside, hs]))
    parameters = {"hs_scale": scale, "hs_shape": shape, "hs_location": location}
    for name, values in fitted.items():
        parameters |= {f"{name}_{letter}": v for letter, v in zip("abc", values, strict=True)}
    return curves, parameters


def _reduced(scores: Floats) -> Floats:
    return np.asarray(-special.log_ndtr(-scores))


def _weibull(values: Floats, distribution: str) -> tuple[float, float, float]:
    fit = stats.fit(values, distribution, "mle")
    if not fit.ok:
        raise NotEnoughData(f"DNV's model cannot be fitted ({fit.status}); leave out --method")
    return fit.scale, fit.shape, fit.location


def _by_moments(values: Floats) -> tuple[float, float, float]:
    """The Weibull distribution with the same mean, variance and skewness."""

    def moments(shape: float) -> tuple[float, float, float]:
        one, two, three = special.gamma(1 + np.array([1, 2, 3]) / shape)
        deviation = np.sqrt(two - one**2)
        return one, deviation, (three - 3 * one * two + 2 * one**3) / deviation**3

    skewness = np.mean(((values - values.mean()) / values.std()) ** 3)
    if not moments(50)[2] < skewness < moments(0.2)[2]:
        raise NotEnoughData("no Weibull distribution is as skewed as Hs; leave out --method")
    shape = optimize.brentq(lambda shape: moments(shape)[2] - skewness, 0.2, 50)
    mean, deviation, _ = moments(shape)
    scale = float(values.std() / deviation)
    return scale, shape, float(values.mean() - scale * mean)


def _fit(form: Dependence, centres: Floats, values: Floats) -> list[float]:
    def misses(abc: Floats) -> Floats:
        return form(centres, abc[0], abc[1], abc[2]) - values

    found = optimize.least_squares(misses, (1, 1, 1), bounds=((0, 0, -np.inf), np.inf))
    return [float(value) for value in found.x]
