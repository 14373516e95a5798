"""What the climate figures draw: values, gaps and labels."""

import io

import numpy as np
import pytest
from matplotlib.quiver import Quiver
from support import NAN, put, wavy

from wavedb.command.result import drawn


def axes_of(result):
    with drawn(result) as figure:
        figure.savefig(io.BytesIO(), format="png", dpi=30)
    return figure.axes


def line(axes, start):
    (found,) = [own for own in axes.lines if own.get_label().startswith(start)]
    return np.array(found.get_ydata(), dtype=float)


def test_the_monthly_climate_leaves_empty_months_blank(warehouse):
    put(warehouse, [0, 1, 2, 1416, 1417], hs_m=[1, 1.2, 1.4, 2, 2.4])
    heights, coverage = axes_of(warehouse.summarize())
    np.testing.assert_allclose(line(heights, "Mean"), [1.2, NAN, 2.2, *[NAN] * 9])
    np.testing.assert_allclose(line(heights, "Maximum")[:3], [1.4, NAN, 2.4])
    assert coverage.patches[0].get_height() == pytest.approx(100 * 3 / 744)
    assert heights.get_ylabel() == "Hs (m)"
    assert [span.get_x() for span in heights.patches] == [-0.5]


def test_wind_is_labelled_with_its_level(warehouse):
    put(warehouse, wind_speed_ms=[10, 10], wind_dir_deg=[80, 100])
    speeds, directions, _ = axes_of(warehouse.summarize(variable="wind", by="year"))
    assert speeds.get_ylabel() == "Wind speed as measured (m/s)"
    assert directions.lines[0].get_ydata() == pytest.approx([90])
    warehouse.stations_set("A", anemometer_height=5)
    speeds = axes_of(warehouse.summarize(variable="wind", by="year"))[0]
    assert speeds.get_ylabel() == "Wind speed at 10 m (m/s)"
    assert line(speeds, "Mean") == pytest.approx([10.7186], abs=1e-3)


def test_the_calendar_tells_an_outage_from_time_outside_the_record(warehouse):
    put(warehouse, [*range(372), *range(1416, 1416 + 186)], hs_m=wavy(558))
    cells = axes_of(warehouse.summarize(show="coverage"))[0].collections[0].get_array()
    assert cells.tolist() == [[50, 0, 25, *[None] * 9]]


def test_a_series_breaks_at_outages_and_marks_a_lone_record(warehouse):
    put(warehouse, [0, 1, 2, 3, 20, 40, 41, 42], hs_m=[1, 1.1, 1.2, 1.3, 1.4, 1.5, 1.6, 1.7])
    (heights,) = axes_of(warehouse.series())[0].lines
    np.testing.assert_equal(heights.get_ydata(), [1, 1.1, 1.2, 1.3, NAN, 1.4, NAN, 1.5, 1.6, 1.7])
    assert np.flatnonzero(heights.get_markevery()).tolist() == [5]


def test_sticks_point_downwind_every_four_hours(warehouse):
    put(warehouse, wind_speed_ms=[5, 6, 6, 7, 8, 7], wind_dir_deg=[270, 280, 300, 330, 0, 10])
    (sticks,) = [c for c in axes_of(warehouse.series())[0].collections if isinstance(c, Quiver)]
    np.testing.assert_allclose([sticks.U, sticks.V], [[5, 0], [0, -8]], atol=1e-9)


def test_months_share_their_scales(warehouse):
    heights = np.concatenate([wavy(744), wavy(200, 1.5)])
    put(warehouse, hs_m=heights)
    january, february = axes_of(warehouse.series())
    assert (january.get_title("left"), february.get_title("left")) == ("2001-01", "2001-02")
    assert january.get_ylim() == february.get_ylim()
    np.testing.assert_equal(february.lines[0].get_ydata(), heights[744:])


