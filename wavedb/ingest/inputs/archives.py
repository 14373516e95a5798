"""Unpacks gzip and zip, within a limit on the size."""

import io
import zipfile
import zlib
from pathlib import PurePosixPath

from wavedb.errors import UnreadableFile

# A year of ten-minute NDBC rows unpacks to 5 MB.
MAX_UNPACKED_BYTES = 512 * 2**20
MAX_MEMBERS = 10_000
_GZIP_MAGIC, _ZIP_MAGIC = b"\x1f\x8b", b"PK"
_DOCUMENT_MARKS = ("[Content_Types].xml", "mimetype")


def check_size(size: int) -> None:
    if size > MAX_UNPACKED_BYTES:
        raise UnreadableFile(
            f"the file holds more than the limit of {MAX_UNPACKED_BYTES // 2**20} MB; "
            "split it into smaller files"
        )


def without_gzip(content: bytes) -> bytes:
    for _ in range(2):  # a browser may compress a .gz download a second time
        if content.startswith(_GZIP_MAGIC):
            content = _gunzip(content)
    return content


def zip_members(content: bytes) -> dict[PurePosixPath, bytes] | None:
    """The files in a zip, by their paths in it. None for anything else, a spreadsheet included."""
    if not content.startswith((_ZIP_MAGIC + b"\x03\x04", _ZIP_MAGIC + b"\x05\x06")):
        return None
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            entries = [entry for entry in archive.infolist() if not entry.is_dir()]
            # zipfile stops at the size that an entry declares, so those sizes can be trusted.
            check_size(sum(entry.file_size for entry in entries))
            if any(entry.filename in _DOCUMENT_MARKS for entry in entries):
                return None
            if len(entries) > MAX_MEMBERS:
                raise UnreadableFile(f"the zip holds over {MAX_MEMBERS:,} files; unpack it first")
            if any(entry.flag_bits & 1 for entry in entries):
                raise UnreadableFile("the zip needs a password; unpack it first")
            return {PurePosixPath(e.filename.lstrip("/")): archive.read(e) for e in entries}
    except NotImplementedError as error:
        raise UnreadableFile("the zip is packed in an unusual way; unpack it first") from error
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError) as error:
        raise UnreadableFile("the zip is cut short or corrupt; download it again") from error


def _gunzip(packed: bytes) -> bytes:
    parts: list[bytes] = []
    size = 0
    while packed:  # gzip files joined with cat are one valid file
        stream = zlib.decompressobj(wbits=16 + zlib.MAX_WBITS)
        try:
            parts.append(stream.decompress(packed, MAX_UNPACKED_BYTES + 1 - size))
        except zlib.error as error:
            raise UnreadableFile("the gzip data is corrupt; download the file again") from error
        size += len(parts[-1])
        check_size(size)
        if not stream.eof:
            raise UnreadableFile("the gzip data is cut short; download the file again")
        packed = stream.unused_data.lstrip(b"\0\r\n")
    return b"".join(parts)
