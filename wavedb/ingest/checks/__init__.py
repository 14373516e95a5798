"""Third: what is done to each file's reading, whichever reader made it."""

from wavedb.ingest.checks import conventions, midnight, repeats, values
from wavedb.ingest.layout import Reading, ReadOptions


def check(reading: Reading, options: ReadOptions) -> None:
    """Mend or report what contradicts the reading. Raises UnreadableFile where it cannot stand."""
    for series in reading.series:
        midnight.put_in_order(series, reading)
        values.check_values(series, options, reading)
    conventions.settle_directions(reading, options)
    values.require_values(reading)
    repeats.check_repeats(reading, options)
    reading.notes = list(dict.fromkeys(reading.notes))
    reading.warnings = list(dict.fromkeys(reading.warnings))
    reading.cautions = list(dict.fromkeys(reading.cautions))
