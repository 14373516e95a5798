"""JSON and MATLAB files, whose tables lie somewhere in a tree of lists and names."""

import json
import math
import re
from pathlib import Path
from typing import Any

import numpy as np

from wavedb.errors import NotData, UnreadableFile
from wavedb.ingest.inputs import text
from wavedb.ingest.inputs.apart import run_apart
from wavedb.ingest.inputs.archives import check_size
from wavedb.ingest.layout import InputFile, Reading, ReadOptions
from wavedb.ingest.readers.trees.tables import tables_in

_JSON = re.compile(r'\s*(\[\s*)*(\{\s*["}]|\[\s*["\d])')
_REMARK = re.compile(r"^[ \t]*(//|```).*", re.MULTILINE)
_MATLAB = b"MATLAB "
# Parsed, JSON takes about ten times its size.
_JSON_GROWTH = 4


def recognises(file: InputFile) -> bool:
    """Whether it starts as a MAT-file does, or with a JSON object or array."""
    is_matlab = file.content.startswith(_MATLAB) and b"MAT-file" in file.content[:40]
    return is_matlab or bool(_JSON.match(_REMARK.sub("", text.start(file.content))))


def read(file: InputFile, options: ReadOptions) -> Reading:
    """All the tables that have times and measurements."""
    from wavedb.ingest.readers import table

    if file.content.startswith(_MATLAB):
        if file.content.startswith(b"MATLAB 7.3"):
            raise UnreadableFile("the file is a MAT-file of version 7.3; save it again with -v7")
        format, tables = "matlab", run_apart("MATLAB", "scipy", _matlab_tables, file)
    else:
        format, tables = "json", tables_in(_parsed(text.recode(file.content, options.encoding)))
    if not tables:
        name = "JSON" if format == "json" else "MATLAB"
        raise NotData(f"the {name} file holds no table; give it records, or columns of one length")
    # Open-Meteo's daily `wave_height_max` is the day's highest Hs, and no single wave.
    has_statistics = len(tables) > 1 and bool(tables.pop("daily", b""))
    reading = table.read_several(format, tables, file.name, options)
    if has_statistics:
        reading.notes.append("left out the table 'daily', of statistics")
    return reading


def _parsed(content: bytes) -> Any:
    check_size(_JSON_GROWTH * len(content))
    whole, decoder = _REMARK.sub("", text.decoded(content)), json.JSONDecoder()
    found, at = [], 0
    try:
        while start := re.compile(r"\S").search(whole, at):  # there may be a record on each line
            value, at = decoder.raw_decode(whole, start.start())
            found.append(value)
    except (ValueError, RecursionError) as error:
        where = f" at character {error.pos:,}" if isinstance(error, json.JSONDecodeError) else ""
        raise UnreadableFile(
            f"the JSON is damaged or cut short{where}; download it again"
        ) from None
    return found[0] if len(found) == 1 else found


def _matlab_tables(path: Path) -> dict[str, bytes]:
    from scipy.io import loadmat, whosmat

    check_size(sum(8 * math.prod(shape) for _, shape, _ in whosmat(path)))
    found = loadmat(path, simplify_cells=True)
    if "None" in found or "__function_workspace__" in found:
        raise UnreadableFile(
            "the MAT-file holds a datetime or a table, which only MATLAB can read; save the times "
            "with datenum, or the table with writetable"
        )
    return tables_in({name: _plain(value) for name, value in found.items() if name[0] != "_"})


def _plain(value: Any) -> Any:
    """Arrays as lists, with the longer side of a matrix as its rows."""
    if isinstance(value, dict):
        return {name: _plain(inner) for name, inner in value.items()}
    if isinstance(value, np.ndarray) and value.dtype.kind in "fiub":
        value = value.T if value.ndim == 2 and value.shape[0] < value.shape[1] else value
        # By way of text, so that a single keeps its short decimal.
        return (value.astype(str).astype(float) if value.dtype == np.float32 else value).tolist()
    return [_plain(inner) for inner in value] if isinstance(value, list | np.ndarray) else value
