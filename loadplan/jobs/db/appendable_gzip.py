"""Gzip to which an ending can be added later, without unpacking what came before.

One stream is needed, since many HTTP clients read only the first of several.
"""

import struct
import zlib

_TRAILER = struct.Struct("<II")  # the checksum and the length of the unpacked bytes
_WITH_GZIP_HEADER = 16 + zlib.MAX_WBITS
_BARE = -zlib.MAX_WBITS


def begin(start: bytes | memoryview) -> bytes:
    """Compresses the start of a document into a form that only `finish` can complete."""
    packer = zlib.compressobj(1, wbits=_WITH_GZIP_HEADER)
    blocks = packer.compress(start) + packer.flush(zlib.Z_SYNC_FLUSH)
    return blocks + _TRAILER.pack(zlib.crc32(start), len(start) % 2**32)


def finish(begun: bytes, ending: bytes) -> bytes:
    """Returns one gzip file of the start that `begin` compressed, followed by `ending`."""
    checksum, length = _TRAILER.unpack(begun[-_TRAILER.size :])
    trailer = _TRAILER.pack(zlib.crc32(ending, checksum), (length + len(ending)) % 2**32)
    return b"".join((begun[: -_TRAILER.size], zlib.compress(ending, wbits=_BARE), trailer))
