import gzip
import hashlib

import duckdb
import pytest

from wavedb.errors import UnreadableFile
from wavedb.ingest.inputs import archives, files


def touch(folder, *names):
    paths = [folder / name for name in names]
    for path in paths:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text("x")
    return paths


def test_arguments_keep_their_order_and_folders_are_sorted_without_repeats(tmp_path):
    z, b, a, deep = touch(tmp_path, "z.txt", "in/b.txt", "in/a.txt", "in/sub/c.txt")
    found = files.find_files([z, str(tmp_path / "in"), tmp_path / "in/sub/../a.txt"])
    assert found == files.Found([z, a, b, deep], [])


def test_folders_and_globs_skip_hidden_files_and_warehouses(tmp_path):
    data, *_ = touch(tmp_path, "a.txt", ".DS_Store", ".git/x", "w.duckdb", "w.duckdb.wal")
    duckdb.connect(tmp_path / "renamed.db").close()
    assert files.find_files([tmp_path]).files == [data]
    assert files.find_files([tmp_path / "*"]).files == [data]


def test_existing_path_is_literal_despite_glob_characters(tmp_path):
    literal, other = touch(tmp_path, "a[1].txt", "a1.txt")
    assert files.find_files([literal]).files == [literal]
    assert files.find_files([tmp_path / "a[12].txt"]).files == [other]


def test_linked_folders_are_followed_once(tmp_path):
    (data,) = touch(tmp_path, "store/a.txt")
    (tmp_path / "in").mkdir()
    (tmp_path / "in/link").symlink_to(tmp_path / "store")
    (tmp_path / "in/loop").symlink_to(tmp_path / "in")
    assert files.find_files([tmp_path / "in"]) == files.Found([data], [])


@pytest.mark.parametrize(
    ("name", "cause"),
    [("gone", "no such file"), ("", "no data files"), ("*.gz", "no file matches")],
)
def test_argument_without_files_is_a_problem(tmp_path, name, cause):
    found = files.find_files([tmp_path / name])
    ((argument, given_cause),) = found.problems
    assert (found.files, argument) == ([], str(tmp_path / name))
    assert cause in given_cause


@pytest.mark.parametrize(
    ("name", "stored"),
    [
        ("a.txt", b"one two"),
        ("a.txt.gz", b"one two"),
        ("a.txt", gzip.compress(b"one two")),
        ("a.txt.GZ", gzip.compress(b"one ") + gzip.compress(b"two")),
        ("a.txt.gz", gzip.compress(gzip.compress(b"one two"))),
    ],
    ids=["plain", "misnamed plain", "misnamed gzip", "joined", "packed twice"],
)
def test_gzip_is_known_by_its_bytes(tmp_path, name, stored):
    (tmp_path / name).write_bytes(stored)
    (member,) = files.open_file(tmp_path / name)
    assert member.checksum == hashlib.sha256(stored).hexdigest()
    assert (member.file.name, member.file.content) == ("a.txt", b"one two")


PACKED = gzip.compress(bytes(range(256)))


@pytest.mark.parametrize(
    ("stored", "cause"),
    [
        (b"", "empty"),
        (gzip.compress(b""), "empty"),
        (PACKED[:100], "cut short"),
        (PACKED[:-1], "cut short"),
        (PACKED[:100] + b"?" + PACKED[101:], "corrupt"),
        (b"x" * 1001, "limit"),
        (gzip.compress(b"x" * 1001), "limit"),
        (gzip.compress(b"x" * 600) * 2, "limit"),
    ],
    ids=range(8),
)
def test_damaged_or_oversized_file_is_refused(tmp_path, monkeypatch, stored, cause):
    monkeypatch.setattr(archives, "MAX_UNPACKED_BYTES", 1000)
    (tmp_path / "a").write_bytes(stored)
    with pytest.raises(UnreadableFile, match=cause):
        files.open_file(tmp_path / "a")


def test_file_that_cannot_be_read_is_refused(tmp_path):
    with pytest.raises(UnreadableFile, match="cannot read"):
        files.open_file(tmp_path / "gone")
