# SPDX-License-Identifier: MIT
"""Pictures over a video output of the host."""

import errno
import itertools
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from . import _ext
from ._arrays import pixels_of
from ._errors import error, invalid, reporting
from ._images import Images, Sequence, positive
from ._keywords import passes_keywords_to


class VideoMode(NamedTuple):
    """A shape of (rows, columns) and a rate, and whether the display prefers them."""

    shape: tuple[int, int]
    refresh_hz: float
    preferred: bool


class VideoOutput(NamedTuple):
    """A connector of the host. problem is None, or why its modes could not be read."""

    name: str
    card: str
    connected: bool
    modes: list[VideoMode]
    problem: str | None


class Frame(NamedTuple):
    """A frame that has reached the output, at time_ns of time.monotonic_ns().

    vblank is the output's own count, and the frame came `missed` refreshes late.
    """

    number: int
    time_ns: int
    vblank: int
    missed: int


class Streamed(NamedTuple):
    """What a stream has played: frames, the images in them, and their depth.

    missed counts refreshes without their frame; it is None if the output cannot
    tell. first_late is the number of the first frame that came late, or None.
    """

    frames: int
    images: int
    depth: int
    missed: int | None
    first_late: int | None


def mode_of(rows: int, columns: int, millihertz: int, preferred: bool) -> VideoMode:
    return VideoMode((rows, columns), millihertz / 1000, preferred)


def streamed_of(done: list[Any]) -> Streamed:
    frames, images, missed, first_late, depth, counted = done[0]
    return Streamed(frames, images, depth, missed if counted else None,
                    first_late if missed else None)


def video_outputs() -> list[VideoOutput]:
    """Return the host's video outputs, without changing them."""
    return [VideoOutput(name, card, connected, [mode_of(*mode) for mode in modes], problem)
            for name, card, connected, modes, problem in _ext.video_outputs()]


class Video:
    """A video output, which sends pictures bit for bit with no desktop in between.

    It comes from Device.open_video() or dlpc.open_video(). Use it in a `with`
    statement. Its attributes are name and mode. No call here switches the light.
    """

    def __init__(self, handle: _ext.Handle, with_device: bool, name: str | None = None, *,
                 shape: tuple[int, int] | None = None, refresh_hz: int | None = None,
                 settle_frames: int | None = None, as_is: bool = False,
                 timing: str | None = None) -> None:
        self.name, mode, self._canvas = _ext.video_open(
            handle, with_device, name, (0, 0) if shape is None else shape,
            positive("refresh_hz", refresh_hz), positive("settle_frames", settle_frames),
            _ext.VIDEO_AS_IS * bool(as_is), timing)
        self.mode = mode_of(*mode)
        self._handle: _ext.Handle | None = handle

    def __enter__(self) -> "Video":
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"<dlpc.Video {self.name}>"

    def _open_handle(self) -> _ext.Handle:
        if not self._handle:
            raise error(errno.EBADF, "the video output is closed")
        return self._handle

    @property
    def shape(self) -> tuple[int, int]:
        """The rows and columns of a picture."""
        return self.mode.shape

    def close(self) -> None:
        """Send black, switch the output off, and release it."""
        if self._handle:
            _ext.close(self._handle, False)
        self._handle = None

    def cancel(self) -> None:
        """Make the call that is running in another thread raise CancelledError."""
        if self._handle:
            _ext.cancel(self._handle)

    @passes_keywords_to(Sequence)
    def show(self, image: Images, *, depth: int | None = None, **processing: Any) -> None:
        """Send a picture, or None for black, and wait until it is on the mirrors.

        It stays until the next call or close(). It keeps its colour, unless depth
        is given. dlpc.convert() describes the image and the other keywords.
        """
        sequence = None if image is None else Sequence(**processing).only(image).handle
        _ext.video_show(self._open_handle(), sequence, positive("depth", depth))

    def _bytes_of(self, images: Iterator[Images], depth: int,
                  processing: dict[str, Any]) -> Iterator[object]:
        """Yield each image as bytes of grey, or of colour at 24 bits."""
        rows, columns, _, lattice = self._canvas
        ready = ("?" if depth == 1 else "B",
                 (rows, columns, 3) if depth == _ext.DEPTH_RGB else (rows, columns))
        for image in images:
            pixels = None if processing else pixels_of(image)
            if pixels and (pixels.format, pixels.shape) == ready:
                yield pixels.buffer
                continue
            sequence = Sequence(**processing).add(image)
            canvas = _ext.sequence_check(sequence.handle, (rows, columns, depth, lattice))
            for index in range(len(sequence)):
                yield _ext.sequence_get(sequence.handle, index, canvas)[3]

    @passes_keywords_to(Sequence)
    def stream(self, images: Images, *, depth: int | None = None, order: str | None = None,
               passes: int = 1, loop: bool = False, packed: bool = False,
               keep_going: bool = False, inexact: bool = False, buffers: int | None = None,
               shown: Callable[[Frame], object] | None = None, **processing: Any) -> Streamed:
        """Play images, a frame for each refresh, and then send black.

        dlpc.convert() describes the images and the other keywords. Those of an
        iterator are taken as they are needed, so it may be endless; it is played
        once, and its first image decides between grey and colour. Any others are
        all checked before the first is sent.

        depth       1 or 8 packs 24 or 3 images into a frame, and 24 sends one. By
                    default they are packed for a DLPC200 or a LightCrafter, at the
                    depth that load() would take; an iterator's grey images at 8.
        order       of the planes in a frame, as in "grb" or "b7,b6,...,g0"; by
                    default the controller's
        passes      how often to play them; loop plays them until cancelled
        packed      the images are whole frames, which hold planes of this depth
        keep_going  count missed refreshes, instead of failing with ETIME
        inexact     play bit planes even where the graphics driver is known to alter them
        buffers     how many frames are made ahead (8)
        shown       called with each Frame that has reached the output

        The iterator and shown may use the device. After a failure, the Error's
        result tells what was played.
        """
        flags = (_ext.STREAM_LOOP * bool(loop) | _ext.STREAM_PACKED * bool(packed) |
                 _ext.STREAM_KEEP_GOING * bool(keep_going) |
                 _ext.STREAM_INEXACT * bool(inexact))
        sequence = source = None
        layout = _ext.LAYOUT_GRAY
        if isinstance(images, Iterator):
            first = next(images, None)
            if first is None:
                raise invalid("there is no image to play")
            pixels = pixels_of(first)
            cut = depth or 8
            if packed or cut == _ext.DEPTH_RGB or (not depth and (not pixels or pixels.colour)):
                layout, cut = _ext.LAYOUT_RGB, _ext.DEPTH_RGB
            made = self._bytes_of(itertools.chain([first], images), cut, processing)
            source = itertools.chain(made, [None]).__next__
        else:
            sequence = Sequence(**processing).add(images).handle

        def tell(*frame: int) -> object:
            return shown and shown(Frame(*frame))

        how = (positive("depth", depth), flags, positive("passes", passes),
               positive("buffers", buffers))
        with reporting(streamed_of) as done:
            _ext.video_stream(self._open_handle(), sequence, source, layout, how, order,
                              tell if shown else None, done)
        return streamed_of(done)


def open_video(name: str | None = None, *, shape: tuple[int, int] | None = None,
               refresh_hz: int | None = None, settle_frames: int | None = None,
               timing: str | None = None) -> Video:
    """Take a video output with no controller, as Device.open_video() describes.

    The default shape is the one that the display prefers.
    """
    return Video(_ext.Handle(), False, name, shape=shape, refresh_hz=refresh_hz,
                 settle_frames=settle_frames, timing=timing)
