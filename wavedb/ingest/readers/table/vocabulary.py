"""The names that agencies and people give to columns, in lower case and without punctuation."""

import re
from functools import lru_cache

from wavedb.ingest.readers.table.phrases import role_in_words
from wavedb.variables import VARIABLES

_HEIGHT = "(?:height|heights|ht|hgt)"
_DIRECTION = "(?:from|to)?(?:direction|dir|dirn)"
_WAVE = "(?:waves?)?"
_MEAN = "(?:mean|average|avg|ave)"
_PEAK = "(?:peak|dominant|dominantpeak|spectralpeak)"
_TEMPERATURE = "(?:temperature|temp)"
_MOMENT = "(?:wave)?meanperiodfromvariancespectraldensity"
_DATUM = "od|odn|cd|acd|lat|msl|mllw|navd(?:88)?|nap|ahd"
_PART = {"sea": "(?:sea|windsea|windwaves?)", "swell": "(?:total|primary)?swell"}


def _part_names(part: str, height: str, period: str, direction: str) -> dict[str, tuple[str, ...]]:
    def either_way(quantity: str) -> str:
        return f"{_PART[part]}{_WAVE}(?:{quantity})|(?:{quantity})(?:of)?{_PART[part]}"

    heights = f"(?:wave)?hs|hm0|h|(?:sig|significant)?{_WAVE}{_HEIGHT}"
    directions = f"{_WAVE}{_MEAN}?{_DIRECTION}|thq|dirm|mwd"
    return {
        f"{part}_hs_m": (f"{either_way(heights)}|{height}",),
        f"{part}_tp_s": (f"{either_way(f'(?:wave)?tp|peak{_WAVE}period')}|{period}",),
        f"{part}_dir_deg": (either_way("dp|dirp"), f"{either_way(directions)}|{direction}"),
    }


