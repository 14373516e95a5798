"""Unpacks gzip, bzip2, xz, zip and tar, within a limit on the size."""

import io
import re
import zipfile
import zlib
from collections.abc import Callable
from importlib import import_module
from pathlib import PurePosixPath
from typing import Any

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
            content = _unpacked(content, "gzip", lambda: zlib.decompressobj(16 + zlib.MAX_WBITS))
    return content


def uncompressed(content: bytes) -> bytes:
    if re.match(rb"BZh\d1AY&SY", content):
        return _unpacked(content, "bzip2", import_module("bz2").BZ2Decompressor)
    if content.startswith(b"\xfd7zXZ"):
        return _unpacked(content, "xz", import_module("lzma").LZMADecompressor)
    return without_gzip(content)


def members(content: bytes) -> dict[PurePosixPath, bytes] | None:
    """The files in a zip or tar, by their paths in it. None for all else, as a spreadsheet."""
    return _tar_members(content) if content[257:262] == b"ustar" else _zip_members(content)


def _tar_members(content: bytes) -> dict[PurePosixPath, bytes]:
    import tarfile

    try:
        with tarfile.open(fileobj=io.BytesIO(content), mode="r:") as archive:
            entries = [entry for entry in archive if entry.isfile()]
            _check_entries([entry.size for entry in entries], "tar")
            if not content.endswith(bytes(tarfile.BLOCKSIZE)):
                raise EOFError
            streams = {entry.name: archive.extractfile(entry) for entry in entries}
            return {PurePosixPath(name.lstrip("/")): s.read() for name, s in streams.items() if s}
    except (tarfile.TarError, EOFError, ValueError) as error:
        raise UnreadableFile("the tar is cut short or corrupt; download it again") from error


def _check_entries(sizes: list[int], kind: str) -> None:
    check_size(sum(sizes))
    if len(sizes) > MAX_MEMBERS:
        raise UnreadableFile(f"the {kind} holds over {MAX_MEMBERS:,} files; unpack it first")


def _zip_members(content: bytes) -> dict[PurePosixPath, bytes] | None:
    if not content.startswith((_ZIP_MAGIC + b"\x03\x04", _ZIP_MAGIC + b"\x05\x06")):
        return None
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            entries = [entry for entry in archive.infolist() if not entry.is_dir()]
            # zipfile stops at the size that an entry declares, so those sizes can be trusted.
            _check_entries([entry.file_size for entry in entries], "zip")
            if any(entry.filename in _DOCUMENT_MARKS for entry in entries):
                return None
            if any(entry.flag_bits & 1 for entry in entries):
                raise UnreadableFile("the zip needs a password; unpack it first")
            return {PurePosixPath(e.filename.lstrip("/")): archive.read(e) for e in entries}
    except NotImplementedError as error:
        raise UnreadableFile("the zip is packed in an unusual way; unpack it first") from error
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError) as error:
        raise UnreadableFile("the zip is cut short or corrupt; download it again") from error


def _unpacked(packed: bytes, kind: str, decompressor: Callable[[], Any]) -> bytes:
    parts: list[bytes] = []
    size = 0
    while packed:  # files joined with cat are one valid file
        stream = decompressor()
        try:
            parts.append(stream.decompress(packed, MAX_UNPACKED_BYTES + 1 - size))
        except Exception as error:  # each library has an error of its own
            raise UnreadableFile(f"the {kind} data is corrupt; download the file again") from error
        size += len(parts[-1])
        check_size(size)
        if not stream.eof:
            raise UnreadableFile(f"the {kind} data is cut short; download the file again")
        packed = stream.unused_data.lstrip(b"\0\r\n")
    return b"".join(parts)
