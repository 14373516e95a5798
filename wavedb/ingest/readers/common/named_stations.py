"""What `--station` means for a file that names its own stations."""

from collections.abc import Collection

from wavedb.ingest.layout import Reading, ReadOptions


def choose(found: Collection[str], options: ReadOptions, reading: Reading) -> dict[str, str]:
    """The id to load each wanted station as. The option renames a lone one, or picks among many."""
    given = (options.station or "").strip()
    if not given or not found:
        return {station: station for station in found}
    picked = [station for station in found if station.upper() == given.upper()]
    if len(found) == 1:
        if not picked:
            reading.notes.append(f"the file's station {min(found)} is loaded as {given}")
        return {min(found): given}
    if not picked:
        warn_not_held(found, given, reading)
        return {station: station for station in found}
    reading.notes.append(f"left out the file's stations other than {given}")
    return {picked[0]: given}


def warn_not_held(found: Collection[str], given: str, reading: Reading) -> None:
    """Say that a file of several stations has none of the name given."""
    reading.warnings.append(
        f"--station {given} is not used: the file holds {len(found):,} other stations "
        f"({', '.join(sorted(found)[:5])}), which load under their own names"
    )
