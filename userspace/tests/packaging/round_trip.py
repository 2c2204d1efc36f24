#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0-only
"""Usage: round_trip.py LIBRARY FILE

Compress and restore FILE with each algorithm of the shared library, and print its name.
"""
import errno
import sys
from ctypes import CDLL, POINTER, byref, c_char_p, c_size_t, c_void_p, create_string_buffer
from pathlib import Path

lib = CDLL(sys.argv[1])
lib.zdense_codec_at.argtypes = [c_size_t]
lib.zdense_codec_at.restype = c_void_p
lib.zdense_name.argtypes = [c_void_p]
lib.zdense_name.restype = c_char_p
lib.zdense_workspace_size.argtypes = [c_void_p, c_size_t]
lib.zdense_workspace_size.restype = c_size_t
lib.zdense_compress_bound.argtypes = [c_size_t]
lib.zdense_compress_bound.restype = c_size_t
for function in lib.zdense_compress, lib.zdense_decompress:
    function.argtypes = [c_void_p, c_char_p, c_size_t, c_char_p, POINTER(c_size_t), c_char_p,
                         c_size_t]


def code(direction: str, codec: int, data: bytes, capacity: int) -> tuple[int, bytes]:
    """Return the status of zdense_compress() or zdense_decompress(), and its output."""
    work = create_string_buffer(lib.zdense_workspace_size(codec, 4096))
    out = create_string_buffer(capacity)
    length = c_size_t(capacity)
    status = getattr(lib, "zdense_" + direction)(codec, data, len(data), out, byref(length), work,
                                                 len(work))
    return status, out.raw[:length.value]


def main() -> None:
    # The zeros give even the algorithms for integers something to gain.
    data = Path(sys.argv[2]).read_bytes() + bytes(16384)
    index = 0
    while codec := lib.zdense_codec_at(index):
        status, stream = code("compress", codec, data, lib.zdense_compress_bound(len(data)))
        assert status == 0 and len(stream) < len(data)
        assert code("decompress", codec, stream, len(data)) == (0, data)
        assert code("decompress", codec, stream, len(data) - 1)[0] == -errno.ENOSPC
        print(lib.zdense_name(codec).decode())
        index += 1


main()
