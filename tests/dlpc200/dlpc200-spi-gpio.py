# SPDX-License-Identifier: MIT
"""A DLPC200 behind the kernel's own spi-gpio, bit by bit; and finding its settings there."""
# kernels: stock
# timeout: 900

import io
import itertools
import json
import random
from pathlib import Path

from board import build
from board.machine import Board, Machine
from harness.programs import files_for_tests
from PIL import Image
from tap import SEED, check, done_testing, expect_eq

PICTURE = Image.frombytes("1", (1024, 768), random.Random(SEED).randbytes(98304))


def on(label, command):
    return board.run(f"use_device {label}; export DLPC_DEVICE={label}; {command}", 600)


def must(label, command):
    reply = on(label, command)
    assert reply.status == 0, f"{command}: {reply.text}"
    return reply.text.strip()


def make_chip(label, mode, lsb_first, cs_per_byte):
    must(label, f"put $sim/spi_mode {mode}; put $sim/lsb_first {lsb_first}; "
         f"put $sim/needs_cs_per_byte {cs_per_byte}")


def works(label):
    must(label, "dlpctl set led_red/intensity 42.5")
    expect_eq(must(label, "dlpctl get led_red/intensity"), "42.5")


def shows_a_picture():
    must("plain", "dlpctl -q show /picture.png && mkdir /run/out && cp $sim/mirrors /run/out")
    board.download("/run/out", Path("out"))
    assert Image.open("out/mirrors").tobytes() == PICTURE.convert("L").tobytes()


def search(label):
    """Return the combinations, once sure that the chip got nothing but refused knocks."""
    before = must(label, "put $sim/event clear; sim_state commands")
    reply = on(label, "dlpctl -q --json find-link 2>/dev/null")
    expect_eq(must(label, "sim_state commands"), before)
    packets = [line.split()[1:] for line in must(label, "cat $sim/log").splitlines()
               if line.startswith(">")]
    assert not {"02", "04"} & {packet[0] for packet in packets}, packets
    # A knock is a packet that the chip must refuse, and some come with the wrong chip select.
    must(label, "put $sim/breaches 0")
    return reply.status, json.loads(reply.text)["combinations"]


def spares_a_working_link():
    status, found = search("awkward")
    expect_eq((status, [one for one in found if one["tried"]]),
              (0, [{"properties": "spi-cpha ti,lsb-first ti,cs-per-byte", "present": True,
                    "tried": True, "works": True}]))
    works("awkward")


def finds(mode, lsb_first, cs_per_byte):
    make_chip("plain", mode, lsb_first, cs_per_byte)
    status, found = search("plain")
    working = [one["properties"].split() for one in found if one["works"]]
    wanted = [name for name, there in (("spi-cpol", mode & 2), ("spi-cpha", mode & 1),
                                       ("ti,lsb-first", lsb_first), ("ti,cs-per-byte", cs_per_byte))
              if there]
    expect_eq(status, 0)
    # Modes that sample on the same edge can stand in for each other.
    assert wanted in working or working == [[]] and not (lsb_first or cs_per_byte), working
    for names in working:
        expect_eq("ti,lsb-first" in names, bool(lsb_first))
        assert "ti,cs-per-byte" in names or not cs_per_byte, working


def mends_a_dead_link():
    make_chip("plain", 1, 1, 1)
    expect_eq(on("plain", "dlpctl get parked").status, 1)
    lines = must("plain", "dlpctl find-link").splitlines()
    assert "spi-cpha ti,lsb-first ti,cs-per-byte" in lines, lines
    expect_eq(on("plain", "dlpctl get parked").status, 1)
    make_chip("plain", 0, 0, 0)
    works("plain")
    must("plain", "put $sim/breaches 0")


def gives_the_clock_its_polarity():
    works("late")
    expect_eq(must("late", "cat $sim/breach_log"), "")
    # A search that finds nothing goes through every mode.
    fails("late", "miso_stuck", "answers to no settings", "cs-gpios")
    works("late")
    expect_eq(must("late", "cat $sim/breach_log"), "")


def fails(label, fault, *words):
    reply = on(label, f"put $sim/fault/{fault} 1; dlpctl find-link")
    must(label, f"put $sim/fault/{fault} 0")
    assert reply.status == 1 and all(word in reply.text for word in words), reply.text


kernel = build.Kernel("stock")
files = files_for_tests(kernel.arch, kernel.arch.toolchain().tools())
files.add_modules(kernel, kernel.modules())
PICTURE.save(png := io.BytesIO(), "PNG")
files.add("picture.png", png.getvalue())
board = Board(Machine(kernel, files, [Path(__file__).with_name("spi-gpio.dtsi")]))
board.check("modprobe dlpc_sim && modprobe spi_gpio && load_modules")
# The background check would send its reads while the chip is made another kind.
board.check("for file in /sys/class/dlpc/*/fault_check_ms; do put $file 0; done")
make_chip("awkward", 1, 1, 1)

check("settings go both ways in mode 0", works, "plain")
check("and in mode 1 with ti,lsb-first and ti,cs-per-byte", works, "awkward")
check("a picture arrives whole", shows_a_picture)
check("the clock has its polarity before any packet", gives_the_clock_its_polarity)
check("no breach so far", lambda: expect_eq(board.check("cat $SIMULATORS/*/breach_log"), ""))
check("find-link tries nothing else on a link that works", spares_a_working_link)
for kind in itertools.product(range(4), (0, 1), (0, 1)):
    check("find-link finds mode {}, lsb-first {}, cs-per-byte {}".format(*kind), finds, *kind)
check("it names the properties of a dead link, and leaves it as it was", mends_a_dead_link)
check("a stuck ACK is named", fails, "plain", "ack_stuck", "ack-gpios")
check("a silent chip is named", fails, "dlpc200-byte", "miso_stuck", "answers to no settings")
check("a DLPC4422 refuses",
      lambda: "cannot search" in on("dlpc4422-guide", "dlpctl find-link").text)
board.close()
done_testing()
