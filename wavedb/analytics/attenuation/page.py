"""The page and warnings of `attenuation`."""

import numpy as np

from wavedb.analytics.attenuation.calculation import STEP_SUMMARY, TERMS, Relation
from wavedb.analytics.attenuation.options import AttenuationOptions
from wavedb.analytics.shared.arrays import floats
from wavedb.analytics.shared.cautions import flag_warnings
from wavedb.analytics.stats.paired_line import BLOCK_H, SHORT_RECORD_BLOCKS, PairedLine
from wavedb.command.result import Result
from wavedb.command.selection import Selection
from wavedb.store import Store
from wavedb.tables import Row, Section, Table
from wavedb.wording import counted, minute

_LIMITS = ("lower", "upper", "lower_serial", "upper_serial")
_WEAK_R2 = 0.5


def present(store: Store, found: Relation, asked: AttenuationOptions) -> Result:
    tables, show, (fit,) = found.tables, asked.show, found.tables["fit"]
    page = [_heading(found.stations, asked, fit)]
    page += _fit_page(fit, tables) if show == "fit" else [Section(table=tables[show].filled())]
    warnings = _cautions(found.line, found.span_h)
    for station, side in zip(found.stations, ("outer", "inner"), strict=True):
        high = float(np.quantile(floats(tables["pairs"], f"{side}_hs_m"), 0.99))
        warnings += [
            f"{station.station_id}: {text}" for text in flag_warnings(store, station, high)
        ]
    return Result(tables, show, page, warnings)


def _cautions(line: PairedLine, span_h: float) -> list[str]:
    warnings = []
    if not line.serial:
        warnings.append(
            "the pairs come from too few separate spells for serial limits, and the classical "
            "ones are too narrow if the pairs are neighbours in time; use a longer record"
        )
    elif span_h < BLOCK_H * SHORT_RECORD_BLOCKS:
        warnings.append(
            f"the pairs span only {span_h / 24:.1f} days, so even the serial limits may be too "
            f"narrow; use {BLOCK_H * SHORT_RECORD_BLOCKS // 24} days or more"
        )
    if line.regression.r <= 0:
        warnings.append("the inner height does not rise with the outer; the slope is no factor")
    elif line.regression.r_squared < _WEAK_R2:
        warnings.append(
            f"the line explains only {line.regression.r_squared:.0%} of the inner variance; try "
            "--min-tp, --min-hs or --directions to keep the waves that reach both stations"
        )
    return warnings


def _heading(stations: list[Selection], rule: AttenuationOptions, fit: Row) -> Section:
    lines = [
        f"{counted(fit['n'], 'pair')} within {rule.tolerance:g} minutes, "
        f"{minute(fit['first_utc'])} to {minute(fit['last_utc'])}.",
        f"Outer heights run from {fit['outer_hs_min_m']:.2f} to {fit['outer_hs_max_m']:.2f} m."
        + (f" Limits on the outer record: {rule.limits_text}." if rule.limits_text else ""),
    ]
    return Section(f"{stations[1].title} (inner) against {stations[0].title} (outer)", lines)


def _fit_page(fit: Row, tables: dict[str, Table]) -> list[Section]:
    terms = Table.of(
        {"term": label, "estimate": fit[term]} | {end: fit[f"{term}_{end}"] for end in _LIMITS}
        for term, label in TERMS.items()
    )
    notes = ["The ratio is the slope of a line through the origin."]
    if fit["n_effective"] is not None:
        notes.append(
            "Use the serial limits, which allow for dependence between neighbouring records: "
            f"these pairs fix the slope as well as {fit['n_effective']:,.0f} independent ones."
        )
    agreement = (
        f"Bias {fit['bias_m']:+.3f} m, RMSE {fit['rmse_m']:.3f} m, "
        f"scatter index {fit['scatter_index']:.3f}."
    )
    return [
        Section(
            f"Inner Hs = intercept + slope × outer Hs, with {100 * fit['confidence']:g}% limits",
            table=terms.filled(),
            notes=notes,
            decimals=dict.fromkeys(("estimate", *_LIMITS), 3),
        ),
        Section(f"Agreement, with {fit['outer_station']} as the truth", [agreement]),
        Section("Analysis of variance", table=tables["anova"], headings={"df": "df", "f": "F"}),
        Section(
            "Stepwise regression on the outer height H and peak period T",
            table=tables["stepwise"].select(*STEP_SUMMARY),
            notes=["F and p take the pairs as independent. Coefficients: --show stepwise."],
            headings={"r2": "r²", "f_to_enter": "F to enter"},
            decimals={"r2": 3, "standard_error_m": 3},
        ),
    ]
