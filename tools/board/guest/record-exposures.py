#!/usr/bin/python3
# SPDX-License-Identifier: MIT
"""Run a command, and save the picture that the video output carried during each exposure.

The pictures are FOLDER/1.ppm, 2.ppm and so on, one for each time that the simulated
controller of $DLPC_DEVICE was lit. The exit status is the command's, or 1 if an
exposure had no picture or more than one.
"""

import argparse
import fcntl
import mmap
import os
import struct
import subprocess
import sys
import time
from array import array
from dataclasses import dataclass
from pathlib import Path

CARD = "/dev/dri/card0"
SIMULATORS = Path("/sys/kernel/debug/dlpc-sim")
# A picture is sent for at least one refresh before it is lit. At real-time priority, on the
# board's one processor, this program so sees each picture before the command can go on.
POLL_SECONDS = 0.01

# The numbers and layouts of <drm/drm.h> and <drm/drm_mode.h>
DROP_MASTER = 0x641f
GEM_CLOSE = 0x40086409, "II"
GET_RESOURCES = 0xc04064a0, "4Q8I"
GET_CRTC = 0xc06864a1, "Q7I68x"
GET_FB = 0xc01c64ad, "7I"
MAP_DUMB = 0xc01064b3, "IIQ"


def ask(card: int, request: tuple[int, str], *values: int) -> tuple[int, ...]:
    """Make an ioctl whose structure begins with these values, and is else zero."""
    number, layout = request
    zeros = struct.unpack(layout, bytes(struct.calcsize(layout)))
    given = struct.pack(layout, *values, *zeros[len(values):])
    return struct.unpack(layout, fcntl.ioctl(card, number, given))


def first_crtc(card: int) -> int:
    crtcs = array("I", [0])
    ask(card, GET_RESOURCES, 0, crtcs.buffer_info()[0], 0, 0, 0, 1)
    return crtcs[0]


@dataclass
class Frame:
    """A frame of XRGB8888. Its memory stays when its owner removes it."""

    width: int
    height: int
    stride: int
    pixels: mmap.mmap


def map_frame(card: int, number: int) -> Frame | None:
    try:
        _, width, height, stride, _, _, handle = ask(card, GET_FB, number)
    except FileNotFoundError:
        return None
    offset = ask(card, MAP_DUMB, handle)[2]
    pixels = mmap.mmap(card, stride * height, prot=mmap.PROT_READ, offset=offset)
    ask(card, GEM_CLOSE, handle)
    return Frame(width, height, stride, pixels)


def as_ppm(frame: Frame, pixels: bytes) -> bytes:
    rows = b"".join(pixels[row * frame.stride:row * frame.stride + 4 * frame.width]
                    for row in range(frame.height))
    rgb = bytearray(3 * frame.width * frame.height)
    for color in range(3):
        rgb[color::3] = rows[2 - color::4]
    return b"P6\n%d %d\n255\n" % (frame.width, frame.height) + rgb


class Recorder:
    """Gives each spell of light to the frame that was being sent as it began."""

    def __init__(self, simulator: Path, folder: Path) -> None:
        self.simulator = simulator
        self.folder = folder
        self.card = os.open(CARD, os.O_RDWR)
        # The first to open a card is its master, which the command must become.
        try:
            fcntl.ioctl(self.card, DROP_MASTER)
        except OSError:
            pass  # another program is
        self.crtc = first_crtc(self.card)
        self.number = 0
        self.frame: Frame | None = None
        self.before = self.light()[1]
        self.done = 0
        self.writers: list[int] = []
        self.problems: list[str] = []

    def light(self) -> tuple[bool, int]:
        """Return whether it is lit, and how often it has been."""
        lines = (self.simulator / "state").read_text().splitlines()
        state = dict(line.partition(" ")[::2] for line in lines)
        return state["light"] == "1", int(state["light_count"])

    def save(self, frame: Frame, exposures: range) -> None:
        """A child does the slow part, at the usual priority."""
        pixels = frame.pixels[:]
        if writer := os.fork():
            self.writers.append(writer)
            return
        try:
            picture = as_ppm(frame, pixels)
            for exposure in exposures:
                (self.folder / f"{exposure}.ppm").write_bytes(picture)
            os._exit(0)
        except OSError as error:
            print(f"record-exposures: {error}", file=sys.stderr, flush=True)
        finally:
            os._exit(1)

    def end_frame(self) -> bool:
        """Return whether one of the command's exposures is under way."""
        lit, count = self.light()
        exposures = range(self.done + 1, count - self.before + 1)
        self.done += len(exposures)
        if exposures and self.frame:
            self.save(self.frame, exposures)
        else:
            self.problems += [f"exposure {exposure} had no picture" for exposure in exposures]
        return lit and bool(exposures)

    def poll(self) -> None:
        number = ask(self.card, GET_CRTC, 0, 0, self.crtc)[3]
        if number == self.number:
            return
        frame = map_frame(self.card, number) if number else None
        if self.end_frame():
            self.problems.append(f"the picture changed during exposure {self.done}")
        self.number, self.frame = number, frame

    def finish(self) -> None:
        self.end_frame()
        if any([os.waitpid(writer, 0)[1] for writer in self.writers]):
            self.problems.append("not every picture was saved")


def record(simulator: Path, folder: Path, command: list[str]) -> int:
    recorder = Recorder(simulator, folder)
    os.sched_setscheduler(0, os.SCHED_FIFO | os.SCHED_RESET_ON_FORK, os.sched_param(2))
    recorder.poll()
    with subprocess.Popen(command) as process:
        while process.poll() is None:
            time.sleep(POLL_SECONDS)
            recorder.poll()
    recorder.finish()
    for problem in recorder.problems:
        print(f"record-exposures: {problem}", file=sys.stderr)
    status = process.returncode
    return (status if status >= 0 else 128 - status) or bool(recorder.problems)


def main() -> int:
    parser = argparse.ArgumentParser(prog="record-exposures", description=__doc__)
    parser.add_argument("folder", type=Path, metavar="FOLDER", help="a new or empty folder")
    parser.add_argument("program", metavar="COMMAND")
    parser.add_argument("arguments", nargs=argparse.REMAINDER, metavar="...")
    options = parser.parse_args()
    label = os.environ.get("DLPC_DEVICE", "")
    if not label or not (SIMULATORS / label / "light_log").exists():
        labels = sorted(path.parent.name for path in SIMULATORS.glob("*/light_log"))
        parser.error(f"set DLPC_DEVICE to the label of a controller: {', '.join(labels)}")
    try:
        options.folder.mkdir(parents=True, exist_ok=True)
        # A picture of an earlier run would pass for one of this.
        if any(options.folder.iterdir()):
            parser.error(f"{options.folder} is not empty")
        return record(SIMULATORS / label, options.folder, [options.program, *options.arguments])
    except OSError as error:
        print(f"record-exposures: {error}", file=sys.stderr)
        return 1


if __name__ == "__main__":
    sys.exit(main())
