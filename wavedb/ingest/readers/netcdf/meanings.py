"""What a variable measures: by its standard name, else its own name, else its long name."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from wavedb.ingest.readers.common.directions import says_magnetic
from wavedb.ingest.readers.netcdf.fields import Field
from wavedb.variables import MEAN_DIR, PEAK_DIR, TOTAL_DIRECTIONS, VARIABLES, WAVE_DIR

# Besides the columns of `wavedb.variables`: what a column is worked out from.
EAST_WIND, NORTH_WIND, PEAK_FREQUENCY = "east_wind", "north_wind", "peak_frequency"

_PEAK = "at_variance_spectral_density_maximum"

# In these tables an earlier name is preferred. Standard names are without "sea_surface_", and
# with "from" for "to". `{}` is the variable's own.
_SYNONYMS = {
    "hs_m": "{} significant_height_of_wind_and_swell_waves",
    "tm02_s": "{} wave_zero_upcrossing_period",
    "pressure_hpa": "{} air_pressure_at_sea_level air_pressure",
    "water_temp_c": "{} sea_water_temperature",
    "water_level_m": "height_above_mean_sea_level {}",
}
_STANDARD_NAMES = {
    v.column: _SYNONYMS.get(v.column, "{}").format(v.standard_name.removeprefix("sea_surface_"))
    for v in VARIABLES
    if v.standard_name
} | {
    EAST_WIND: "eastward_wind",
    NORTH_WIND: "northward_wind",
    PEAK_FREQUENCY: f"wave_frequency_{_PEAK} wave_peak_frequency",
}
_NAMES = {
    "hs_m": "vhm0 hm0 wssh wavehs hs swh wvht wave_height significant_wave_height hsig "
    "vtdh vavh vghs whth",
    "tp_s": "vtpk wavetp wavetpp tp pp1d wppe dominant_wpd dpd dominant_period tps wavetppeak",
    "tm01_s": "tm01 t01 mp1 waveta wavetm1 wpfm",
    "tm02_s": "vtm02 tm02 t02 mp2 wavetm2 wavetz average_wpd apd vtza tz",
    "te_s": "vtm10 tm10 tmm10 t0m1",
    "wave_dir_deg": "wavedir vdir",
    PEAK_DIR: "vped wavedp wpdi dpm dp pdir",
    MEAN_DIR: "vmdr wavemeandirection mwd mean_wave_dir mean_wave_direction sswmd thq",
    "hmax_m": "vzmx hmax vcmx wmxh",
    "sea_hs_m": "vhm0_ww wavehswindsea shww hs_sea",
    "sea_tp_s": "wavetpwindsea tp_sea wavetppeakwindsea",
    "sea_dir_deg": "vmdr_ww wavemeandirectionwindsea mdww thq_sea",
    "swell_hs_m": "wavehsswell shts hs_swell",
    "swell_tp_s": "wavetpswell tp_swell wavetppeakswell",
    "swell_dir_deg": "wavemeandirectionswell mdts thq_swell",
    "wind_speed_ms": "wspd windspeed wind_spd wind_speed wnd si10 ff",
    "gust_ms": "gspd gust gst wind_gust i10fg fg10",
    "wind_dir_deg": "wdir winddirection wind_dir wind_direction wnddir dwi",
    "pressure_hpa": "atms msl air_pressure",
    "air_temp_c": "dryt t2m air_temperature",
    "water_temp_c": "sst sea_surface_temperature",
    "dewpoint_c": "dewt d2m dewpt_temperature",
    "water_level_m": "water_level",
    EAST_WIND: "u10 u10m uwnd",
    NORTH_WIND: "v10 v10m vwnd",
    PEAK_FREQUENCY: "fp",
}
# Patterns that a long name must all hold. The first row that fits decides.
_LONG_NAMES = (
    ("hmax_m", ("wave", "height", r"\bmax")),
    ("hs_m", ("height", "significant", "wave|swell|sea")),
    ("tp_s", ("period", "peak|dominant")),
    ("te_s", ("period", r"energy period|inverse|moments? \(-1")),
    ("tm02_s", ("period", r"zero.?(up|down)?.?cross|second (frequency )?moment|tm02")),
    ("tm01_s", ("period", r"first (frequency )?moment|tm01")),
    ("wave_dir_deg", ("direction", "wave|swell")),
    ("gust_ms", ("gust", "speed")),
    ("wind_speed_ms", (r"^(10 ?m(etre|eter)? |mean |average )?wind speed",)),
    ("wind_dir_deg", (r"^(10 ?m(etre|eter)? |mean |average )?wind (from |to )?direction",)),
)
_PARTS = {"hs_m": "hs_m", "tp_s": "tp_s", "wave_dir_deg": "dir_deg"}
_NOT_THE_QUANTITY = re.compile(
    r"spread|deviation|\bstd|error|uncertain|anomal|\bbias|directional width|"
    r"infragravity|partition|(primary|secondary|tertiary|first|second|third) swell|"
    r"period.* (max\w*( individual)?|highest) wave|highest 1/10|stress|stokes|"
    r"max\w* significant|crest height|current"
)
_IS_CF = re.compile(r"(sea_surface|sea_water|wind|air|surface|water_surface)_\w+")
# Words that make a standard name vaguer than a column's own, and no other quantity.
_VAGUE_WORDS = (
    "sea surface wave waves water peak dominant average spectral above level from direction"
)
_ABOUT_SENSE = (
    "long_name",
    "units",
    "direction_convention",
    "convention",
    "description",
    "comment",
)
_TOWARD = re.compile(r"toward|(going|travel\w*|propagat\w*) to\b|\bto.direction|oceanographic")
_FROM = re.compile(r"coming from|from which|from.direction|meteorological|nautical|^from$")


@dataclass(frozen=True)
class Meaning:
    """A variable's column, and its rank among the variables for that column: lowest is best."""

    column: str
    rank: tuple[int, int, bool]
    doubt: str | None = None
    contradiction: str | None = None  # why it cannot fill the column, whatever its name


