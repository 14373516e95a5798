"""What the models' files have in common: spectra on one grid, at a few points."""

from dataclasses import dataclass, field

import numpy as np

from wavedb.errors import UnreadableFile
from wavedb.ingest.inputs.text import Lines
from wavedb.ingest.layout import (
    Floats,
    Moments,
    Reading,
    ReadOptions,
    Series,
    Spectra,
    StationFacts,
)
from wavedb.ingest.readers.common.bands import band_widths
from wavedb.ingest.readers.common.heights import dated_heights
from wavedb.ingest.readers.common.points import east_positive, name_parts


@dataclass
class Point:
    """Each list has an entry per time. A wind is a speed at 10 m and where it comes from."""

    name: str
    position: tuple[float, float] | None
    depth_m: float | None = None
    times: list[np.datetime64] = field(default_factory=list)
    densities: list[Floats] = field(default_factory=list)
    moments: list[dict[str, Floats]] = field(default_factory=list)
    winds: list[tuple[float, float]] = field(default_factory=list)


class Cursor:
    """Walks the lines that are no comment. A fault is told with its line."""

    def __init__(self, content: bytes, format: str, comment_marks: tuple[str, ...] = ()) -> None:
        self._lines, self._format, self._at = Lines(content), format, 0
        self._marks = comment_marks

    @property
    def has_more(self) -> bool:
        while self._at < len(self._lines) and (
            not (line := self._lines[self._at].strip()) or line.startswith(self._marks)
        ):
            self._at += 1
        return self._at < len(self._lines)

    def line(self) -> str:
        if not self.has_more or (self._at == len(self._lines) - 1 and self._is_cut_in_a_number()):
            raise self.fault("is cut short")
        self._at += 1
        return self._lines[self._at - 1].strip()

    def _is_cut_in_a_number(self) -> bool:
        last, before = (self._lines[self._at - back].split()[-1:] for back in (0, 1))
        return self._lines.ends_mid_line and len(str(last)) < len(str(before)) - 1

    def word(self) -> str:
        return self.line().split()[0].upper()

    def count(self) -> int:
        return int(self.numbers(1, per_line=1)[0])

    def numbers(self, count: int, per_line: int | None = None) -> Floats:
        """So many numbers, over as many lines as they take. A line may end in a remark."""
        words: list[str] = []
        while len(words) < count:
            words += self.line().split()[:per_line]
        try:
            return np.array(words, np.float64).reshape(count)
        except ValueError:
            raise self.fault("has a damaged number, or too few") from None

    def time(self, stamp: str) -> np.datetime64:
        """From the digits of YYYYMMDD hhmmss."""
        d = "".join(filter(str.isdigit, stamp))
        try:
            return np.datetime64(f"{d[:4]}-{d[4:6]}-{d[6:8]}T{d[8:10]}:{d[10:12]}:{d[12:14]}", "s")
        except ValueError:
            raise self.fault("has no time where one is due") from None

    def fault(self, cause: str) -> UnreadableFile:
        return UnreadableFile(f"the {self._format} file {cause}, at line {self._at}; copy it again")


def add_points(
    found: list[Point],
    frequencies: Floats,
    station: str | None,
    options: ReadOptions,
    reading: Reading,
) -> None:
    """Add the points that have any energy, or the one nearest to `--point`."""
    centres, widths = band_widths(frequencies)
    wet = [point for point in found if (np.array(point.densities) > 0).any()]
    if not wet:
        raise UnreadableFile("the file has no spectrum with any energy; its points may be on land")
    positions = np.array([point.position for point in wet]).T if wet[0].position else None
    reading.use("spectra", "the bands", f"{len(centres)} of them, with their directions")
    names = [point.name for point in wet]
    for place, name in name_parts(station, names, positions, options, reading).items():
        point = wet[place]
        times = np.array(point.times)
        reading.spectra.append(Spectra(name, times, centres, widths, np.array(point.densities)))
        moments = {key: np.array([own[key] for own in point.moments]) for key in point.moments[0]}
        reading.moments.append(Moments(name, times, centres, moments, read_as=None))
        heights = np.zeros(len(times))
        if (winds := np.array(point.winds)).size and winds[:, 0].any():
            wind = {"wind_speed_ms": winds[:, 0], "wind_dir_deg": winds[:, 1]}
            reading.series.append(Series(name, times, wind))
            heights += 10
        north, east = point.position or (None, None)
        east = east and east_positive(east)
        reading.facts.append(
            StationFacts(name, None, north, east, point.depth_m, dated_heights(times, heights))
        )
