"""The fitting methods by name. To add one, subclass `Estimator` and list it here."""

from wavedb.analytics.stats.bayes import Bayes
from wavedb.analytics.stats.estimator import Estimator
from wavedb.analytics.stats.goda import Goda
from wavedb.analytics.stats.least_squares import LeastSquares
from wavedb.analytics.stats.likelihood import MaximumLikelihood
from wavedb.analytics.stats.moments import LMoments, OrdinaryMoments

METHODS: dict[str, Estimator] = {
    method.name: method
    for method in (
        Bayes(),
        MaximumLikelihood(),
        LMoments(),
        OrdinaryMoments(),
        LeastSquares(),
        Goda(),
    )
}