def test_a_long_series_keeps_its_peak_and_its_outage(warehouse):
    put(warehouse, [0, 1, 2, 7200, 7201, 7202], hs_m=[1, 1.9, 1.3, 2, 2.1, 2.5])
    (axes,) = axes_of(warehouse.series())
    np.testing.assert_allclose(line(axes, "Daily mean"), [1.4, *[NAN] * 299, 2.2, NAN])
    ranges = [path.vertices[:, 1] for path in axes.collections[0].get_paths()]
    assert [(min(own), max(own)) for own in ranges] == [(1, 1.9), (2, 2.5)]


def test_storms_show_their_peaks_and_threshold(warehouse):
    put(warehouse, hs_m=[1, 1.5, 2.2, 2.6, 2.1, *wavy(9, 1.4), 2.3, 1.8, 1.5])
    (axes,) = axes_of(warehouse.storms(threshold=2))
    assert list(line(axes, "Peak")) == [2.6, 2.3]
    assert list(line(axes, "Threshold")) == [2, 2]
    assert len(axes.patches) == 2
    assert not axes_of(warehouse.storms(threshold=9))[0].patches


def test_a_list_of_storms_is_drawn_as_stems(demo):
    result = demo.storms("kodiak")
    stems = axes_of(result)[0].collections[0].get_segments()
    assert [stem[1, 1] for stem in stems] == result.table.column("peak_hs_m")


def test_histogram_bars_and_exceedance(warehouse):
    put(warehouse, hs_m=[1, 1.2, 1.4, 2])
    bars, curve = axes_of(warehouse.histogram())
    assert [(bar.get_x(), bar.get_height()) for bar in bars.patches] == [(1, 75), (1.5, 0), (2, 25)]
    assert list(curve.lines[0].get_ydata()) == [100, 25, 25]
    assert bars.get_xlabel() == "Hs (m)"
    spring = axes_of(warehouse.histogram(by="season"))[1]
    assert spring.texts[0].get_text() == "MAM: no records"


def test_petals_stack_clockwise_from_north(warehouse):
    put(warehouse, hs_m=[0.8, 1.2, 1.4, 1.1], wave_dir_deg=[90, 92, 88, 355])
    (axes,) = axes_of(warehouse.rose())
    petals = [
        (np.degrees(bar.get_center()[0]), bar.get_y(), bar.get_height())
        for bar in axes.patches
        if bar.get_height()
    ]
    np.testing.assert_allclose(petals, [(90, 0, 25), (0, 0, 25), (90, 25, 50)], atol=1e-9)
    assert (axes.get_theta_direction(), axes.get_theta_offset()) == (-1, np.pi / 2)


def test_the_heat_map_leaves_empty_cells_blank(warehouse):
    put(warehouse, hs_m=[1.0, 1.2, 1.5, 1.4], tp_s=[6, 6.5, 8, 8.9])
    axes, bar = axes_of(warehouse.scatter(values="count"))
    assert axes.collections[0].get_array().tolist() == [[2, None, 1], [None, None, 1]]
    labels = axes.get_xlabel(), axes.get_ylabel(), bar.get_ylabel()
    assert labels == ("Tp (s)", "Hs (m)", "Number of records")


def test_a_spectrum_is_drawn_band_by_band(warehouse, tmp_path):
    path = tmp_path / "46042w2001.txt"
    path.write_text("YYYY MM DD hh .100 .110 .120\n2001 01 01 00 1.00 6.00 2.00\n")
    warehouse.ingest(path)
    axes = axes_of(warehouse.series(spectrum="2001"))[0]
    np.testing.assert_allclose(axes.lines[0].get_xydata(), [(0.1, 1), (0.11, 6), (0.12, 2)])
    assert "Hs 1.20 m" in axes.get_title("left")


@pytest.mark.parametrize("name", ["summarize", "series", "scatter", "histogram", "rose", "storms"])
def test_two_records_are_enough_for_a_titled_figure(warehouse, name):
    put(warehouse, hs_m=[1, 1], tp_s=[8, 8], wave_dir_deg=[10, 10])
    axes = axes_of(getattr(warehouse, name)())[0]
    assert axes.has_data()
    assert axes.figure.get_suptitle().endswith("Station A")
