"""Reads the `.sql` files, and the descriptions in their headers.

A header is the comment that opens a file. Its plain lines describe the relation, `-- @column text`
describes a column, and `-- @@model` takes over the column descriptions of another model.

Models take the measured variables from `wavedb.variables`. A line with `{{column}}` is repeated for
each, with its `{{column}}`, `{{description}}` and flag `{{bit}}`; `{{bit of hs_m}}` is one's bit.
Migrations spell their columns out, since a released one must never change.
"""

import re
import zlib
from functools import cache
from itertools import takewhile
from pathlib import Path
from typing import NamedTuple

from wavedb.variables import BIT, VARIABLES

FOLDER = Path(__file__).parent
ORDER_FILE = FOLDER / "order.txt"


class Model(NamedTuple):
    """One `.sql` file, named as the relation or macro that it creates."""

    name: str
    sql: str

    @classmethod
    def read(cls, path: Path) -> "Model":
        name = path.name.partition(".")[0].lstrip("0123456789_")
        sql = path.read_text(encoding="utf-8")
        return cls(name, "".join(map(_expand, sql.splitlines(True))) if "{{" in sql else sql)

    @property
    def header(self) -> list[str]:
        comments = takewhile(lambda line: line.startswith("--"), self.sql.splitlines())
        return [line[2:].strip() for line in comments]

    @property
    def description(self) -> str:
        return " ".join(line for line in self.header if not line.startswith("@"))

    @property
    def kind(self) -> str | None:
        """The word for it in `COMMENT ON`; None for a file that creates nothing public."""
        if f"view {self.name} as" in self.sql:
            return "view"
        if f"macro {self.name}(" in self.sql:
            return "macro table" if ") as table" in self.sql else "macro"
        return "table" if f"create table {self.name} (" in self.sql else None

    def column_descriptions(self) -> dict[str, str]:
        described: dict[str, str] = {}
        for line in self.header:
            if line.startswith("@@"):
                described |= described_model(line[2:]).column_descriptions()
            elif line.startswith("@"):
                column, text = line[1:].split(" ", 1)
                described[column] = text
        return described


def _expand(line: str) -> str:
    """Not jinja2, whose import would add about 70 ms to every command."""
    if "{{column}}" not in line:
        return re.sub(r"{{bit of (\w+)}}", lambda match: str(BIT[match[1]]), line)
    return "".join(
        line.replace("{{column}}", variable.column)
        .replace("{{description}}", variable.description)
        .replace("{{bit}}", str(BIT[variable.column]))
        for variable in VARIABLES
    )


@cache
def models() -> dict[str, Model]:
    """The views and macros by name, each after those that it uses.

    The order is stored because working it out needs sqlglot, which is too slow to import here.
    A table macro that shares a scalar macro's name is in `NAME.table.sql`, and listed so.
    """
    paths = ORDER_FILE.read_text(encoding="utf-8").split()
    return {Path(path).stem: Model.read(FOLDER / "models" / path) for path in paths}


def described_model(name: str) -> Model:
    """A view or macro, or else the migration that creates the table of that name."""
    if name in models():
        return models()[name]
    return next(step for step in migration_steps() if step.name == name)


def models_checksum() -> str:
    return f"{zlib.crc32(''.join(model.sql for model in models().values()).encode()):08x}"


def migration_folders() -> list[Path]:
    """One folder per schema version, from 1."""
    return sorted(path for path in (FOLDER / "migrations").iterdir() if path.name.isdigit())


def migration(folder: Path) -> list[Model]:
    return [Model.read(path) for path in sorted(folder.glob("*.sql"))]


def migration_steps(after_version: int = 0) -> list[Model]:
    """The files of every migration after that version, in the order to run them."""
    return [step for folder in migration_folders()[after_version:] for step in migration(folder)]
