# SPDX-License-Identifier: MIT
"""The simulator, as a client other than libdlpc sees it."""

import io
import struct
import time

from PIL import Image

from crafter import (ERROR, READ, READ_RESPONSE, SIZE, WRITE, WRITE_RESPONSE, Simulator, package,
                     packet, receive, wait_for, watched)
from pictures import bmp, expect_picture, noise, top_bits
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


def planes(depth):
    """TI's SDK loads 1-bit planes, and then sets the depth."""
    picture, spare = noise(SIZE), depth in (5, 7)
    write(0x0400, settings(count=depth + spare))
    for bit in range(depth):
        plane = picture.point(lambda value: value >> 8 - depth + bit & 1 and 255).convert("1")
        write(0x0401, bytes([bit + spare]) + file_of(plane))
    write(0x0400, settings(depth=depth))
    write(0x0402, b"\1")
    expect_picture(sim.mirrors, top_bits(picture, depth))


def color_pattern():
    write(0x0400, settings(depth=8))
    write(0x0481, bytes(6) + bmp((1, 1), 24, b"\x40\x50\x60\0"))
    write(0x0402, b"\1")
    wanted = Image.new("L", SIZE)
    wanted.putpixel((0, 0), 0x40)
    expect_picture(sim.mirrors, wanted)


def hundred():
    write(0x0400, settings(count=100))
    write(0x0401, b"\x63" + file_of(Image.new("1", SIZE, 1)))
    write(0x0405, b"\x63\0")
    expect_picture(sim.mirrors, Image.new("L", SIZE, 255))


def rubbish_in_names():
    write(0x0600, b"one\0" + b"x" * 28)
    write(0x0601, b"\2one\0" + b"y" * 28)
    expect_eq(read(0x0600)[:6], b"\1\0one\0")


def power_cycle():
    global link
    write(0x0101, b"\2")
    sim.restart()
    expect_eq(link.recv(1), b"")
    link = sim.connect()
    expect_eq(read(0x0101), b"\4")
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
    for bits in 5, 8:
        check(f"1-bit planes play as {bits} bits", planes, bits)
    check("0481 takes 24 bits, of which the lowest count", color_pattern)
    check("0400 takes a count of 100", hundred)
    write(0x0402, b"\1")
    check("rubbish after a name is taken", rubbish_in_names)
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
        ("a pattern in colour", packet(WRITE, 0x0401, bytes(1) + bmp((1, 1), 24, bytes(4))), 3),
        ("25 patterns", packet(WRITE, 0x0400, settings(count=25)), 3),
        ("an exposure of 249 us", packet(WRITE, 0x0400, settings(exposure=249)), 3),
        ("an exposure above 2 s", packet(WRITE, 0x0400, settings(exposure=2000001)), 3),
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


def after(code, data, **wanted):
    write(code, data)
    expect_eq({name: int(sim.state(name)) for name in wanted}, wanted)


def set_up(exposure=0):
    write(0x0101, b"\4")
    write(0x0400, settings(count=2, exposure=exposure) + b"\1")
    write(0x0401, b"\0" + WHOLE)


def dark_start():
    after(0x0402, b"\1", showing=0)
    after(0x0403, b"", showing=1, position=0)


def late_display():
    after(0x0405, b"\1\0", showing=0)
    after(0x0402, b"\1", showing=1, position=1)


def fragile_custom():
    write(0x0a00, b"x")
    after(0x0a01, b"\0\1", custom_vectors=1)
    after(0x0101, b"\4", custom_vectors=0)


def brief_patterns():
    set_up(exposure=20000)
    spells = len(sim.spells())
    write(0x0402, b"\1")
    write(0x0403, b"")
    wait_for(lambda: sim.state("lit") == "0")
    expect_eq((len(sim.spells()), sim.state("running")), (spells + 1, "1"))


def records_light():
    began = time.monotonic()
    after(0x0104, bytes(6), lit=0)
    after(0x0104, b"\1" + bytes(5), lit=1, lit_count=2)
    time.sleep(0.05)
    after(0x0201, b"\x3c\1\3", lit=1)
    after(0x0101, b"\2", lit=0)
    assert 50000 <= sim.spells()[1] <= (time.monotonic() - began) * 1e6, sim.spells()


def turns_away():
    with sim.connect() as second, sim.connect() as third:
        expect_eq(third.recv(1), b"")
        second.sendall(packet(READ, 0x0101))
        expect_eq(receive(second)[0], READ_RESPONSE)


with Simulator("--strict-stop", "--long-settings", "--dark-start", "--late-display",
               "--brief-patterns", "--fragile-custom") as sim, sim.connect() as link:
    check("--strict-stop", refuses, packet(WRITE, 0x0402, b"\0"), 1)
    check("--long-settings", refuses, packet(WRITE, 0x0400, settings()), 1)
    set_up()
    for test in dark_start, late_display, fragile_custom, brief_patterns:
        check("--" + test.__name__.replace("_", "-"), test)
with Simulator("--connections=2", "--turn-away") as sim, sim.connect() as link:
    check("light is recorded while an LED in use has a current", records_light)
    check("--connections and --turn-away", turns_away)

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
