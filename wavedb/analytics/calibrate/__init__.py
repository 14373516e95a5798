"""A hindcast's heights mapped to a buoy's, and stored as a station of their own."""

from wavedb.analytics.calibrate.options import CalibrateOptions
from wavedb.command.definition import command
from wavedb.command.result import Result
from wavedb.store import Store


@command(CalibrateOptions, "wavedb calibrate --station 44008 --against 44007 --save-as NEW")
def calibrate(store: Store, asked: CalibrateOptions) -> Result:
    """Correct a hindcast's heights to a buoy's, and test that on years not fitted."""
    from wavedb.analytics.calibrate import calculation, page, station

    found = calculation.find(store, asked)
    result = page.present(found, asked.show)
    if asked.name:
        result.page.append(station.save(store, found, asked, result.warnings))
    return result
