"""The page and warnings of `calibrate`."""

from wavedb.analytics.calibrate.calculation import Calibrated
from wavedb.analytics.calibrate.mapping import ALL, FEWEST_IN_A_SECTOR
from wavedb.command.result import Result
from wavedb.tables import Section, Table
from wavedb.wording import counted, hours_text, some_of

_LEAST_CORRELATION, _MOST_TAIL_ERROR, _MOST_STORM_ERROR = 0.8, 0.1, 0.07


def present(found: Calibrated, show: str) -> Result:
    tables, pairs = found.tables, found.tables["pairs"]
    averaged = f", as means over {hours_text(found.sea_state_h)}" if found.sea_state_h else ""
    lines = [
        f"{counted(len(pairs), 'pair')} with {found.buoy.station_id}{averaged}; "
        f"correlation {found.correlation:.3f}",
        f"Fitted to {_span(pairs.where(is_fitted=True))} and tested on "
        f"{_span(pairs.where(is_fitted=False))}",
    ]
    errors = tables["validation"].select("stage", "n", "bias_m", "rmse_m", "scatter_index")
    decimals = dict.fromkeys(("bias_m", "rmse_m", "scatter_index"), 3)
    note = "Bias is the hindcast less the buoy. The scatter index is RMSE over the buoy's mean."
    fitted = "only the years asked for" if found.final is found.trial else "all the pairs"
    sections = {
        "validation": Section("", (), errors, [note], decimals=decimals),
        "quantiles": Section(
            "Quantiles of the tested pairs", (), tables["quantiles"], decimals={"percentile": 1}
        ),
        "lines": Section(
            "Calibrated Hs = intercept + slope × hindcast Hs",
            table=tables["lines"].filled(),
            notes=[f"The final line is fitted to {fitted}. Lowest and highest are the hindcast's."],
            headings={"group_name": "Sector"},
            decimals={"slope": 4, "intercept_m": 4, "storm_slope": 4},
        ),
    }
    shown = (
        list(sections.values())
        if show == "validation"
        else [sections.get(show) or Section(table=pairs)]
    )
    page = [Section(found.hindcast.title, lines), *shown]
    return Result(tables, show, page, _warnings(found), selection=found.hindcast)


def _span(pairs: Table) -> str:
    times = pairs.column("time_utc")
    return f"{times[0]:%Y-%m-%d} to {times[-1]:%Y-%m-%d}"


def _warnings(found: Calibrated) -> list[str]:
    warnings = found.hindcast.cautions + found.buoy.cautions
    if found.correlation < _LEAST_CORRELATION:
        warnings.append(
            f"the correlation is only {found.correlation:.2f}, so the two may not be of one sea; "
            "check their places, units and time zones"
        )
    if abs(found.storm_error) > _MOST_STORM_ERROR:
        warnings.append(
            f"the highest calibrated heights are {abs(found.storm_error):.0%} "
            f"{'above' if found.storm_error > 0 else 'below'} the buoy's, and so may "
            "design waves be"
        )
    if found.beyond[0]:
        count, height, limit = found.beyond
        warnings.append(
            f"{counted(count, 'hindcast height')} beyond the fitted range (as {height:.2f} m, "
            f"where it ends at {limit:.2f} m); the line is carried on, and design waves "
            "rest on that"
        )
    before, after = found.tables["validation"]
    if abs(error := after["p99_m"] / after["buoy_p99_m"] - 1) > _MOST_TAIL_ERROR:
        warnings.append(
            f"in the test, the calibrated 99th percentile is {abs(error):.0%} too "
            f"{'high' if error > 0 else 'low'}"
        )
    if after["rmse_m"] > 1.1 * before["rmse_m"] and abs(after["bias_m"]) > abs(before["bias_m"]):
        warnings.append("in the test, calibration made both bias and RMSE worse")
    if found.span_years < 1:
        warnings.append("the pairs span under a year, so other seasons may need another line")
    if few := [name for name in found.final.sectors if name not in found.final.lines]:
        warnings.append(
            f"{some_of(few, 12)}: under {FEWEST_IN_A_SECTOR} pairs, so the line of `{ALL}` is used"
        )
    return warnings
