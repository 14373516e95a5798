"""Conventions that a provider's files follow without saying so."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from wavedb.ingest.readers.common.flags import Scheme, scheme
from wavedb.variables import MEAN_DIR, PEAK_DIR, WAVE_COLUMNS


@dataclass(frozen=True)
class Provider:
    """`roles` and `units` are keyed by plain names. A role of None leaves the column out.

    `fallbacks` name, by variable, the column that fills in where the usual one is empty.
    `local_time` marks one that publishes local time, in `zone` if that is known.
    `flags` is the scheme of its codes.
    """

    name: str = ""
    roles: Mapping[str, str | None] = field(default_factory=dict)
    units: Mapping[str, str] = field(default_factory=dict)
    fallbacks: Mapping[str, str] = field(default_factory=dict)
    day_first: bool | None = None
    west_positive: bool = False
    waves_toward: bool = False
    local_time: bool = False
    zone: str = ""
    flags: Scheme = field(default_factory=dict)
    may_be_cartesian: bool = False


def _of(verdict: str, *columns: str) -> str:
    return f"{verdict}:{'+'.join(columns)}"


MEDS = Provider(
    "MEDS",
    roles={"depth": "depth"},
    fallbacks={"hs_m": "vwh", "tp_s": "vtp"},
    day_first=False,
    west_positive=True,
    flags=scheme(good="0 1 5 6 8 9")
    | dict.fromkeys("37", _of("suspect", *WAVE_COLUMNS))
    | {"4": _of("bad", *WAVE_COLUMNS)},
)
# 4 fails only the spread, which is not stored, and 7 is a buoy adrift.
_CHANNEL_COAST = Provider(
    "Channel Coast",
    flags=scheme(good="0 4", bad="1 7 9")
    | dict.fromkeys("25", _of("bad", "tp_s"))
    | {"3": _of("bad", PEAK_DIR), "8": _of("bad", "water_temp_c")},
)
_RIJKSWATERSTAAT = Provider(
    "Rijkswaterstaat",
    roles={"statuswaarde": None, "wathtbrkd": None},
    day_first=True,
    local_time=True,
    zone="+01:00",
    flags=scheme(good="0", bad="99"),
)
NORA10 = Provider("NORA10", roles={"tm": "some_period"})
WAVEDB = Provider("wavedb", roles={"u10ms": None})
_NDBC = Provider("NDBC", roles={"mwd": PEAK_DIR}, units={"tide": "ft"})
_SPOTTER = Provider("Spotter", roles={"meanperiod": "tm01_s"})
_QUEENSLAND = Provider("Queensland", local_time=True)
_SWAN = Provider(
    "SWAN",
    roles={
        "dir": MEAN_DIR,
        "pkdir": PEAK_DIR,
        "tdir": None,
        "hswell": None,
        "watlev": "water_level_m",
    },
    may_be_cartesian=True,
)
_TPAR = Provider(
    "SWAN's TPAR, with its usual peak period", roles={"dir": PEAK_DIR}, may_be_cartesian=True
)
# Each is known by having all of these columns.
_BY_COLUMNS = (
    ({"stnid", "qflag", "vcar"}, MEDS),
    ({"hs", "dirp", "dirm", "w10"}, NORA10),
    ({"hs", "thq"}, Provider("NORA3", roles={"tmp": "te_s"}, waves_toward=True)),
    ({"swh", "mwp"}, Provider("ERA5", roles={"mwp": "te_s"})),
    ({"meanperiod", "peakdirectionalspread"}, _SPOTTER),
    ({"meanperiod", "spotterid"}, _SPOTTER),
    ({"wvht", "swh", "wwh"}, Provider("NDBC", roles={"swh": "swell_hs_m", "mwd": PEAK_DIR})),
    ({"dpd", "apd"}, _NDBC),
    ({"wvht", "mwd"}, _NDBC),
    ({"waarnemingdatum"}, _RIJKSWATERSTAAT),
    ({"flag", "tz", "dirp", "spread"}, _CHANNEL_COAST),
    (
        {"stationid", "qcflag", "meanwavedirection"},
        Provider("the Marine Institute", flags=scheme(good="0 1", bad="9")),
    ),
    (
        {"hsig", "tp1"},
        Provider("MHL", roles={"wdir": PEAK_DIR}, day_first=True, local_time=True),
    ),
    ({"hs", "hmax", "tz", "tp", "sst", "peakdirection"}, _QUEENSLAND),
    ({"hs", "hmax", "tz", "tp", "sst", "dirtptrue"}, _QUEENSLAND),
    ({"windspeedms", "u10ms"}, WAVEDB),
)


def identify(keys: set[str], title: list[str]) -> Provider:
    """The provider whose columns these are, or one with no conventions."""
    if any("SWAN version" in line for line in title):
        return _SWAN
    if title[:1] == ["TPAR"]:
        return _TPAR
    if any("NORA3_wave" in line for line in title):
        keys = keys | {"hs", "thq"}
    return next((provider for needed, provider in _BY_COLUMNS if needed <= keys), Provider())
