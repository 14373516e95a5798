"""Orders the models by what they use. Run `python -m wavedb.sql.graph` after adding one."""

import re
from dataclasses import dataclass
from pathlib import Path

import sqlglot
from sqlglot import exp

from wavedb.sql.catalog import FOLDER, ORDER_FILE, Model

_DEFINITION = re.compile(
    r"create or replace (?:view \w+|macro \w+\((?P<parameters>.*?)\)) as(?: table)?\s(?P<body>.*);",
    re.DOTALL,
)


@dataclass(frozen=True)
class Definition:
    """A model's parameters, with the default of each or None, and its query or expression."""

    parameters: dict[str, exp.Expr | None]
    body: exp.Expr


def parse(model: Model) -> Definition:
    match = _DEFINITION.search(model.sql)
    if match is None:
        raise ValueError(f"{model.name}.sql does not create a view or a macro")
    parameters: dict[str, exp.Expr | None] = {}
    for parameter in filter(None, (match["parameters"] or "").split(",")):
        name, _, default = parameter.partition(":=")
        parameters[name.strip()] = sqlglot.parse_one(default, read="duckdb") if default else None
    return Definition(parameters, sqlglot.parse_one(match["body"], read="duckdb"))


def names_used(body: exp.Expr) -> set[str]:
    """The functions that it calls, and the relations of the main schema that it reads."""
    own = {cte.alias for cte in body.find_all(exp.CTE)}
    tables = {table.name for table in body.find_all(exp.Table) if not table.db} - own
    return tables | {call.name for call in body.find_all(exp.Anonymous)}


def ordered_paths() -> list[str]:
    """As stored, as far as that puts each model after those it uses: the checksum follows it."""
    folder = FOLDER / "models"
    paths = {path.stem: path for path in sorted(folder.rglob("*.sql"))}
    stored = [Path(line).stem for line in ORDER_FILE.read_text(encoding="utf-8").split()]
    order: list[str] = []

    def place(name: str) -> None:
        if name in paths and name not in order:
            for used in sorted(names_used(parse(Model.read(paths[name])).body)):
                place(used)
            order.append(name)

    for name in (*stored, *paths):
        place(name)
    return [paths[name].relative_to(folder).as_posix() for name in order]


if __name__ == "__main__":
    ORDER_FILE.write_text("\n".join(ordered_paths()) + "\n", encoding="utf-8")
