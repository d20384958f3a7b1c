# SPDX-License-Identifier: MIT
"""A LightCrafter that is busy, slow, absent, or gives answers that make no sense."""

import os
import socket
import struct

from PIL import Image

from crafter import (ERROR, READ, READ_RESPONSE, SIZE, WRITE, WRITE_RESPONSE, Peer, Simulator,
                     StandIn, packet, watched)
from pictures import bmp, bmp_rows, expect_picture, noise, rows_of
from tap import check, done_testing, expect_eq

GRAY = noise(SIZE)
GRAY.save("gray.bmp")
WORDS = ["unknown reason", "invalid command", "invalid parameter", "out of memory",
         "hardware failure", "hardware is busy", "not initialised", "not found", "checksum error",
         "too short or too long", "continuation"]


def loads_despite(*options):
    with watched(*options) as sim:
        sim("load", "--verify", "gray.bmp")
        sim("step")
        expect_picture(sim.mirrors, GRAY)
        expect_eq([write[0] for write in sim.writes()].count("0401"), 1)


def split_anywhere():
    with Simulator("--split=1", "--packet=5") as sim:
        expect_eq(sim("get", "fpga_version"), "2.6.43")


def fails(options, arguments, *words):
    with Simulator(*options.split()) as sim:
        sim.refuses(arguments, *words)


def impatient(test, *arguments):
    os.environ["DLPC_LIGHTCRAFTER_TIMEOUT_MS"] = "100"
    try:
        test(*arguments)
    finally:
        del os.environ["DLPC_LIGHTCRAFTER_TIMEOUT_MS"]


check("each packet is sent again while the device is busy", loads_despite, "--busy=3")
check("a slow link and small packets", loads_despite, "--delay=2", "--rate=100000000",
      "--packet=999", "--split=4099")
check("an answer may arrive a byte at a time", split_anywhere)
check("busy has a deadline", impatient, fails, "--busy=99999", "stop", "stayed busy for 0.1 s")
check("so has an answer", impatient, fails, "--delay=2000", "stop", "timed out")
check("all 11 errors at once, in words", fails, "--fail=0402:1,2,3,4,5,6,7,8,9,10,11", "stop",
      *WORDS)
check("unknown and surplus codes", fails, "--fail=0402:" + "99," * 12 + "1", "stop", "undocumented",
      "and 2 more")
check("a failed load says how far it got", fails, "--cut=130000", "generate gray --load",
      "2 of 11 patterns stored", "connection was closed")


def at(address, *words):
    peer = Peer()
    peer.address = address
    peer.refuses("info", *words)


def nobody_listens():
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        at(f"LightCrafter://[::ffff:127.0.0.1]:{unused.getsockname()[1]}/", "cannot connect")


def nobody_accepts():
    with socket.create_server(("127.0.0.1", 0), backlog=0) as full:
        with socket.create_connection(full.getsockname()):
            at(f"lightcrafter://127.0.0.1:{full.getsockname()[1]}", "cannot connect", "timed out")


def bad_timeout():
    os.environ["DLPC_LIGHTCRAFTER_TIMEOUT_MS"] = "5s"
    at("lightcrafter://127.0.0.1:1", "DLPC_LIGHTCRAFTER_TIMEOUT_MS must be")
    del os.environ["DLPC_LIGHTCRAFTER_TIMEOUT_MS"]


check("a refused connection is explained", nobody_listens)
check("connecting has a deadline", impatient, nobody_accepts)
check("a bad time-out is refused", bad_timeout)
for rest in "", ":80", "127.0.0.1:0", "127.0.0.1:65536", "127.0.0.1:x", "127.0.0.1/x", "[::1":
    check(f"lightcrafter://{rest} is no address", at, f"lightcrafter://{rest}", "HOST[:PORT]")


def answering(wanted, reply):
    return StandIn(lambda kind, code, _: reply if code == wanted and (kind == READ or not reply)
                   else None)


def data(code, payload):
    """An answer to a read, in as many packets as it takes."""
    parts = [payload[at:at + 65535] for at in range(0, len(payload), 65535)]
    flags = [1] + [2] * (len(parts) - 2) + [3] if len(parts) > 1 else [0]
    return code, b"".join(packet(READ_RESPONSE, code, *row) for row in zip(parts, flags))


def frame(width, height, kind, pixels):
    return data(0x0500, struct.pack("<HHB", width, height, kind) + pixels)


