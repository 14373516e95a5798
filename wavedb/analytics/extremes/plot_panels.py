"""The panels of `extremes`. Each draws the tables of one group, or says why it cannot."""

from collections.abc import Mapping

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from wavedb.errors import NotEnoughData
from wavedb.output.figures import marks
from wavedb.output.figures.marks import GUIDE, OPEN_POINTS, PERIOD, known, values
from wavedb.output.figures.style import BLUE, GREY, INK, SKY, VERMILION
from wavedb.tables import Table
from wavedb.variables import BY_COLUMN, column_named

Tables = Mapping[str, Table]


def quantity(tables: Tables) -> str:
    fit = next(iter(tables["fit"]))
    name = BY_COLUMN[column_named(fit["variable"])].long_name
    return f"{'Hs' if fit['variable'] == 'waves' else name} ({fit['unit']})"


def _capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def _rows(tables: Tables, name: str, otherwise: str) -> Table:
    """The table, if it has rows. A fit that failed is the deeper reason for none."""
    if not tables[name]:
        (status,) = tables["fit"].column("status")
        raise NotEnoughData(otherwise if status == "ok" else f"no fit: {status}")
    return tables[name]


def _ranked(tables: Tables) -> Table:
    """The events that have a plotting position."""
    sample = _rows(tables, "sample", "no events")
    return Table.of((row for row in sample if row["exceedance"] is not None), sample.columns)


def levels(axes: Axes, tables: Tables) -> None:
    """`curve` holds the levels at many periods."""
    sample, curve, asked = _ranked(tables), tables["curve"], tables["levels"]
    periods = values(curve, "return_period_yr")
    axes.plot(periods, values(curve, "level"), color=BLUE, label="Fitted level")
    marks.limits(
        axes, periods, values(curve, "lower"), values(curve, "upper"), marks.interval_name(curve)
    )
    observed = values(sample, "return_period_yr"), values(sample, "peak")
    axes.plot(*observed, **OPEN_POINTS, label="Observed")
    tabulated = values(asked, "return_period_yr"), values(asked, "level")
    axes.plot(*tabulated, "D", color=VERMILION, label="Levels in the table")
    trusted = 2 * values(tables["fit"], "observed_years")[0]
    if trusted < periods.max():
        axes.axvline(trusted, **GUIDE, label="Twice the record")
    axes.set(xlabel=PERIOD, ylabel=_capital(quantity(tables)))


def probabilities(axes: Axes, tables: Tables) -> None:
    sample = _ranked(tables)
    shares = (1 - values(sample, name) for name in ("exceedance", "model_exceedance"))
    axes.plot(*shares, **OPEN_POINTS, label="Observed")
    axes.plot([0, 1], [0, 1], color=BLUE, linewidth=1, label="Perfect fit")
    axes.set(xlabel="Observed probability of non-exceedance", ylabel="Fitted probability")


def quantiles(axes: Axes, tables: Tables) -> None:
    sample = _ranked(tables)
    model, peaks = values(sample, "model"), values(sample, "peak")
    axes.plot(model, peaks, **OPEN_POINTS, label="Observed")
    both = known([model, peaks])
    ends = [both.min(), both.max()]
    axes.plot(ends, ends, color=BLUE, linewidth=1, label="Perfect fit")
    axes.set(xlabel=f"Fitted {quantity(tables)}", ylabel=f"Observed {quantity(tables)}")


