# SPDX-License-Identifier: MIT
"""Streams on vkms, whose CRC of each refresh tells what was sent, and how often.

The board's clock counts instructions, so the host's load changes nothing.
"""
# kernels: stock
# timeout: 900

import itertools
import json
import re
import zlib

import numpy

from tap import check, done_testing, expect_eq
from video import boot, folder, names, noise, pack, shut_down

SIZE = 64, 136
MODE = "--mode 136x64"
FRAME_BYTES = 64 * 136 * 3

frames, planes, greys = noise(30, *SIZE, 3), noise(250, *SIZE, levels=2), noise(8, *SIZE)
board = boot({"frames.raw": frames.tobytes(), "masks.raw": (planes * 7).tobytes(),
              "bits.raw": numpy.packbits(planes, axis=2).tobytes(), "greys.raw": greys.tobytes(),
              **folder("planes", planes.astype(bool)), **folder("greys", greys),
              **folder("frames", frames[:3])},
             ["with-crcs.sh", "library.c"], ["-icount", "shift=0,sleep=off"])


def crc(frame):
    """vkms sums alpha, red, green and blue, at 16 bits each."""
    wide = numpy.dstack([numpy.full(SIZE, 255), frame]).astype("<u2") * 257
    return zlib.crc32(wide.astype("<u2").tobytes(), 0xffffffff) ^ 0xffffffff


BLACK = crc(numpy.zeros_like(frames[0]))


def stream(source, arguments, status=0):
    """Return the JSON, and the CRCs of the refreshes between the black ones."""
    reply = board.run(f"cd /data; with-crcs.sh '{source}' {arguments}")
    assert reply.status == status, (reply, board.check("cat /run/said"))
    result = json.loads(board.check("cat /run/out"))
    # The kernel puts a NUL after each line.
    rows = [[int(word, 16) for word in line.split()]
            for line in board.check("tr -d '\\0' </run/crcs").splitlines()]
    expect_eq([row[0] - rows[0][0] for row in rows], list(range(len(rows))))
    sums = [row[1] for row in rows]
    first = next(index for index, value in enumerate(sums) if value != BLACK)
    lit = list(itertools.takewhile(lambda value: value != BLACK, sums[first:]))
    assert first and sums[first + len(lit)] == BLACK, "it must start and end with black"
    return result, lit


def plays(source, arguments, wanted, images):
    result, sums = stream(source, arguments)
    expect_eq(sums, [crc(frame) for frame in wanted])
    expect_eq([result[key] for key in ("frames", "images", "missed", "first_late")],
              [len(wanted), images, 0, None])
    expect_eq([time["frame"] for time in result["times"]], list(range(len(wanted))))
    for before, after in itertools.pairwise(result["times"]):
        expect_eq(after["vblank"] - before["vblank"], 1)
        assert abs(after["time_ns"] - before["time_ns"] - 1e9 / result["refresh_hz"]) < 5000


def plays_raw(file, options, wanted, images):
    plays(f"cat {file}", f"stream {MODE} {options}", wanted, images)


def plays_files(options, wanted, images):
    plays("true", f"-d dlpc200-packet stream {MODE} {options}", wanted, images)


STALL = f"head -c {12 * FRAME_BYTES} frames.raw; sleep 1; tail -c {18 * FRAME_BYTES} frames.raw"
FREEZE = ("cat frames.raw; usleep 200000; kill -STOP $(cat /run/pid); usleep 100000; "
          "kill -CONT $(cat /run/pid)")


def runs_dry():
    result, sums = stream(STALL, f"stream {MODE} --raw rgb24", 1)
    expect_eq(sums, [crc(frame) for frame in frames[:12]])
    expect_eq((result["frames"], result["first_late"]), (12, 12))
    assert "frame 12 missed its refresh" in board.check("cat /run/said")


def repeats(source, options, status):
    """Return the result, once it agrees with the CRCs on which frame came how often."""
    result, sums = stream(source, f"stream {MODE} --raw rgb24 {options}", status)
    late = result["first_late"]
    wanted = [crc(frame) for frame in frames[:result["frames"]]]
    assert result["missed"] > 0
    expect_eq(sums, wanted[:late] + wanted[late - 1:late] * result["missed"] + wanted[late:])
    return result


def keeps_going():
    result = repeats(STALL, "--keep-going", 0)
    expect_eq((result["frames"], result["first_late"]), (30, 12))
    expect_eq([time["missed"] for time in result["times"]],
              [0] * 12 + [result["missed"]] + [0] * 17)


def is_frozen():
    result = repeats(FREEZE, "--buffers 3", 1)
    late = result["first_late"]
    assert f"frame {late - 1} was shown {result['missed'] + 1} times" in result["error"], result


def ends_late():
    plays(f"head -c {12 * FRAME_BYTES} frames.raw; sleep 1", f"stream {MODE} --raw rgb24",
          frames[:12], 12)


def loops():
    result, sums = stream("sleep 2; kill $(cat /run/pid)",
                          f"-d dlpc200-packet stream {MODE} --loop --packed frames")
    assert len(sums) > 60 and result["missed"] == 0 and "error" not in result, result
    expect_eq(sums, [crc(frames[index % 3]) for index in range(result["frames"])])


def library():
    said = board.run("library")
    results = re.findall(r"^(not ok|ok) \d+ - (.*)", said.text, re.M)
    for verdict, name in results:
        check(name, expect_eq, verdict == "ok" or said.text, True)
    check("the library's tests ran to their end", expect_eq,
          (said.status, f"1..{len(results)}" in said.text), (0, True))


packed = pack(planes, names("grb"))
board.check("modprobe vkms")
check("raw frames are each sent once", plays_raw, "frames.raw", "--raw rgb24", frames, 30)
check("raw bits are packed", plays_raw, "bits.raw", "--raw monob", packed, 250)
check("raw masks are packed in an order", plays_raw, "masks.raw",
      "--raw gray --depth 1 --order brg-interleaved", pack(planes, names("brg", True)), 250)
check("raw greys are pictures", plays_raw, "greys.raw", "--raw gray --mode @75",
      numpy.stack([greys] * 3, 3), 8)
check("a source that runs dry fails with the frame's number, and repeats nothing", runs_dry)
check("--keep-going counts each refresh that was missed", keeps_going)
check("a program that is held up reports the frame that was repeated", is_frozen)
check("a pipe that is closed late is no miss", ends_late)
library()
board.check("load_modules")
check("files are packed for a DLPC200, in each pass", plays_files, "--passes 2 planes",
      packed * 2, 500)
check("so are grey ones, which fit into the buffers", plays_files, "--passes 4 greys",
      pack(greys, ["g0", "r0", "b0"]) * 4, 32)
check("a loop runs until a signal", loops)
check("the kernel and the simulators saw nothing wrong", shut_down, board)
done_testing()
