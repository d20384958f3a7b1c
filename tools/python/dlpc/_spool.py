# SPDX-License-Identifier: MIT
"""Keeping an iterator's pictures, with no more than a few of them in memory."""

import mmap
import os
import tempfile
from typing import IO

from ._arrays import Pixels

MEMORY_BYTES = 16 << 20
ALIGNMENT = 8


class Spool:
    """Copies of pictures, which pass into a file with no name once they are many."""

    def __init__(self) -> None:
        self._held = 0
        self._file: IO[bytes] | None = None
        self._map: mmap.mmap | None = None

    def put(self, pixels: Pixels) -> Pixels:
        """Take pixels whose buffer is bytes, and return what get() makes them of again."""
        assert isinstance(pixels.buffer, bytes)
        self._held += len(pixels.buffer)
        if self._held <= MEMORY_BYTES or not pixels.buffer:
            return pixels
        if not self._file:
            # /tmp is often in memory.
            on_disk = "TMPDIR" not in os.environ and os.access("/var/tmp", os.W_OK)
            self._file = tempfile.TemporaryFile(dir="/var/tmp" if on_disk else None)
        self._file.write(bytes(-self._file.tell() % ALIGNMENT))
        start = self._file.tell()
        self._file.write(pixels.buffer)
        return pixels._replace(buffer=slice(start, self._file.tell()))

    def get(self, pixels: Pixels) -> Pixels:
        """Return pixels that can be read. After this, nothing more is put."""
        if not isinstance(pixels.buffer, slice):
            return pixels
        if self._map is None:
            assert self._file
            with self._file:
                self._file.flush()
                self._map = mmap.mmap(self._file.fileno(), 0, access=mmap.ACCESS_READ)
        return pixels._replace(buffer=memoryview(self._map)[pixels.buffer])

    def trim(self) -> None:
        """Give up the memory of what has been read. The file still has it."""
        if self._map is not None:
            self._map.madvise(mmap.MADV_DONTNEED)

    def __del__(self) -> None:
        if self._file:
            self._file.close()