MODE = "get display_mode"
for name, (code, reply), arguments, words in [
    ("another protocol", (0x0101, b"HTTP/1.1 400 Bad Request\r\n"), MODE, "is this a LightCrafter"),
    ("another command's answer", (0x0101, packet(READ_RESPONSE, 0x0103, b"\0")), MODE, "another"),
    ("a write's answer to a read", (0x0101, packet(WRITE_RESPONSE, 0x0101)), MODE, "another"),
    ("a last packet with no first", (0x0101, packet(READ_RESPONSE, 0x0101, b"\0", 3)), MODE,
     "out of sequence"),
    ("empty packets", (0x0101, packet(READ_RESPONSE, 0x0101, b"", 1)), MODE, "out of sequence"),
    ("an error in mid-answer", (0x0101, packet(READ_RESPONSE, 0x0101, b"\0", 1) +
                                packet(ERROR, 0x0101, b"\5")), MODE, "hardware failure"),
    ("an error with no code", (0x0101, packet(ERROR, 0x0101)), MODE, "without a code"),
    ("a long answer", data(0x0101, bytes(300)), MODE, "longer than"),
    ("a short answer", data(0x0104, bytes(5)), "get led_red/current_raw", "5 bytes instead of 6"),
    ("a depth of 9", data(0x0480, b"\x09\1" + bytes(17)), "play", "depth of 9"),
    ("a short list", data(0x0600, b"\2\xff" + bytes(40)), "solution list", "cut short"),
    ("a pattern that is no BMP", data(0x0401, bytes(99)), "readback 0 x.png", "not a BMP"),
    ("a huge pattern", data(0x0401, bmp((8000, 8000), 8, b"\0\1", [0], compression=1)),
     "readback 0 x.png", "fits the mirrors"),
    ("a pattern of another size", data(0x0401, bmp((4, 1), 8, bytes(4), [0])),
     "load --verify gray.bmp", "came back as 4x1"),
    ("a frame with no header", data(0x0500, b"abc"), "capture x.png", "only 3 bytes"),
    ("an empty frame", frame(0, 0, 1, b""), "capture x.png", "camera attached"),
    ("an unknown frame", frame(1, 1, 6, b"x"), "capture x.png", "unknown format 6"),
    ("a short frame", frame(65535, 65535, 0, b"x"), "capture x.png", "not a frame of 65535x65535"),
    ("half a UYVY pair", frame(1, 1, 3, b"xx"), "capture x.png", "not a frame"),
]:
    check(f"{name} is refused", answering(code, reply).refuses, arguments, words)


def hostile_version():
    said = StandIn(lambda *_: None, version=b"4.0\x1b]0;x\x07\x9b" + b"y" * 40)("info")
    assert r"4.0\x1b]0;x\x07\x9b" + "y" * 22 + "\n" in said, said


def step_once():
    device = answering(0x0403, b"")
    device.refuses("step", "may or may not have run")
    expect_eq([code for _, code, _, _ in device.seen].count(0x0403), 1)


def eighteenth_byte():
    device = StandIn(lambda kind, code, payload: packet(ERROR, code, b"\x0a")
                     if (kind, code, len(payload)) == (WRITE, 0x0400, 17) else None, version=b"2.0")
    device("play")
    expect_eq([payload.hex() for kind, code, payload, _ in device.seen
               if (kind, code) == (WRITE, 0x0400)][1], "010100010000000028230000282300000101")


def first_refusal():
    device = StandIn(lambda kind, code, payload: packet(ERROR, code, bytes([
        3 if len(payload) == 17 else 10])) if (kind, code) == (WRITE, 0x0400) else None, b"2.0")
    device.refuses("play", "invalid parameter")


def no_settings_yet():
    device = StandIn(lambda kind, code, _: packet(ERROR, code, b"\7")
                     if (kind, code) in ((READ, 0x0480), (WRITE, 0x0402)) else None)
    device.refuses("get sequence/count", "no sequence")
    device("load", "gray.bmp")
    expect_eq([(len(payload), flag) for _, code, payload, flag in device.seen if code == 0x0401],
              [(65535, 1)] + [(65535, 2)] * 5 + [(23741, 3)])


def stray_bytes():
    device = answering(0x0100, packet(READ_RESPONSE, 0x0100, b"4.0") + packet(ERROR, 0x0100, b"\5"))
    assert "msp430_version" in device("info")


def placed_within_all():
    small, whole = noise((8, 4), 1), Image.new("L", SIZE)
    small.save("small.png")
    whole.paste(small, (30, 20))
    reply = data(0x0481, bmp(SIZE, 24, bmp_rows(rows_of(whole, 1), 24)))[1]
    StandIn(lambda kind, code, _: reply if (kind, code) == (READ, 0x0481) else None)(
        "load", "--verify", "--position=30,20", "small.png")


def left_aligned():
    answering(*frame(2, 1, 2, struct.pack("<2H", 0x1200, 0xffc0)))("capture", "frame.png")
    expect_picture("frame.png", Image.frombytes("L", (2, 1), b"\x12\xff"))


check("a value that the guide lacks is given as a number",
      lambda: answering(*data(0x0101, b"\3"))("get", "display_mode") == "3")
check("a version cannot control a terminal", hostile_version)
check("a step whose answer is lost is not sent again", step_once)
check("old firmware that wants an 18th byte gets it", eighteenth_byte)
check("firmware that does not is quoted on the first try", first_refusal)
check("a device with no sequence yet is loaded, in flagged packets", no_settings_yet)
check("stray bytes are not taken for the next answer", stray_bytes)
check("a placed pattern may come back within all the mirrors", placed_within_all)
check("10-bit grey may be aligned to the left", left_aligned)
done_testing()
