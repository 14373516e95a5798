import random
from contextlib import suppress

import numpy as np
import pytest

from wavedb.ingest.inputs.text import Lines
from wavedb.ingest.readers.common import grid


def random_table(rng):
    """Fixed-width rows in NDBC's number styles, a fifth of them damaged."""
    styles = [(rng.choice(["", "0"]), rng.randint(0, 4)) for _ in range(rng.randint(1, 8))]
    width, bare_point = rng.randint(7, 11), rng.random() < 0.5
    rows = []
    for _ in range(150):
        row = " ".join(
            format(rng.uniform(-0.5, 1) * 10 ** rng.randint(-1, 1), f"{pad}{width}.{decimals}f")
            for pad, decimals in styles
        )
        if bare_point:
            row = row.replace(" 0.", "  .")
        if rng.random() < 0.2:
            place = rng.randrange(len(row))
            row = row[:place] + rng.choice([*" -.+7M#x/:\t", "", "é"]) + row[place + 1 :]
        rows.append(row)
    return rows, len(styles)


def numbers_in(row):
    for field in row.split():
        with suppress(ValueError):
            yield float(field)


@pytest.mark.parametrize("seed", range(60))
def test_aligned_and_general_parsing_agree_with_float(seed, monkeypatch):
    rows, width = random_table(random.Random(seed))
    lines = Lines("\n".join(rows).encode())
    monkeypatch.setattr(grid, "_MOST_ALIGNED", 100)
    aligned = grid.parse_grid(lines, range(len(lines)), width, optional=seed % 2)
    monkeypatch.setattr(grid, "_FEWEST_ALIGNED", 10**9)
    general = grid.parse_grid(lines, range(len(lines)), width, optional=seed % 2)

    assert (aligned.rejected, aligned.bad_cells) == (general.rejected, general.bad_cells)
    for part in ("line_indexes", "field_counts", "last_decimals"):
        np.testing.assert_array_equal(getattr(aligned, part), getattr(general, part))
    assert aligned.columns.tobytes() == general.columns.tobytes()
    assert len(aligned.line_indexes) > 100
    for index, values in zip(aligned.line_indexes, aligned.columns.T, strict=True):
        assert values[~np.isnan(values)].tolist() == list(numbers_in(rows[index]))


def test_fixed_width_lines_are_not_parsed_one_by_one(monkeypatch):
    monkeypatch.setattr(grid.Splitter, "split", None)
    lines = Lines(b"96 04.10   .29  -1.5\n96 12.30  1.29 -11.0\n" * 20)
    parsed = grid.parse_grid(lines, range(40), 4)
    assert parsed.columns.T.tolist() == [[96, 4.1, 0.29, -1.5], [96, 12.3, 1.29, -11]] * 20


@pytest.mark.parametrize("field", ["inf", "1_0", "0x1", "1.2.3", "--1", "-", ".", "1,5", "٣"])
def test_only_plain_numbers_are_numbers(field):
    parsed = grid.parse_grid(Lines(f"1 {field}".encode()), range(1), 2)
    assert [row.reason for row in parsed.bad_cells] == [f"{field!r} is not a number"]
    np.testing.assert_array_equal(parsed.columns.T, [[1, np.nan]])
