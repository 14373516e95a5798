"""Where NDBC keeps each file."""

from dataclasses import dataclass

from wavedb.wording import MONTHS

# Each product's folder, with the letter that stands before the year in its file names.
PRODUCT_LETTERS = {"stdmet": "h", "swden": "w"}
DIRECTIONAL_LETTERS = {"swdir": "d", "swdir2": "i", "swr1": "j", "swr2": "k"}
_MONTH_CODES = "123456789abc"


@dataclass(frozen=True)
class Remote:
    """A file that the server may have. One whose name has a year never changes."""

    folder: str
    name: str
    station: str | None = None
    year: int | None = None
    month: int | None = None

    @property
    def path(self) -> str:
        return self.folder + self.name

    @property
    def viewer_path(self) -> str:
        """NDBC's second address for a compressed file, which sends it as text."""
        return f"view_text_file.php?filename={self.name}&dir={self.folder}"

    def local_name(self, year: int | None) -> str:
        """The newest month gets its year, or next year's file would replace it when loaded.

        A month of directions gets its product's letter, by which alone it can be read.
        """
        letter = DIRECTIONAL_LETTERS.get(self.folder.split("/")[1])
        if self.station and self.month and letter:
            stem = f"{self.station.lower()}{letter}{self.year or year or 2000}-{self.month:02}"
            return f"{stem}.txt" + ".gz" * self.name.endswith(".gz")
        if self.station and self.month and year and not self.year:
            return f"{_month_stem(self.station, year, self.month)}.txt"
        return self.name


METADATA = (
    Remote("data/stations/", "station_table.txt"),
    Remote("metadata/", "stationmetadata.xml"),
)


def yearly(station: str, product: str, year: int, *, is_second: bool = False) -> Remote:
    letters = (PRODUCT_LETTERS | DIRECTIONAL_LETTERS)[product] + ("b" if is_second else "")
    name = f"{station.lower()}{letters}{year}.txt.gz"
    return Remote(f"data/historical/{product}/", name, station, year)


def monthly(station: str, product: str, year: int | None, month: int) -> Remote:
    """A finished month or, with no year, the newest."""
    name = f"{_month_stem(station, year, month)}.txt.gz" if year else f"{station.lower()}.txt"
    return Remote(f"data/{product}/{MONTHS[month - 1]}/", name, station, year, month)


def realtime(station: str, spectra: bool) -> list[Remote]:
    endings = ("txt", "spec", "data_spec", *DIRECTIONAL_LETTERS) if spectra else ("txt",)
    return [Remote("data/realtime2/", f"{station}.{ending}", station) for ending in endings]


def _month_stem(station: str, year: int, month: int) -> str:
    return f"{station.lower()}{_MONTH_CODES[month - 1]}{year}"