def meaning_of(field: Field, fields: Sequence[Field]) -> Meaning | None:
    """None for what wavedb does not store, and for a period of unknown kind."""
    long_name = field.says("long_name").lower().replace("_", " ")
    if _NOT_THE_QUANTITY.search(f"{long_name} {field.name.lower().replace('_', ' ')}"):
        return None
    standard = field.standard_name.removeprefix("sea_surface_").replace("_to_dir", "_from_dir")
    by_standard, standard_rank = _look_up(_STANDARD_NAMES, standard)
    by_name, name_rank = _look_up(_NAMES, field.name.lower())
    # Only at ECMWF is "mean wave period" known to be the energy period.
    if field.name == "mwp" and any(_is_ecmwf(other) for other in fields):
        by_name, name_rank = "te_s", 0
    by_long_name = _by_long_name(long_name)
    # The names agree on a direction of the whole sea, and then the most exact says which.
    kinds = [named for named in (by_standard, by_name) if named in (PEAK_DIR, MEAN_DIR)]
    by_standard, by_name = (
        WAVE_DIR if n in TOTAL_DIRECTIONS else n for n in (by_standard, by_name)
    )

    column, doubt = by_standard or by_name or by_long_name, None
    if column is None:
        return None
    outvoted = by_standard and by_name == by_standard
    is_more_exact = (by_long_name or "").startswith(("sea_", "swell_", "hmax"))
    contradicts = by_long_name == by_name or by_standard or is_more_exact
    is_vaguer = column.startswith(("sea_", "swell_")) and by_long_name in _PARTS
    if by_long_name not in (None, column) and contradicts and not outvoted and not is_vaguer:
        assert by_long_name
        column, standard_rank = by_long_name, len(_NAMES)
        doubt = f"the names of {field.path} disagree, and its long name is believed"
    rank = (standard_rank, name_rank if by_name == column else len(_NAMES), by_long_name != column)
    if column == WAVE_DIR:
        column = _kind_of_direction(field, fields, kinds)
    return Meaning(column, rank, doubt, _contradiction(field, column, standard, bool(by_standard)))


