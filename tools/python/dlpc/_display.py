# SPDX-License-Identifier: MIT
"""Storing patterns in a Device, playing them, and its camera."""

import os
from collections.abc import Generator, Iterable
from typing import Any, NamedTuple

from . import _ext
from ._arrays import Array, to_array
from ._base import Controller, Progress, with_stage_names
from ._errors import choice, invalid, reporting
from ._images import Images, Path, Sequence, positive
from ._keywords import passes_keywords_to
from ._patterns import generate

Timing = tuple[int, int, int, int]
Store = tuple[int, int, int, int, int, Timing]

# A LightCrafter takes the most. The library holds each controller to its own limit.
MOST_STORED = 1500
KEEP_TIMING: Timing = (0, 0, 0, 0)
TRIGGERS = (None, "command", "auto", "external_positive", "external_negative", "camera_positive",
            "camera_negative", "external_exposure")


class Stored(NamedTuple):
    """What a load has stored: images, the slots that they take, and their bits a pixel.

    skipped_planes did not have to be sent, and padding counts the dark patterns of pad.
    """

    images: int
    slots: int
    depth: int
    skipped_planes: int
    padding: int


def timing_of(exposure_us: int | None, period_us: int | None, trigger: str | None,
              led: str | None) -> Timing:
    return (positive("exposure_us", exposure_us), positive("period_us", period_us),
            choice("trigger", trigger, TRIGGERS),
            choice("led", led, (None, "red", "green", "blue")))


def store_of(depth: int | None, slot: int, flags: int = 0, position: tuple[int, int] | None = None,
             timing: Timing = KEEP_TIMING) -> Store:
    x, y = (0, 0) if position is None else position
    flags |= _ext.STORE_POSITION * (position is not None) | _ext.STORE_TIMING * any(timing)
    return positive("depth", depth), slot, flags, x, y, timing


