import pytest

from wavedb.errors import UnreadableFile
from wavedb.ingest.inputs import text


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_encodings_and_line_ends_give_the_same_lines(encoding, line_end):
    written = ["Hs (m), T (°C)", "", "1.5, 12"]
    content = line_end.join(written).encode(encoding)
    lines = text.Lines(content)
    assert [lines[index] for index in range(len(lines))] == written
    assert not text.is_binary(content)


def test_containing_lists_each_line_once():
    assert text.Lines(b"aa\nc\nba\nb").containing(b"a", b"b") == [0, 2, 3]


def test_overlong_line_is_refused():
    with pytest.raises(UnreadableFile, match="line 2 is longer"):
        text.Lines(b"a\n" + b"1" * (text.MAX_LINE_BYTES + 1))
