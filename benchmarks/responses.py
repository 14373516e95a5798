"""Scores a contour by the responses that it exists to give: Hs, and those of seven oscillators."""

import csv

import numpy as np

NATURAL_PERIODS, DAMPING, TP_OVER_TZ = (4, 6, 8, 10, 12, 15, 20), 0.1, 1.408
_HZ, _TZ = np.linspace(0.01, 1.5, 1500), np.linspace(1, 30, 400)


def _gains():
    """The significant response to a Pierson-Moskowitz sea of 1 m, by oscillator and Tz."""
    spectra = _HZ**-5 * np.exp(-1.25 * (TP_OVER_TZ * _TZ[:, None] * _HZ) ** -4)
    tuning = np.outer(_HZ, NATURAL_PERIODS)
    transfer = 1 / ((1 - tuning**2) ** 2 + (2 * DAMPING * tuning) ** 2)
    return np.sqrt(spectra @ transfer / spectra.sum(axis=1, keepdims=True)).T


def responses(hs, tz):
    """A row for each response."""
    return np.array([hs, *(hs * np.interp(tz, _TZ, gain) for gain in _gains())])


def errors(hs, tz, levels):
    """Of the largest responses on a contour, in percent."""
    return 100 * (responses(np.asarray(hs), np.asarray(tz)).max(axis=1) / levels - 1)


def rms(values):
    return float(np.sqrt(np.mean(np.square(values))))


def reference_levels(folder):
    """By record and return period, from all the years of the benchmark's buoys."""
    with (folder / "reference" / "contour_responses.csv").open() as stream:
        rows = list(csv.DictReader(stream))
    return {
        (name, period): [float(r[f"level_{period}yr_m"]) for r in rows if r["dataset"] == name]
        for name in "AB"
        for period in (1, 20)
    }
