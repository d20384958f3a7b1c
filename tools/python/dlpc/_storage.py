# SPDX-License-Identifier: MIT
"""Batch files, solutions, flash and firmware."""

import os
from collections.abc import Callable
from typing import Any, NamedTuple

from . import _ext
from ._base import Controller, Progress, with_stage_names
from ._errors import invalid, reporting
from ._images import Path
from ._values import Value, parse

Confirm = Callable[[str], object]


class BatchStep(NamedTuple):
    """What a line of a batch file does. A warning sends nothing, but tells of something lost."""

    file: str
    line: int
    text: str
    warning: bool


class Batch(NamedTuple):
    """What a batch file would do, and its timing; None for what it does not set."""

    steps: list[BatchStep]
    frame_rate_hz: float | None
    exposure_us: float | None
    depth: int | None


class Solution(NamedTuple):
    """A stored configuration. offset is its place in a DLPC200's flash."""

    name: str
    offset: int
    default: bool


def read_batch(path: Path) -> Batch:
    """Check a LightCommander batch file and all that it names, without a device."""
    steps, rate, exposure, depth = _ext.batch_read(os.fsencode(path))
    return Batch([BatchStep(file, line, text, bool(flags & _ext.BATCH_WARNING))
                  for file, line, text, flags in steps],
                 rate or None, exposure or None, depth or None)


def read_solution_map(path: Path) -> list[Solution]:
    """Return the solutions in the XML file that LightCommander writes beside a flash image."""
    return [Solution(*row) for row in _ext.solution_map_list(os.fsencode(path))]


def read_package(path: Path) -> dict[str, str]:
    """Check a LightCrafter's install package, and return the versions of it and its parts."""
    return dict(_ext.check_package(os.fsencode(path)))


def values_of(read: list[Any]) -> list[tuple[str, Value]]:
    return [(name, parse(name, text)) for name, text in read]


class Storage(Controller):
    """Batch files, and what the controller keeps in flash.

    The calls that destroy data take confirm: a function that is told what will
    be lost, and returns true to go on. Without it they go ahead.
    """

    def run(self, path: Path, *, progress: Progress | None = None) -> list[tuple[str, Value]]:
        """Send a LightCommander batch file to a DLPC200; return the names and values it reads.

        After a failure, the Error's result has those read so far.
        """
        with reporting(values_of) as read:
            _ext.batch_run(self._handle, os.fsencode(path), with_stage_names(progress), read)
        return values_of(read)

    def solutions(self) -> list[Solution]:
        """Return a LightCrafter's solutions. A DLPC200's are in read_solution_map()."""
        return [Solution(*row) for row in _ext.solution_list(self._handle)]

    def load_solution(self, solution: str | int, *, map: Path | None = None,
                      reset: bool = False) -> None:
        """Load a solution: by name on a LightCrafter; by offset, or name and map, on a DLPC200.

        reset has a DLPC200 reset the whole system on the way.
        """
        if map is not None:
            solution = _ext.solution_map_find(os.fsencode(map), os.fsencode(str(solution)))
        if not isinstance(solution, str):
            _ext.solution_load_at(self._handle, solution, _ext.SOLUTION_FULL_RESET * bool(reset))
        elif reset:
            raise invalid("reset is for a DLPC200's solutions, which need an offset or a map")
        else:
            _ext.solution_load(self._handle, os.fsencode(solution))

    def save_solution(self, name: str, *, confirm: Confirm | None = None) -> None:
        """Store a LightCrafter's present configuration under a name."""
        _ext.solution_save(self._handle, os.fsencode(name), confirm)

    def delete_solution(self, name: str, *, confirm: Confirm | None = None) -> None:
        """Delete one of a LightCrafter's solutions."""
        _ext.solution_delete(self._handle, os.fsencode(name), confirm)

    def set_default_solution(self, name: str) -> None:
        """Choose the solution that a LightCrafter loads at power-up."""
        _ext.solution_set_default(self._handle, os.fsencode(name))

    def erase_flash(self, offset: int, size: int, *, confirm: Confirm | None = None,
                    progress: Progress | None = None) -> None:
        """Erase whole sectors, of 128 KiB, of a DLPC200's user flash. Needs CAP_SYS_RAWIO."""
        _ext.flash_erase(self._handle, offset, size, confirm, with_stage_names(progress))

    def write_flash(self, path: Path, offset: int = 0, *, erase: bool = True,
                    confirm: Confirm | None = None, progress: Progress | None = None) -> int:
        """Write a file to a DLPC200's user flash, and return the chip's CRC, which nothing checks.

        It first erases the sectors that the file needs, so the rest of the last one
        is lost too. Needs CAP_SYS_RAWIO.
        """
        return _ext.flash_write(self._handle, os.fsencode(path), offset,
                                0 if erase else _ext.FLASH_NO_ERASE, confirm,
                                with_stage_names(progress))

    def write_firmware(self, path: Path, *, confirm: Confirm | None = None,
                       progress: Progress | None = None) -> int:
        """Replace a DLPC200's firmware, and return the chip's CRC, which nothing checks.

        Once it has begun nothing stops it, not even Ctrl-C. If it fails after the
        erase, keep the board powered until another call succeeds. Needs CAP_SYS_RAWIO.
        """
        return _ext.firmware_write(self._handle, os.fsencode(path), confirm,
                                   with_stage_names(progress))

    def write_edid(self, path: Path, *, confirm: Confirm | None = None) -> None:
        """Replace the EDID of a DLPC200's video input with a file of 128 bytes."""
        _ext.edid_write(self._handle, os.fsencode(path), confirm)

    def install(self, path: Path, *, confirm: Confirm | None = None,
                progress: Progress | None = None) -> None:
        """Send one of TI's install packages to a LightCrafter. Once begun, nothing stops it."""
        _ext.lightcrafter_install(self._handle, os.fsencode(path), confirm,
                                  with_stage_names(progress))
