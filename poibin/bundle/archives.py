"""The archives that static/runtime/archive.mjs reads: a length, a JSON list of files, and their bytes, in gzip."""

import gzip
import json
import struct
from collections.abc import Mapping

Files = dict[str, bytes]
"""Contents by path."""


def compress(data: bytes) -> bytes:
    # Without a time in the header, the same contents always get the same hashed name.
    return gzip.compress(data, compresslevel=9 if len(data) < 2_000_000 else 7, mtime=0)


def pack(files: Mapping[str, bytes]) -> bytes:
    paths = sorted(files)
    header = json.dumps({"files": [[path, len(files[path])] for path in paths]}, separators=(",", ":")).encode()
    return compress(b"".join([struct.pack("<I", len(header)), header, *(files[path] for path in paths)]))


def unpack(archive: bytes) -> Files:
    data = gzip.decompress(archive)
    position = 4 + struct.unpack_from("<I", data)[0]
    files = {}
    for path, size in json.loads(data[4:position])["files"]:
        files[path] = data[position : position + size]
        position += size
    return files
