"""Headings in the words of the main European languages, in any order and joined or not.

Every letter must be accounted for, so "mean height" and "swell 2" name nothing.
"""

from functools import cache

from wavedb.variables import MEAN_DIR, PEAK_DIR, WAVE_DIR

# English, Spanish, Portuguese, French, Italian, German, Dutch and the Scandinavian languages.
_WORDS = {
    "sea": "windsea windwave windwaves mardeviento mardoviento mardevento merduvent merdevent "
    "maredivento windsee zeegang vindsjo vindsoe",
    "swell": "swell mardefondo ondulacao marelungo dunung dunungs duenung duenungs "
    "deining donning dyning",
    "wave": "wave waves ola olas oleaje onda ondas onde agitacao vague vagues houle motoondoso "
    "welle wellen seegang seegangs golf golven bolge bolger boelge vag",
    "wind": "wind viento vento vent vind",
    "water": "water agua eau acqua mar mer mare wasser meer meeres zee zeewater vann vand vatten "
    "sjo hav marea mare maree",
    "air": "air aire ar aria luft lucht atmosferica atmospherique",
    "height": "height altura hauteur altezza hohe hoehe hoogte hoyde hojde hojd",
    "period": "period periodo periode",
    "direction": "direction direccion direcc direc dir direcao direccao direzione "
    "richtung richting "
    "retning riktning",
    "speed": "speed velocidad velocidade vel vitesse velocita intensidade geschwindigkeit snelheid "
    "hastighet hastighed",
    "gust": "gust racha rafaga rajada rafale rafales raffica boe boen stoot kast",
    "level": "level nivel niveau livello stand pegel",
    "temperature": "temperature temperatura temperatur temperatuur temp",
    "pressure": "pressure presion pressao pression pressione druck druk trykk tryk tryck",
    "significant": "significant significante significativa significative significatif signif sign "
    "sig signifikante signifikant hs hm0",
    "maximum": "maximum maxima maximale maximal max massima maksimal hmax",
    "peak": "peak pico pic picco piek topp dominante tp",
    "mean": "mean average media medio moyenne moyen mittlere gemiddelde middel medel",
    "tm02": "tm02 tz",
    "": "de del da do des du di della delle dell la las le l d of the au a der van "
    "spectral espectral "
    "spectrale spettrale proced procedencia provenance provenienza total totale "
    "propagation propagacion propagacao propagazione",
}
_ROLES = {
    "significant height": ("hs_m", 1),
    "significant height wave": ("hs_m", 1),
    "height wave": ("hs_m", 2),
    **dict.fromkeys(("maximum height", "maximum height wave"), ("hmax_m", 1)),
    **dict.fromkeys(("peak period", "peak period wave"), ("tp_s", 1)),
    **dict.fromkeys(("period tm02", "mean period tm02", "mean period tm02 wave"), ("tm02_s", 1)),
    **dict.fromkeys(
        ("period", "mean period", "period wave", "mean period wave"), ("some_period", 0)
    ),
    **dict.fromkeys(("peak direction", "peak direction wave"), (PEAK_DIR, 1)),
    **dict.fromkeys(("mean direction", "mean direction wave"), (MEAN_DIR, 0)),
    "direction wave": (WAVE_DIR, 0),
    **dict.fromkeys(("speed wind", "mean speed wind"), ("wind_speed_ms", 1)),
    **dict.fromkeys(("direction wind", "mean direction wind"), ("wind_dir_deg", 1)),
    **dict.fromkeys(("gust", "gust wind", "gust maximum", "gust speed"), ("gust_ms", 1)),
    **dict.fromkeys(("level water", "height water"), ("water_level_m", 1)),
    "temperature water": ("water_temp_c", 1),
    "temperature air": ("air_temp_c", 1),
    "pressure air": ("pressure_hpa", 1),
    **{
        f"{quantity} {part}": (f"{part}_{column}", 1)
        for part in ("sea", "swell")
        for column, quantities in {
            "hs_m": ("height", "significant height", "height wave", "significant height wave"),
            "tp_s": ("peak period",),
            "dir_deg": ("direction", "mean direction"),
        }.items()
        for quantity in quantities
    },
}
_MEANINGS = {word: meaning for meaning, words in _WORDS.items() for word in words.split()}
_BY_MEANINGS = {frozenset(meanings.split()): role for meanings, role in _ROLES.items()}
_LONGEST_WORD = max(map(len, _MEANINGS))


def role_in_words(key: str) -> tuple[str, int] | None:
    """The role of a heading without its spaces, and its rank among the names of that role."""

    @cache
    def readings(start: int) -> list[frozenset[str]]:
        if start == len(key):
            return [frozenset()]
        ends = range(min(len(key), start + _LONGEST_WORD), start, -1)
        found = (
            rest | {_MEANINGS[key[start:end]]} - {""}
            for end in ends
            if key[start:end] in _MEANINGS
            for rest in readings(end)
        )
        return list(dict.fromkeys(found))

    return next(filter(None, map(_BY_MEANINGS.get, readings(0))), None)
