-- The fitting functions as users call them. Python UDFs have no named or default arguments, so
-- each gets a macro. All are temporary: nothing stored in a warehouse may need Python.
-- `register` swaps the prefix of the UDFs' names for one that is the connection's own.

-- A bad option comes back as text, because an exception in a UDF would print its traceback.
-- The lambda names the outcome, so that it is computed once.
create or replace temp macro wavedb_result_or_error(outcome) as
    list_transform(
        [outcome],
        lambda o: case when o.problem is null then o.result else error(o.problem) end
    )[1];

-- The last four are lists with an entry for each value.
create or replace temp macro fit(
    "values", distribution, method := 'mle', threshold := null, shape := null, total_events := null,
    months := null, censored := null, weights := null, exposures := null
) as wavedb_result_or_error(
    wavedb_udf_fit(
        cast("values" as double[]), distribution, method, threshold, shape, total_events,
        [cast(months as double[]), cast(censored as double[]), cast(weights as double[]), cast(exposures as double[])]
    )
);

-- One list per year, holding its largest values. The fit is that of the annual maximum.
create or replace temp macro fit_largest("values", distribution, shape := null) as
    wavedb_result_or_error(
        wavedb_udf_fit_largest(cast("values" as double[][]), distribution, shape)
    );

create or replace temp macro return_level(fit, years, events_per_year) as
    wavedb_result_or_error(wavedb_udf_return_level(fit, years, events_per_year));

create or replace temp macro return_period(fit, level, events_per_year) as
    wavedb_result_or_error(wavedb_udf_return_period(fit, level, events_per_year));

create or replace temp macro return_interval(
    fit, years, events_per_year,
    "interval" := null, confidence := 0.95, resamples := 1000, seed := 0,
    observed_years := null
) as wavedb_result_or_error(
    wavedb_udf_return_interval(
        fit, years, events_per_year, "interval", confidence, resamples, seed, observed_years
    )
);
