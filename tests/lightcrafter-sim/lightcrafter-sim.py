# SPDX-License-Identifier: MIT
"""The simulator, as a client other than libdlpc sees it."""

import io
import signal
import struct
import time

from PIL import Image

from crafter import (ERROR, READ, READ_RESPONSE, SIZE, WRITE, WRITE_RESPONSE, Simulator, package,
                     packet, receive, watched)
from pictures import bmp, expect_picture, noise
from tap import check, done_testing, expect_eq, run


def write(code, data, cuts=()):
    edges = [0, *cuts, len(data)]
    for number, (start, end) in enumerate(zip(edges, edges[1:])):
        flag = 0 if not cuts else 1 if not number else 3 if end == len(data) else 2
        link.sendall(packet(WRITE, code, data[start:end], flag))
        expect_eq(receive(link), (WRITE_RESPONSE, code, b"", 0))


def read(code, data=b""):
    link.sendall(packet(READ, code, data))
    packets = [receive(link)]
    while packets[-1][3] in (1, 2):
        packets.append(receive(link))
    assert all(row[:2] == (READ_RESPONSE, code) for row in packets), packets[-1]
    return b"".join(row[2] for row in packets)


def settings(depth=1, count=1, period=0, exposure=0):
    return struct.pack("<BBBBIIIB", depth, count, 0, 0, 0, period, exposure, 3)


def file_of(image):
    file = io.BytesIO()
    image.save(file, "BMP")
    return file.getvalue()


def real_client():
    """It cuts the payload anywhere, and sends 8-bit files of which the low bits count."""
    picture = noise(SIZE)
    write(0x0101, b"\4")
    write(0x0400, settings(depth=2))
    write(0x0401, b"\0" + file_of(picture), [1, 2, *range(3, 416000, 60000)])
    write(0x0400, settings(depth=2, period=700, exposure=5000) + b"\1")
    write(0x0402, b"\1")
    wanted = picture.point(lambda value: value % 4 * 85)
    expect_picture(sim.mirrors, wanted)
    expect_eq(Image.open(io.BytesIO(read(0x0401, b"\0"))).convert("L").tobytes(), wanted.tobytes())


def rubbish_in_names():
    write(0x0600, b"one\0" + b"x" * 28)
    write(0x0601, b"\2one\0" + b"y" * 28)
    expect_eq(read(0x0600)[:6], b"\1\0one\0")


def power_cycle():
    write(0x0101, b"\2")
    sim.process.send_signal(signal.SIGUSR2)
    deadline = time.monotonic() + 30
    while read(0x0101) != b"\4":
        assert time.monotonic() < deadline
    expect_eq(read(0x0402), b"\1")


def test_patterns():
    write(0x0101, b"\1")
    pictures = set()
    for number in range(14):
        write(0x0103, bytes([number]))
        pictures.add(sim.mirrors.read_bytes())
    expect_eq(len(pictures), 14)


def refuses(sent, error):
    link.sendall(sent)
    kind, _, data, _ = receive(link)
    expect_eq((kind, data), (ERROR, bytes([error])))


with watched() as sim, sim.connect() as link:
    check("what real clients send is taken", real_client)
    check("so is rubbish after a name", rubbish_in_names)
    check("a power cycle loads the default solution", power_cycle)
    check("the test patterns all differ", test_patterns)
    WHOLE = file_of(Image.new("1", SIZE))
    for name, sent, error in [
        ("a wrong checksum", packet(READ, 0x0101)[:-1] + b"\xff", 9),
        ("a wrong length", packet(WRITE, 0x0101, b"\0\0"), 10),
        ("a last packet with no first", packet(WRITE, 0x0105, b"x", 3), 11),
        ("an unknown command", packet(READ, 0x0102), 2),
        ("a read of what is only written", packet(READ, 0x0800), 2),
        ("the reserved mode", packet(WRITE, 0x0101, b"\3"), 3),
        ("an LED current of 1024", packet(WRITE, 0x0104, b"\0\4" * 3), 3),
        ("a play mode of 2", packet(WRITE, 0x0480, b"\1\1\0" + settings()[2:17] + b"\2"), 3),
        ("a pattern in colour", packet(WRITE, 0x0481, bytes(6) + bmp((1, 1), 24, bytes(4))), 3),
        ("25 patterns", packet(WRITE, 0x0400, settings(count=25)), 3),
        ("an exposure of 249 us", packet(WRITE, 0x0400, settings(exposure=249)), 3),
        ("a short BMP", packet(WRITE, 0x0401, b"\0" + WHOLE[:-1]), 3),
        ("a small BMP", packet(WRITE, 0x0105, bmp((1, 1), 24, bytes(4))), 3),
        ("a top-down BMP", packet(WRITE, 0x0105, bmp((608, -684), 1, bytes(51984), [0, 255])), 3),
        ("a pattern past the edge", packet(WRITE, 0x0481, b"\0\0\1\0\0\0" + WHOLE), 3),
        ("a step outside sequence mode", packet(WRITE, 0x0403), 7),
        ("vectors with no custom sequence", packet(WRITE, 0x0a01, b"\0\1"), 1),
        ("an unknown solution", packet(WRITE, 0x0601, b"\1two".ljust(33, b"\0")), 8),
        ("a short package", packet(WRITE, 0x0700, package((b"EDID", b"1", b"abc"))[:-1]), 10),
    ]:
        check(f"{name} gets error {error}", refuses, sent, error)
    check("breaches are counted", lambda: sim.state("breaches") == "4")

with Simulator("--firmware=DM365 v2.0", "--fail=0402:5") as sim, sim.connect() as link:
    check("old firmware lacks the extended commands", refuses, packet(READ, 0x0480), 2)
    check("a command is made to fail", refuses, packet(WRITE, 0x0402, b"\1"), 5)
    check("both are logged", expect_eq, sim.log.read(), "read 0480 0 - 2\nwrite 0402 1 01 5\n")
    check("a port that is taken is explained", lambda: "--port 0" in run(
        "lightcrafter-sim", "--port", sim.address.rsplit(":", 1)[1], status=1).stderr)
for option in ("--port=x", "--camera=x", "--fail=x", "--fail=0401:4 --fail=0402:5", "--nonsense",
               "word"):
    check(f"{option} is wrong usage",
          lambda: bool(run("lightcrafter-sim", *option.split(), status=2).stderr))
done_testing()
