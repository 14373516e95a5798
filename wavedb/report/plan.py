"""The studies of a report, in the order in which they are read."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from wavedb.analytics.distribution import distribution
from wavedb.analytics.durations import durations
from wavedb.analytics.extremes import extremes
from wavedb.analytics.extremes.options import Peaks
from wavedb.analytics.histogram import histogram
from wavedb.analytics.idf import idf
from wavedb.analytics.monthly_extremes import monthly_extremes
from wavedb.analytics.rose import rose
from wavedb.analytics.scatter import scatter
from wavedb.analytics.series import series
from wavedb.analytics.storms import storms
from wavedb.analytics.summarize import summarize
from wavedb.analytics.thresholds import thresholds
from wavedb.analytics.wind_extremes import wind_extremes
from wavedb.analytics.windows import windows
from wavedb.command.definition import Command
from wavedb.command.selection import Selection

DESIGN, COMPARISON, STORMS, WIND = "return-levels", "comparison", "storms", "wind-levels"
_PART_BLOCKS = {"part_blocks": True}


@dataclass(frozen=True)
class Study:
    """A command with its options. `key` is its anchor in the page.

    `figures` has a caption for each `--show` that is drawn; None stands for the study's own.
    """

    key: str
    title: str
    purpose: str
    command: Command[...]
    options: Mapping[str, Any] = field(default_factory=dict)
    figures: Mapping[str | None, str] = field(default_factory=dict)


def studies(selection: Selection, design: Mapping[str, Any]) -> list[Study]:
    """`design` has the user's options for the return levels."""
    main_variable = "waves" if selection.station["n_waves"] else "wind"
    return [*_climate(main_variable), *_extremes(design), *_persistence()]


def _climate(variable: str) -> list[Study]:
    return [
        Study(
            "climate",
            "Wave climate",
            "The sea through the year, with all years pooled and each record weighted by its time.",
            summarize,
            figures={None: "Wave climate by calendar month"},
        ),
        Study(
            "wind",
            "Wind climate",
            "The wind through the year.",
            summarize,
            {"variable": "wind"},
            {None: "Wind climate by calendar month"},
        ),
        Study(
            "coverage",
            "Coverage",
            "When the station measured. An outage may have hidden a storm.",
            summarize,
            {"show": "coverage", "variable": variable},
            {None: "The share of each month that was observed"},
        ),
        Study(
            "histogram",
            "Wave heights",
            "How much of the time the sea is at each height, or above it.",
            histogram,
            figures={None: "Histogram and exceedance of wave height"},
        ),
        Study("wave-rose", "Wave rose", "Where waves come from.", rose, {}, {None: "Wave rose"}),
        Study(
            "wind-rose",
            "Wind rose",
            "Where the wind blows from.",
            rose,
            {"variable": "wind"},
            {None: "Wind rose"},
        ),
        Study(
            "scatter",
            "Height and period",
            "How much of the time each height comes with each peak period.",
            scatter,
            {"hs_width": 1, "period_width": 2},
            {None: "Scatter of wave height against peak period"},
        ),
        Study(
            "spectrum",
            "Spectrum",
            "How energy was spread over frequency in the highest sea that has a spectrum.",
            series,
            {"spectrum": "highest"},
            {None: "The highest spectrum"},
        ),
    ]


def _extremes(design: Mapping[str, Any]) -> list[Study]:
    seeded = {name: value for name, value in design.items() if name == "seed"}
    return [
        Study(
            STORMS,
            "Storms",
            "The highest seas on record. Peaks close in time count as one storm.",
            storms,
            # As for the return levels, so that a storm with two peaks is not ranked twice.
            {"max_gap": Peaks.max_gap},
            {None: "The storms in the record"},
        ),
        Study(
            DESIGN,
            "Return levels",
            "The significant wave height exceeded once in so many years, on average.",
            extremes,
            design,
            {
                None: "Return levels with their interval and the observed peaks",
                "sample": "Probability and quantile plots; a good fit follows the diagonal",
            },
        ),
        Study(
            COMPARISON,
            "Choice of distribution",
            "The same storm peaks under other models. The spread is not part of any one interval.",
            extremes,
            {**design, "show": "compare"},
            {None: "The models side by side"},
        ),
        Study(
            "thresholds",
            "Choice of threshold",
            "How far the result depends on the height above which storms are counted.",
            thresholds,
            seeded,
            {None: "Stability of the fit against the threshold"},
        ),
        Study(
            "monthly-extremes",
            "Monthly extremes",
            "Heights to plan for in each calendar month.",
            monthly_extremes,
            _PART_BLOCKS,
            figures={None: "Extreme heights by calendar month"},
        ),
        Study(
            WIND,
            "Wind return levels",
            "The wind speed exceeded once in so many years, on average.",
            extremes,
            {"variable": "wind", **seeded},
            {None: "Return levels of the wind, with their interval and the observed peaks"},
        ),
        Study(
            "wind-extremes",
            "Wind extremes",
            "The wind speed exceeded once in so many years, by the time over which it is averaged.",
            wind_extremes,
            _PART_BLOCKS,
            figures={None: "Extreme wind speed against duration"},
        ),
    ]


def _persistence() -> list[Study]:
    return [
        Study(
            "distribution",
            "Hours above a height",
            "The distribution of all sea states, observed and modelled.",
            distribution,
            figures={None: "Exceedance of wave height"},
        ),
        Study(
            "durations",
            "Storm durations",
            "How long storms last. The peak levels here are for comparison, and not for design.",
            durations,
            figures={None: "Storm duration against peak height"},
        ),
        Study(
            "idf",
            "Intensity, duration and frequency",
            "The height that the sea stays above for a given time, once in so many years.",
            idf,
            _PART_BLOCKS,
            figures={
                None: "Intensity-duration-frequency curves",
                "parameters": "The fitted parameters against duration",
            },
        ),
        Study(
            "windows",
            "Weather windows",
            "Workability for an example job. Run the command with the limits of your own vessel.",
            windows,
            {"max_hs": 1.5, "duration": 24},
            {None: "Workability and waiting time by month"},
        ),
    ]
