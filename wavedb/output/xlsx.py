"""Tables as an Excel workbook, with real numbers and dates, and text that stays text."""

import json
import math
import re
from collections.abc import Mapping
from datetime import UTC, date, datetime
from decimal import Decimal
from pathlib import Path
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.utils import get_column_letter

from wavedb.errors import WavedbError
from wavedb.output.plain import plain
from wavedb.output.spreadsheets import Rows, looks_like_formula

MOST_ROWS = 1_048_575  # under the headings
_MOST_COLUMNS = 16_384
_LONGEST_TEXT = 32_767
_LARGEST_EXACT = 10**15
# Excel has no dates before 1900, and counts a 29 February in that year.
_FIRST_DAY, _LAST_DAY = date(1900, 3, 1).toordinal(), date(9999, 12, 30).toordinal()
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_OTHER_FORMATS = "use .csv or .parquet"


def check_size(rows: int, columns: int) -> None:
    for count, most, noun in ((rows, MOST_ROWS, "rows"), (columns, _MOST_COLUMNS, "columns")):
        if count > most:
            raise WavedbError(
                f"an Excel sheet holds {most:,} {noun}, and this table has {count:,}; "
                f"choose fewer, or {_OTHER_FORMATS}"
            )


def write_xlsx(sheets: Mapping[str, Rows], path: Path) -> None:
    """A row at a time. The caller has checked their sizes."""
    with path.open("wb") as stream:
        workbook = Workbook(write_only=True)
        try:
            for title, table in sheets.items():
                _fill(workbook.create_sheet(title), table)
        except BaseException:
            for sheet in workbook.worksheets:
                sheet.close()
            raise
        workbook.save(stream)


def _fill(sheet: Any, table: Rows) -> None:
    sheet.freeze_panes = "A2"
    for place, name in enumerate(table.columns, 1):
        # A date in a narrow column shows as ####.
        sheet.column_dimensions[get_column_letter(place)].width = min(max(len(name) + 2, 19), 50)
    sheet.append([_text_cell(sheet, name) for name in table.columns])
    for row in table.rows:
        sheet.append([None if value is None else _cell(sheet, value) for value in row])


def _cell(sheet: Any, value: Any) -> Any:
    """What Excel cannot hold as a number or a date is written as text."""
    if isinstance(value, float):
        if math.isinf(value):
            return _text_cell(sheet, str(value))
        return None if math.isnan(value) else value
    if isinstance(value, int | Decimal):
        return value if abs(int(value)) < _LARGEST_EXACT else _text_cell(sheet, str(value))
    if isinstance(value, date) and _FIRST_DAY <= value.toordinal() <= _LAST_DAY:
        if isinstance(value, datetime) and value.tzinfo:
            return value.astimezone(UTC).replace(tzinfo=None)
        return value
    value = plain(value)
    text = value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)
    return _text_cell(sheet, text)


def _text_cell(sheet: Any, text: str) -> Any:
    text = _NOT_IN_XML.sub(lambda found: found[0].encode("unicode_escape").decode(), text)
    if len(text) > _LONGEST_TEXT:
        raise WavedbError(
            f"an Excel cell holds {_LONGEST_TEXT:,} characters, and one here has {len(text):,}; "
            + _OTHER_FORMATS
        )
    cell = WriteOnlyCell(sheet, text)
    cell.data_type = "s"
    if looks_like_formula(text):
        cell.quotePrefix = True  # so that it stays text when someone edits the cell
    return cell