def _kind_of_direction(field: Field, fields: Sequence[Field], kinds: list[str]) -> str:
    words = field.says("long_name").lower()
    # NDBC's "mean wave direction" is that at the peak.
    is_ndbc = any(other.name in ("dominant_wpd", "dominant_period") for other in fields)
    if is_ndbc or PEAK_DIR in kinds[:1] or re.search("peak|dominant", words):
        return PEAK_DIR
    return next(iter(kinds), MEAN_DIR if re.search("mean|average", words) else WAVE_DIR)


def _contradiction(field: Field, column: str, standard: str, is_known: bool) -> str | None:
    """What the variable declares itself to be, where that is not what its column holds."""
    if not is_known and column in _STANDARD_NAMES and _IS_CF.match(field.standard_name):
        allowed = re.split("[ _]", f"{_STANDARD_NAMES[column]} {_VAGUE_WORDS}".replace(_PEAK, ""))
        allowed += [] if column.endswith("hs_m") or column == "tp_s" else ["mean"]
        if set(standard.split("_")) - set(allowed):
            return f"its standard name is {field.standard_name[:80]}"
    is_highest = column in ("hmax_m", "gust_ms")
    methods = re.findall(r"(?<!area): (\w+)", re.sub(r"\(.*?\)", "", field.says("cell_methods")))
    if odd := set(methods) - {"point", "mean", "median", "maximum" if is_highest else ""}:
        return f"its cell_methods make it a {min(odd)}"
    said = f"{field.name} {field.says('long_name')}".lower().replace("_", " ")
    extreme = re.search(r"(?<!density )\b(max|min)(imum)?\b(?! (energy|spectr|varian))", said)
    is_size = column.endswith(("hs_m", "speed_ms", "_c", "_hpa", "level_m"))
    return f"it is described as a {extreme[1]}imum" if extreme and is_size else None


def is_toward(field: Field, warnings: list[str]) -> bool:
    """Whether a direction is where the waves or wind go to. The standard name decides first."""
    words = field.says(*_ABOUT_SENSE).lower()
    says_toward = bool(_TOWARD.search(words))
    if "_to_direction" in field.standard_name:
        return True
    says_from = "_from_direction" in field.standard_name or bool(_FROM.search(words))
    if says_toward and says_from:
        warnings.append(
            f'{field.path} is described both as "from" and as "toward", and is read as "from"; '
            "check it against the coast"
        )
    return says_toward and not says_from


def states_sense(field: Field) -> bool:
    """Whether anything says which way a direction points."""
    words = f"{field.standard_name} {field.says(*_ABOUT_SENSE)}".lower()
    return bool(_TOWARD.search(words) or _FROM.search(words) or "_to_direction" in words)


def is_magnetic(field: Field) -> bool:
    """Whether a direction is from magnetic north. Its stated datum decides first."""
    datum = field.says("reference_datum", "direction_reference", "reference", "compass_reference")
    if datum and "north" in datum.lower():
        return says_magnetic(datum)
    return says_magnetic(
        f"{field.name} {field.says('long_name', 'units', 'comment', 'description')}"
    )


def _look_up(table: dict[str, str], name: str) -> tuple[str | None, int]:
    for column, names in table.items():
        if name in names.split():
            return column, names.split().index(name)
    return None, len(table)


def _is_ecmwf(field: Field) -> bool:
    return (
        field.name == "pp1d"
        or field.says("grib_paramid") == "140232"
        or "combined wind waves and swell" in field.says("long_name")
    )


def _by_long_name(long_name: str) -> str | None:
    for column, patterns in _LONG_NAMES:
        if all(re.search(pattern, long_name) for pattern in patterns):
            is_swell = "swell" in long_name
            is_sea = bool(re.search(r"wind.?(sea|wave)", long_name))
            if is_swell == is_sea or re.search("and swell|combined", long_name):
                return column
            return (
                f"{'swell' if is_swell else 'sea'}_{_PARTS[column]}" if column in _PARTS else None
            )
    return None