class Display(Controller):
    """Stored patterns, on a DLPC200 or a LightCrafter."""

    @property
    def shape(self) -> tuple[int, int]:
        """The rows and columns of mirrors, which is the shape of an image."""
        return _ext.canvas(self._handle)[:2]

    def generate(self, kind: str, **options: Any) -> Array:
        """Return patterns for these mirrors, as dlpc.generate() describes. Nothing is loaded."""
        rows, columns, _, lattice = _ext.canvas(self._handle)
        return generate(kind, (rows, columns), diamond=lattice == _ext.LATTICE_DIAMOND, **options)

    def _store(self, sequence: Sequence, how: Store, show: bool,
               progress: Progress | None) -> Stored:
        with reporting(lambda done: Stored(*done[0])) as done:
            _ext.store(self._handle, sequence.handle, how, show, with_stage_names(progress), done)
        return Stored(*done[0])

    @passes_keywords_to(Sequence)
    def load(self, images: Images, *, depth: int | None = None, slot: int = 0,
             store_only: bool = False, pad: bool = False, compact: bool = False,
             changed: bool = False, verify: bool = False, add_inverses: bool = False,
             position: tuple[int, int] | None = None, exposure_us: int | None = None,
             period_us: int | None = None, trigger: str | None = None, led: str | None = None,
             progress: Progress | None = None, **processing: Any) -> Stored:
        """Store images, and set the order to them. All are checked before the first is sent.

        dlpc.convert() describes the images, and keywords such as fit and gamma.

        depth         bits a pixel. By default that of a DLPC200's sequence, or else 1
                      for black-and-white images and 8 for others.
        slot          the number of the first image
        store_only    replace the images from slot on; keep the others and the order
        pad           add dark patterns up to the next count that the controller takes
        compact       DLPC200: store images that repeat once, which renumbers the slots
        changed       DLPC200: skip the planes that the chip is known to hold
        verify        LightCrafter: read the patterns back and compare them
        add_inverses  LightCrafter: show each 1-bit pattern's inverse after it
        position      LightCrafter: (x, y) at which smaller images go
        exposure_us, period_us, trigger, led
                      LightCrafter: as for set_timing()
        progress      called with the stage, the images done and their total

        After a failure, the Error's result tells what was stored.
        """
        flags = sum(flag for flag, wanted in (
            (_ext.STORE_ONLY, store_only), (_ext.STORE_PAD, pad), (_ext.STORE_COMPACT, compact),
            (_ext.STORE_CHANGED, changed), (_ext.STORE_VERIFY, verify),
            (_ext.STORE_INVERSES, add_inverses)) if wanted)
        how = store_of(depth, slot, flags, position,
                       timing_of(exposure_us, period_us, trigger, led))
        sequence = Sequence(**processing).add(images, most=MOST_STORED)
        return self._store(sequence, how, False, progress)

    @passes_keywords_to(Sequence)
    def show(self, image: Images, *, depth: int | None = None, slot: int = 0,
             changed: bool = False, **processing: Any) -> Stored:
        """Store one image and display it. The keywords are those of load()."""
        how = store_of(depth, slot, _ext.STORE_CHANGED * bool(changed))
        return self._store(Sequence(**processing).add(image), how, True, None)

    def order(self, images: Iterable[int], *, depth: int | None = None) -> None:
        """Set the order of a DLPC200's stored images, by their numbers, which may repeat.

        depth is their bits a pixel: by default that of the chip's sequence, or else 1.
        """
        _ext.set_order(self._handle, tuple(images), positive("depth", depth))

    def set_timing(self, *, exposure_us: int | None = None, period_us: int | None = None,
                   trigger: str | None = None, led: str | None = None) -> None:
        """Stop a LightCrafter's sequence, and change how it will be shown.

        trigger is one of choices("sequence/trigger"), and led is "red", "green" or
        "blue". What is not given stays. A DLPC200 gets its timing from run().
        """
        _ext.set_timing(self._handle, timing_of(exposure_us, period_us, trigger, led))

    def first(self) -> None:
        """Show the first image of the order."""
        _ext.first(self._handle)

    def step(self) -> None:
        """Show the next image. After OutcomeUnknownError, stepping again may skip one."""
        _ext.step(self._handle)

    def play(self, *, once: bool = False) -> None:
        """Show the order over and over, or once."""
        (_ext.play_once if once else _ext.play)(self._handle)

    def stop(self) -> None:
        """Stop showing patterns. That does not put the light out; off() does."""
        _ext.stop(self._handle)

    def park(self) -> None:
        """Park a DLPC200's mirrors, which switches the LEDs off."""
        _ext.park(self._handle)

    def unpark(self) -> None:
        """Release a DLPC200's mirrors. The LEDs stay off."""
        _ext.unpark(self._handle)

    def vsync(self) -> None:
        """Trigger one frame of a DLPC200 whose source is "software_trigger"."""
        _ext.vsync(self._handle)

    def display(self, index: int) -> None:
        """Keep one of a LightCrafter's stored patterns on the mirrors."""
        _ext.display(self._handle, index)

    def read_pattern(self, index: int) -> Array:
        """Read a LightCrafter's stored pattern back, with its levels spread over 0 to 255."""
        return to_array(_ext.read_pattern(self._handle, index))

    def load_internal(self, patterns: Iterable[int]) -> None:
        """Make a sequence of a LightCrafter's built-in patterns, 0 to 15; ~3 is 3's inverse."""
        numbers = list(patterns)
        for number in numbers:
            if max(number, ~number) >= _ext.INTERNAL_INVERSE:
                raise invalid(f"there is no internal pattern {number}")
        _ext.load_internal(self._handle, bytes(
            number if number >= 0 else ~number | _ext.INTERNAL_INVERSE for number in numbers))

    def load_custom_sequence(self, path: Path, start: int, count: int) -> None:
        """Load a LightCrafter timing sequence from TI's compiler, and enable these vectors."""
        _ext.load_custom(self._handle, os.fsencode(path), start, count)

    def capture(self) -> Array:
        """Return a frame from a LightCrafter's camera, as (rows, columns) or (rows, columns, 3)."""
        return to_array(_ext.capture(self._handle, _ext.CAPTURE_SINGLE))

    def captures(self) -> Generator[Array, None, None]:
        """Yield frames as capture() does, from a camera that runs until the generator is closed."""
        try:
            while True:
                yield to_array(_ext.capture(self._handle, _ext.CAPTURE_CONTINUOUS))
        finally:
            _ext.capture(self._handle, _ext.CAPTURE_STOP)
