"""Third: what is done to each file's reading, whichever reader made it."""

from wavedb.ingest.checks import conventions, midnight, repeats, values
from wavedb.ingest.layout import Reading, ReadOptions
from wavedb.wording import counted


def check(reading: Reading, options: ReadOptions) -> None:
    """Mend or report what contradicts the reading. Raises UnreadableFile where it cannot stand."""
    for series in reading.series:
        midnight.put_in_order(series, reading)
        values.check_values(series, options, reading)
    conventions.settle_directions(reading, options)
    values.require_values(reading)
    repeats.check_repeats(reading, options)
    if reading.bad_cells:
        first = min(reading.bad_cells, key=lambda cell: cell.line_number)
        reading.warnings.append(
            f"{counted(len(reading.bad_cells), 'cell')} read as missing, first in line "
            f"{first.line_number}: {first.reason}"
        )
    reading.notes = list(dict.fromkeys(reading.notes))
    reading.warnings = list(dict.fromkeys(reading.warnings))
    reading.cautions = list(dict.fromkeys(reading.cautions))