# What each column can be. Where a file has several of one kind, the earliest pattern wins.
NAMES: dict[str, tuple[str, ...]] = {
    "hs_m": (
        "(?:total|combined|wave|peak|storm)?(?:hm0|hmo)(?:total|tot|peak)?|vhm0|vcar"
        f"|spectral(?:sig|significant){_WAVE}{_HEIGHT}",
        "(?:total|combined|wave|peak|storm)?(?:hs|hsig|hsign|swh)(?:total|tot|peak)?|wvht|wssh"
        f"|(?:total|peak)?(?:sig|sign|signif|significant){_WAVE}{_HEIGHT}"
        f"(?:ofcombinedwindwavesandswell)?|wave(?:sig|significant){_HEIGHT}|htsgw"
        f"|wave{_HEIGHT}(?:sig|significant|hs|hm0)|significant{_WAVE}{_HEIGHT}(?:hs|hm0)",
        f"h13d?|whth|vavh|vwh|vghs|(?:total|combined|peak)?wave{_HEIGHT}",
    ),
    "tp_s": (
        f"(?:wave|peak)?tp1?|tpeak|dpd|vtpk|pp1d|pwp|dominantwpd|{_WAVE}{_PEAK}{_WAVE}period(?:tp)?"
        "|waveperiodatvariancespectraldensitymaximum|waveperiodpeak|wppe|tpsmoo|tpic",
        "wavetppeak|vtp|tpd|rtpeak",
    ),
    "tm01_s": (
        f"(?:wave)?tm0?1|(?:waveperiod)?t01|mp1|vtm01|waveta|{_MOMENT}firstfrequencymoment",
    ),
    "tm02_s": (
        f"(?:wave)?tm0?2|(?:waveperiod)?t02|mp2|vtm02|apd|averagewpd|{_MOMENT}secondfrequencymoment"
        "|periodomediotm02",
        f"(?:wave)?tz|wpmh|vtza|{_WAVE}{_MEAN}?zero(?:up|down)?cross(?:ing)?{_WAVE}period(?:tz)?",
    ),
    "te_s": (f"te|v?tm10|t0m1|tmm10|{_WAVE}energyperiod|{_MOMENT}inversefrequencymoment",),
    "peak_frequency": (f"fp|fpeak|{_WAVE}peak{_WAVE}freq(?:uency)?",),
    "wave_peak_dir_deg": (
        f"dpm|{_MEAN}{_WAVE}{_DIRECTION}atpeak(?:frequency|period)?",
        f"(?:wave)?dp|dirp|pdir|pkdir|vped|thetap|dirtp|pwd|wdirbuoy|{_WAVE}{_PEAK}{_WAVE}"
        f"{_DIRECTION}|wave{_DIRECTION}(?:atvariancespectraldensitymaximum|peak)"
        "|wpdi",
    ),
    "wave_mean_dir_deg": (
        f"mwd|vmdr|dirm|mdir|dm|dmd|thq|thetam|th0|{_WAVE}{_MEAN}{_WAVE}{_DIRECTION}"
        f"|wave{_DIRECTION}{_MEAN}",
    ),
    "wave_dir_deg": (f"wavdir|wave{_DIRECTION}",),
    "hmax_m": (f"(?:wave)?hmaxd?|vzmx|vcmx|{_WAVE}max(?:imum)?{_WAVE}{_HEIGHT}|wmxh",),
    **_part_names("sea", "wwh|shww|vhm0ww", "wwp|vtpkww", "wwd|mdww|vmdrww"),
    **_part_names("swell", "shts|vhm0sw1", "swp|vtpksw1", "swd|mdts|vmdrsw1"),
    "wave_dir_shore_deg": ("(?:peak|wave)?(?:dir|direction)shore",),
    "wind_speed_ms": (
        f"wspd|ws|wsp|wind|wnd(?:spd|sp)|{_MEAN}?wind(?:speed|spd|velocity)|ff|velv|windshd",
    ),
    "gust_ms": ("gst|gspd|(?:max)?(?:wind)?gusts?(?:speed)?|windspeedofgust",),
    "wind_dir_deg": (f"wdir|wd|wnddir|{_MEAN}?wind{_DIRECTION}|dirv|windrtg",),
    "pressure_hpa": (
        "pres|baro?|atms|m?slp|msl|(?:air|atmospheric|barometric|(?:mean)?sealevel)?pressure"
        "(?:msl|at(?:mean)?sealevel)?",
    ),
    "air_temp_c": (f"atmp|dryt|t2m|tair|air{_TEMPERATURE}|temperature2m",),
    "water_temp_c": (f"wtmp|sstp?|tsea|(?:sea|water|seawater|seasurface|surface){_TEMPERATURE}",),
    "dewpoint_c": (f"dewp|d2m|dew(?:point|pt){_TEMPERATURE}?",),
    "water_level_m": (
        "(?:observed|measured|verified|total|still)?(?:tide|tidal|water|sea(?!h)|seasurface|surface)"
        f"(?:level|elevation|{_HEIGHT})(?:{_DATUM})?(?:abovesealevel)?|slev|wathte|wl|ssh|zos",
        f"tide(?:{_DATUM})?|verified|aslvzz01",
    ),
    "eastward": ("u|uwnd|uwind|windu|wspu|xwindv|eastwardwind|ucomponentofwind",),
    "northward": ("v|vwnd|vwind|windv|wspv|ywindv|northwardwind|vcomponentofwind",),
    "duration": ("(?:storm)?(?:duration|dur|dauer|duree|duracion|duracao)",),
    "some_period": (f"{_WAVE}{_MEAN}?{_WAVE}period|t|tm|ta|tavg|tmean|wavetm|mwp",),
    "some_direction": ("dir|direction|theta",),
    "some_height": ("h|height|peaks?|stormpeaks?|maxhs|hsmax",),
    "stamp": (
        "(?:valid|obs|observation|peak|epoch|unix|sample|measurement|local|utc|gmt)?"
        "(?:date(?:and)?time|timestamp|datetimestamp)|timeindex|epoch|dateheure|fechahora"
        "|datumzeit|datumtijd|datahora|dataora|tidspunkt|zeitstempel|yyyymmddhh(?:mm)?|(?:valid|peak|epoch|unix)time|(?:matlab)?datenum",
        "(?:obs|observation|peak|storm|local)?date|fecha|(?:waarneming)?datum|dato|data|yyyymmdd",
        "start(?:date|time)?",
    ),
    "clock": (
        "(?:obs|observation|sample|local|utc|gmt)?time|hhmm|hrmn|hora|ora|heure|(?:uhr)?zeit|tid"
        "|(?:waarneming)?tijd",
    ),
    "year": ("year|yr|yy|yyyy|y|aa|ano|annee|jahr",),
    "month": ("month|mon|mo|mm|m|mes|mois|monat",),
    "day": ("day|dd|dy|d|dia|jour|tag",),
    "yearday": ("doy|dayofyear|yearday|yday|jday|julianday",),
    "hour": ("hours?|hr|hh|stunde",),
    "minute": ("minutes?|min|mn|mi",),
    "second": ("seconds?|sec|ss",),
    "zone": ("timezone|tzcd|utcoffset|referentie",),
    "version": ("expver",),
    "station": (
        "(?:station|stn|buoy|platform|site|spotter)(?:id|code|no|number)|station|stn|buoy",
        "site|(?:station|buoy|site)name|location|meetpuntidentificatie|estacion",
    ),
    "latitude": ("lat|latitude|latitud",),
    "longitude": ("lon|long|lng|longitude|longitud",),
    "x": ("xp|x|easting",),
    "y": ("yp|northing",),
    "anemometer": ("(?:anemometer|wind(?:sensor|measurement)?)height|heightofanemometer",),
    "sensor_height": ("(?:sensor|instrument|measurement)height",),
    "depth": ("waterdepth",),
    "parameter": (
        "grootheidcode",
        "(?:parameter|param|variable|quantity)(?:name|code)?|observedproperty|phenomenon|measurand",
    ),
    "value": ("value|result|(?:numerieke)?waarde|wert|valeur|valor",),
}
_OWN_NAMES = {
    name.replace("_", ""): variable.column
    for variable in VARIABLES
    for name in (variable.column, variable.short_name)
}
_PATTERNS = [
    (role, rank, re.compile(pattern))
    for role, patterns in NAMES.items()
    for rank, pattern in enumerate(patterns)
]


@lru_cache(maxsize=4096)
def look_up(key: str) -> tuple[str, int] | None:
    """The role that a whole name stands for, and its rank among names of that role."""
    key = key.removeprefix("seasurface") if re.match("seasurface(wave|wind|swell)", key) else key
    for role, rank, pattern in _PATTERNS:
        if pattern.fullmatch(key):
            return role, rank
    return (_OWN_NAMES[key], 0) if key in _OWN_NAMES else role_in_words(key)
