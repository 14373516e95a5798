import math
import subprocess
import sys

import duckdb
import numpy as np
import pytest
from scipy import stats as oracle

from wavedb.analytics import stats
from wavedb.analytics.udfs import register

PEAKS = (6 + np.random.default_rng(3).exponential(1.2, 80)).round(2).tolist()
GPD = "fit(list(hs), 'gpd', method := 'mle', threshold := 6.0)"


@pytest.fixture
def connection():
    with duckdb.connect() as connection:
        register(connection)
        connection.execute("create table peaks as select unnest(?) as hs", [PEAKS])
        yield connection


def value(connection, expression, source="peaks"):
    return connection.execute(f"select {expression} from {source}").fetchone()[0]


def test_fit_and_levels_agree_with_scipy(connection):
    shape, _, scale = oracle.genpareto.fit(PEAKS, floc=6)
    expected = oracle.genpareto(shape, 6, scale)
    fit = value(connection, GPD)
    assert (fit["status"], fit["n"], fit["location"]) == ("ok", 80, 6)
    assert (fit["scale"], fit["shape"]) == pytest.approx((scale, shape), abs=2e-4)
    level = value(connection, f"return_level({GPD}, 100, 6.29)")
    assert level == pytest.approx(expected.isf(1 / 629), rel=1e-3)
    assert value(connection, f"return_period({GPD}, {level}, 6.29)") == pytest.approx(100)


@pytest.mark.parametrize("interval", ["profile", "bootstrap", "delta"])
def test_interval_options_reach_the_statistics(connection, interval):
    options = {"confidence": 0.9, "resamples": 200, "seed": 4, "observed_years": 20}
    named = ", ".join(f"{name} := {setting}" for name, setting in options.items())
    row = value(connection, f"return_interval({GPD}, 50, 4, interval := '{interval}', {named})")
    fit = stats.fit(PEAKS, "gpd", threshold=6)
    expected = stats.return_interval(PEAKS, fit, 50, 4, interval=interval, **options)
    assert (row["lower"], row["upper"]) == (expected.lower[0], expected.upper[0])
    assert row["level"] == stats.return_level(fit, 50, 4)


def test_order_and_nulls_in_the_list_change_nothing(connection):
    query = "return_interval(fit({}, 'gev'), 100, 1, interval := 'bootstrap', resamples := 50)"
    assert value(connection, query.format("list(hs order by hs desc) || [null]")) == value(
        connection, query.format("list(hs)")
    )


def test_unfittable_groups_give_a_reason_and_the_others_return(connection):
    rows = connection.execute(
        """
        with samples(name, hs) as (
            values ('null', null), ('empty', []), ('nulls', [null]), ('flat', [7, 7, 7, 7])
            union all select 'good', list(hs) from peaks
        ),
        fits as (select name, fit(hs, 'gpd', threshold := list_min(hs)) as f from samples)
        select name, f.status, f.scale, return_level(f, 10, 2), return_interval(f, 10, 2).upper
        from fits order by name = 'good'
        """
    ).fetchall()
    *bad, good = rows
    assert good[1] == "ok"
    assert 6 < good[3] < good[4]
    for name, status, *numbers in bad:
        assert ("equal" if name == "flat" else "too few") in status
        assert numbers == [None, None, None]


def test_what_is_undefined_is_null(connection):
    assert value(connection, "fit(list(hs), 'gumbel').shape") is None
    assert value(connection, "fit(list(hs), 'gumbel').upper_bound") == math.inf
    assert value(connection, f"return_level({GPD}, 0.1, 2)") is None
    assert value(connection, f"return_level({GPD}, null, 2)") is None
    assert value(connection, "return_period(null, 8, 2)") is None


@pytest.mark.parametrize(
    ("expression", "message"),
    [
        ("fit(list(hs), 'gumble')", "unknown distribution 'gumble'; choose one of gumbel"),
        ("fit([], 'gumble')", "unknown distribution 'gumble'"),
        ("fit(list(hs), 'gpd').scale", "give the threshold"),
        ("return_level(fit(list(hs), 'gev', method := 'x'), 10, 1)", "unknown method 'x'"),
        (f"return_interval({GPD}, 10, 1, confidence := 95)", "between 0 and 1"),
        (f"return_interval({GPD}, 10, 1, seed := null)", "cannot be NULL"),
    ],
)
def test_a_bad_option_is_one_line(connection, expression, message):
    with pytest.raises(duckdb.InvalidInputException, match=message) as raised:
        value(connection, expression)
    assert "\n" not in str(raised.value)


def test_connections_to_a_read_only_file_outlive_each_other(tmp_path):
    path = tmp_path / "waves.duckdb"
    with duckdb.connect(path) as writer:
        register(writer)
        writer.execute("create table peaks as select unnest(?) as hs", [PEAKS])
    first, second = (duckdb.connect(path, read_only=True) for _ in range(2))
    with pytest.raises(duckdb.CatalogException):
        value(first, GPD)  # nothing was stored
    for connection in (first, first, second, second.cursor()):
        register(connection)
    first.close()
    del first, connection
    assert value(second, GPD)["n"] == 80
    second.close()


def test_fitting_imports_neither_scipy_nor_pandas():
    script = """
import sys, duckdb
from wavedb.analytics.udfs import register
connection = duckdb.connect()
register(connection)
for kind in ("profile", "bootstrap", "delta"):
    connection.execute(
        f"select return_interval(fit([1, 2, 3, 5, 9], 'gumbel'), 10, 1, interval := '{kind}')"
    ).fetchall()
print(sorted({"scipy", "pandas", "pyarrow"} & set(sys.modules)))
"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "[]"


def test_registering_again_after_a_rollback_works():
    with duckdb.connect() as connection:
        connection.begin()
        register(connection)
        connection.rollback()
        register(connection)
        assert value(connection, "fit(list(range), 'gumbel').n", "range(9)") == 9


def test_goda_in_sql_has_his_statistics_and_his_interval(connection):
    call = "fit(list(hs), 'weibull', method := 'goda', shape := 1.4, total_events := 100)"
    expected = stats.fit(PEAKS, "weibull", "goda", shape=1.4, total_events=100)
    assert value(connection, f"{call}.statistics.mir_ratio") == expected.statistics["mir_ratio"]
    assert value(connection, f"{call}.n_parameters") == 2
    his = stats.return_interval(PEAKS, expected, 100, 5, interval="delta")
    assert value(connection, f"return_interval({call}, 100, 5).upper") == his.upper[0]


@pytest.mark.parametrize(("distribution", "method"), stats.combinations())
def test_every_statistic_reaches_sql(connection, distribution, method):
    row = value(connection, f"fit(list(hs), '{distribution}', '{method}', 6)")
    found = {name: number for name, number in row["statistics"].items() if number is not None}
    assert found == stats.fit(PEAKS, distribution, method, threshold=6).statistics


def test_the_largest_of_each_year_are_fitted_from_a_list_of_lists(connection):
    years = [PEAKS[first : first + 3] for first in range(0, 80, 3)]
    call = f"fit_largest({years} || [null, [null]], 'gumbel')"
    expected = stats.return_interval(years, stats.fit(years, "gumbel"), 50, 1)
    assert value(connection, f"return_interval({call}, 50, 1).upper", "range(1)") == expected.upper
    assert "too few" in value(connection, "fit_largest(null, 'gumbel').status", "range(1)")