def models(axes: Axes, tables: Tables) -> None:
    rows = list(_rows(tables, "compare", "no model can be fitted"))
    for row in rows:
        row["distribution"] += " by bayes" * (row["method"] == "bayes")
    names = [row["distribution"] for row in rows]
    for place, row in enumerate(rows):
        if names.count(row["distribution"]) > 1 and row["shape"] is not None:
            row["distribution"] += f", shape {row['shape']:.3g}"
        if row["level"] is None:
            across = axes.get_yaxis_transform()
            axes.text(0.02, place, "no level", va="center", fontsize=8.5, transform=across)
            continue
        verdict, mark, colour = "Not rejected", "o", BLUE
        if row["is_rejected"]:
            verdict, mark, colour = "Rejected", "X", VERMILION
        elif row["p_value"] is None and row["method"] != "goda":
            verdict, mark, colour = "Not tested", "s", GREY
        axes.plot(row["level"], place, mark, color=colour, markersize=7, label=verdict)
        axes.annotate(
            f"{row['level']:.2f}", (row["level"], place), (7, -3), textcoords="offset points"
        )
    if peaks := tables["sample"].column("peak"):
        axes.axvline(max(peaks), **GUIDE, label="Highest observed")
    axes.set_yticks(range(len(rows)), [row["distribution"] for row in rows])
    axes.set_ylim(len(rows) - 0.5, -0.5)
    axes.margins(x=0.25)
    axes.set_xlabel(f"{rows[0]['return_period_yr']:g}-year {quantity(tables)}")


def counts(axes: Axes, tables: Tables) -> None:
    table = _rows(tables, "counts", "yearly counts need storm peaks with their dates")
    years = values(table, "year")
    axes.bar(years, values(table, "n"), color=SKY, label="Observed")
    label = "Expected in the time observed"
    axes.plot(years, values(table, "expected"), "D", color=INK, label=label)
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_locator(MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10]))
    axes.xaxis.set_major_formatter("{x:.0f}")
    axes.set(xlabel="Year", ylabel="Storms (count)")


def poisson(axes: Axes, tables: Tables) -> None:
    table = _rows(tables, "poisson", "Poisson's law is checked on five years of dated storms")
    places = range(len(table))
    axes.bar(places, values(table, "observed"), color=SKY, label="Observed")
    axes.plot(places, values(table, "expected"), "D", color=INK, label="Poisson's law")
    cells = ["–".join(dict.fromkeys(cell.split("-"))) for cell in table.column("storms")]
    axes.set_xticks(places, cells)
    axes.yaxis.set_major_locator(MaxNLocator("auto", integer=True))
    axes.set(xlabel="Storms in a year", ylabel="Years (count)")


def peak_periods(axes: Axes, tables: Tables) -> None:
    table = _rows(tables, "periods", "the events have no peak periods")
    periods, heights, numbers = (values(table, name) for name in ("tp_from_s", "hs_from_m", "n"))
    tp, hs = (np.arange(low.min(), low.max() + 2) for low in (periods, heights))
    cells = np.full((len(hs) - 1, len(tp) - 1), np.nan)
    cells[(heights - hs[0]).astype(int), (periods - tp[0]).astype(int)] = numbers
    axes.pcolormesh(tp, hs, cells, vmin=0, edgecolors="white", linewidth=0.5)
    for period, height, number in zip(periods, heights, numbers, strict=True):
        colour = INK if number > 0.6 * numbers.max() else "white"
        axes.text(period + 0.5, height + 0.5, f"{number:g}", ha="center", va="center", color=colour)
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_locator(MaxNLocator("auto", integer=True))
    axes.grid(False)
    axes.set(xlabel="Tp at the peak (s)", ylabel="Peak Hs (m)")


def left_out(axes: Axes, tables: Tables) -> None:
    table = _rows(tables, "left-out", "no year or month was left out")
    coverage, peaks = values(table, "coverage_pct"), values(table, "peak")
    axes.plot(coverage, peaks, "o", color=BLUE, label="Left out")
    for place in np.argsort(-peaks)[: min(8, len(known(peaks)))]:
        name, spot = table.column("period")[place], (coverage[place], peaks[place])
        axes.annotate(name, spot, (4, 3), textcoords="offset points", fontsize=8.5)
    if fitted := tables["sample"].column("peak"):
        axes.axhline(max(fitted), **GUIDE, label="Highest fitted")
    axes.margins(0.1)
    axes.set(xlabel="Coverage (%)", ylabel=f"Highest {quantity(tables)}")
