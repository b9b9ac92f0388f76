"""The outside of an R file: its compression and its first lines."""

import io
import re
import zlib
from collections.abc import Iterator

from icestools.core import limits
from icestools.errors import InputError

SAVE_ALONE = 'In R, save the object by itself: saveRDS(object, "object.rds").'

_GZIP, _BZIP2, _XZ, _ZSTD = b"\x1f\x8b", b"BZh", b"\xfd7zXZ\x00", b"\x28\xb5\x2f\xfd"
_COMPRESSED = re.compile(b"|".join([_GZIP, _BZIP2 + rb"[1-9]1AY&SY", _XZ]))
# A workspace has a first line of its own. A lone object starts with X (portable), A (text) or B (native).
_START = re.compile(rb"RD[XAB][123]\r?\n|X\n\0\0\0[\2\3]|B\n[\2\3]\0\0\0|A\r?\n[23]\r?\n\d{6}\r?\n\d{6}\r?\n")
_START_BYTES = 32
_CHUNK_BYTES = 1 << 20


def is_r_file(data: bytes) -> bool:
    """Whether the content is R's, even if it is cut short or saved in a way that we refuse."""
    if data.startswith(_ZSTD):
        return True
    if not _COMPRESSED.match(data):
        return bool(_START.match(data))
    try:
        return bool(_START.match(next(_chunks(data, _START_BYTES), b"")))
    except InputError:
        # Of the files that we read, only R's come in bzip2 or xz, and these may show nothing until they are whole.
        return not data.startswith(_GZIP)


def unpack(data: bytes) -> bytes:
    """The content without its compression, if it has any."""
    if data.startswith(_ZSTD):
        raise InputError(f"Expected an R file compressed by gzip, bzip2 or xz, found zstd.\n{SAVE_ALONE}")
    if not _COMPRESSED.match(data):
        return data
    unpacked = io.BytesIO()
    for chunk in _chunks(data, _CHUNK_BYTES):
        if unpacked.tell() + len(chunk) > limits.R_BYTES:
            raise InputError(f"Expected at most {limits.R_BYTES:,} bytes when unpacked, found more.\n{SAVE_ALONE}")
        unpacked.write(chunk)
    return unpacked.getvalue()


def _chunks(data: bytes, size: int) -> Iterator[bytes]:
    import bz2
    import gzip
    import lzma

    module = gzip if data.startswith(_GZIP) else bz2 if data.startswith(_BZIP2) else lzma
    try:
        with module.open(io.BytesIO(data)) as stream:
            while chunk := stream.read1(size):
                yield chunk
    except EOFError:
        raise cut_short() from None
    except (OSError, zlib.error, lzma.LZMAError, MemoryError):
        raise damaged("compressed data that cannot be unpacked") from None


def cut_short() -> InputError:
    return InputError(
        "Expected a whole R file, found one that is cut short or damaged.\nCopy or download it again, or save it again."
    )


def damaged(found: str) -> InputError:
    return InputError(
        f"Expected an R file, found a damaged one, with {found}.\nCopy or download it again, or save it again."
    )
