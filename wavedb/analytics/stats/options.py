"""Which distributions, methods and options go together."""

import math
from collections.abc import Collection

from wavedb.analytics.stats.distributions import DISTRIBUTIONS
from wavedb.analytics.stats.estimators import METHODS
from wavedb.analytics.stats.family import Origin
from wavedb.analytics.stats.samples import Evidence
from wavedb.errors import UsageError


def combinations() -> list[tuple[str, str]]:
    """Every (distribution, method) that can be fitted."""
    return [
        (distribution, name)
        for distribution in DISTRIBUTIONS
        for name, method in METHODS.items()
        if distribution not in method.refuses
    ]


def check_name(kind: str, name: str, known: Collection[str]) -> None:
    if name not in known:
        raise UsageError(f"unknown {kind} {name!r}; choose one of {', '.join(known)}")


def check_fit_options(
    distribution: str,
    method: str = "mle",
    *,
    threshold: float | None = None,
    shape: float | None = None,
    total_events: float | None = None,
    by_year: bool = False,
) -> None:
    """Raise UsageError for options that no sample could be fitted with.

    `by_year` says that the sample will be a table of each year's largest values.
    """
    check_name("distribution", distribution, DISTRIBUTIONS)
    check_name("method", method, METHODS)
    family, estimator = DISTRIBUTIONS[distribution], METHODS[method]
    if distribution in estimator.refuses:
        methods = ", ".join(name for fitted, name in combinations() if fitted == distribution)
        raise UsageError(f"{distribution} cannot be fitted by {method}; choose one of {methods}")
    if by_year and method != "mle":
        raise UsageError(
            f"{method} cannot fit several values of each year; use mle, or the annual maxima"
        )
    if family.origin is Origin.THRESHOLD:
        if by_year:
            raise UsageError(f"{distribution} does not describe annual maxima; use gev or gumbel")
        if threshold is None and not estimator.frees_location(family, shape is not None):
            raise UsageError(
                f"{distribution} describes values over a threshold; give the threshold, "
                "or use gev or gumbel for maxima"
            )
    if threshold is not None and not math.isfinite(threshold):
        raise UsageError(f"the threshold is {threshold}; give a finite number")
    if shape is not None:
        if not family.has_shape:
            raise UsageError(f"{distribution} takes no fixed shape; leave the shape out")
        estimator.check_shape(family, shape)
    if total_events is not None:
        if method != "goda":
            raise UsageError(f"{method} takes no total of events; leave it out, or use goda")
        if not 1 <= total_events < math.inf:
            raise UsageError(f"total_events is {total_events:g}; give the number of all storms")


def check_evidence(distribution: str, method: str, evidence: Evidence) -> None:
    is_of_storms = DISTRIBUTIONS[distribution].origin is Origin.THRESHOLD
    for name, entries in evidence._asdict().items():
        if entries is not None and name not in METHODS[method].uses:
            able = " or ".join(one.name for one in METHODS.values() if name in one.uses)
            raise UsageError(f"{method} cannot use {name}; leave them out, or use {able}")
        if entries is not None and is_of_storms == (name == "exposures"):
            raise UsageError(
                f"{name} go with {'block maxima' if is_of_storms else 'storm peaks'}, not with "
                f"{distribution}"
            )
