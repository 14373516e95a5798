"""Tidy tables, and the sections of a page that show them to people."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import pandas as pd

Row = dict[str, Any]


@dataclass
class Table:
    """Rows of plain Python values, None for missing. `types` has DuckDB's names, where known."""

    columns: list[str]
    rows: list[tuple[Any, ...]]
    types: list[str] | None = None

    @classmethod
    def of(cls, rows: Iterable[Mapping[str, Any]], columns: Sequence[str] = ()) -> Table:
        """A table of mappings. Give `columns` to keep the header when there may be no rows."""
        listed = list(rows)
        names = list(columns or dict.fromkeys(name for row in listed for name in row))
        return cls(names, [tuple(row.get(name) for name in names) for row in listed])

    @classmethod
    def stack(cls, tables: Sequence[Table]) -> Table:
        """The rows of several tables, one after another, matched by column name."""
        if any(table.columns != tables[0].columns for table in tables):
            names = list(dict.fromkeys(name for table in tables for name in table.columns))
            return cls.of((row for table in tables for row in table), names)
        return cls(tables[0].columns, [row for t in tables for row in t.rows], tables[0].types)

    def __len__(self) -> int:
        return len(self.rows)

    def __iter__(self) -> Iterator[Row]:
        return (dict(zip(self.columns, row, strict=True)) for row in self.rows)

    def column(self, name: str) -> list[Any]:
        place = self.columns.index(name)
        return [row[place] for row in self.rows]

    def select(self, *names: str) -> Table:
        places = [self.columns.index(name) for name in names]
        rows = [tuple(row[place] for place in places) for row in self.rows]
        return Table(list(names), rows, self.types and [self.types[place] for place in places])

    def without(self, *names: str) -> Table:
        return self.select(*(name for name in self.columns if name not in names))

    def renamed(self, **names: str) -> Table:
        return Table([names.get(name, name) for name in self.columns], self.rows, self.types)

    def split(self, name: str) -> dict[Any, Table]:
        """The rows of each value of a column, in the table's order."""
        return {key: self.where(**{name: key}) for key in dict.fromkeys(self.column(name))}

    def filled(self) -> Table:
        """Without the columns that have rows but no value."""
        names = [name for name in self.columns if any(v is not None for v in self.column(name))]
        return self.select(*names) if names else self

    def plus(self, **texts: str | None) -> Table:
        """With more columns, each holding one text throughout."""
        rows = [(*row, *texts.values()) for row in self.rows]
        types = self.types and [*self.types, *["VARCHAR"] * len(texts)]
        return Table([*self.columns, *texts], rows, types)

    def where(self, **equal: Any) -> Table:
        wanted = [(self.columns.index(name), value) for name, value in equal.items()]
        rows = [row for row in self.rows if all(row[place] == value for place, value in wanted)]
        return Table(self.columns, rows, self.types)

    def df(self) -> pd.DataFrame:
        import pandas as pd

        frame = pd.DataFrame.from_records(self.rows, columns=range(len(self.columns)))
        # Left to itself, pandas makes a column with no values `object`, which breaks arithmetic.
        for place, name in enumerate(self.types or ()):
            if name in ("DOUBLE", "FLOAT") or name.startswith("DECIMAL"):
                frame[place] = frame[place].astype("float64")
            elif name == "TIMESTAMP":
                frame[place] = frame[place].astype("datetime64[us]")
        return frame.set_axis(self.columns, axis="columns")


@dataclass
class Section:
    """A part of the page: a title, lines of text, a table, then notes. Each may be absent.

    Headings and units come from the column names (`hs_mean_m`) unless `headings` gives them.
    With `verbatim`, the table is a user's own query: names are kept and digits are not dropped.
    """

    title: str = ""
    lines: Sequence[str] = ()
    table: Table | None = None
    notes: Sequence[str] = ()
    headings: Mapping[str, str] = field(default_factory=dict)
    units: Mapping[str, str] = field(default_factory=dict)
    decimals: Mapping[str, int] = field(default_factory=dict)
    verbatim: bool = False
