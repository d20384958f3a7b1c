# SPDX-License-Identifier: MIT
"""The LightCrafter's settings, solutions and packages: the bytes sent, and the values read back."""

import json
from pathlib import Path

from PIL import Image, ImageOps

from crafter import SIZE, Simulator, package, watched
from pictures import expect_picture, generator, noise
from tap import check, done_testing, expect_eq, run


def sets(name, value, code, payload, shown=None):
    sim("set", *["--force"] * (value == "1023"), name, value)
    expect_eq(sim.writes(), [(code, len(bytes.fromhex(payload)), payload.replace(" ", ""))])
    if shown != "":
        expect_eq(sim("get", name), shown or value)


def refuses(name, value, *words):
    said = sim("set", name, value, status=1)
    assert all(word in said for word in words), said
    expect_eq(sim.writes(), [])


def enters_video(light, wanted):
    with Simulator() as module:
        module("set", "video/depth", 1)
        module(light)
        before = module("get", "video/crop")
        module.writes()
        module("set", "display_mode", "video")
        expect_eq([data if code == "0101" else code for code, _, data in module.writes()], wanted)
        expect_eq([module("get", name) for name in ("display_mode", "video/depth", "video/crop")],
                  ["video", "1", before])


def versions():
    info = json.loads(sim("--json", "info"))
    expect_eq([info[name] for name in ("model", "resolution", "firmware_version", "fpga_version",
                                       "msp430_version")],
              ["lightcrafter", "608x684", "4.0", "2.6.43", "2.6"])


def restores():
    Path("saved").write_text(sim("get"))
    with Simulator() as other:
        other("set", "--force", "--from", "saved")
        expect_eq(other("get"), sim("get"))
        expect_eq(other.state("period_us"), "1000")


def restores_any_timing():
    with Simulator() as first, Simulator() as second:
        for name, value in ("trigger", "command"), ("exposure_us", 50000), ("period_us", 0):
            first("set", f"sequence/{name}", value)
        timed, untimed = second("get"), first("get")
        for device, text in (first, timed), (second, untimed):
            Path("saved").write_text(text)
            device("set", "--from", "saved")
            expect_eq(device("get"), text)
        second("set", "sequence/trigger", "auto")
        expect_eq([second.state("period_us"), second.state("exposure_us")], ["50000", "50000"])


with Simulator() as sim:
    check("info has the three versions", versions)
    for row in [
        ("display_mode", "Test_Pattern", "0101", "01", "test_pattern"),
        ("display_mode", "sequence", "0101", "04"),
        ("test_pattern", "ansi_checkerboard", "0103", "0d"),
        ("led_red/current_raw", "0x10\n", "0104", "1000 1201 1201", "16"),
        ("led_green/current_ma", "500", "0104", "1000 c800 1201"),
        ("led_green/current_ma", "0", "0104", "1000 0000 1201"),
        ("led_blue/current_raw", "1023", "0104", "1000 0000 ff03"),
        ("static_color", "1 2 3", "0106", "03020100", ""),
        ("static_color", "#Aabbcc", "0106", "ccbbaa00", ""),
        ("flip_horizontal", "ON", "0107", "010100", "1"),
        ("flip_vertical", "no", "0107", "010000", "0"),
        ("rotate", "1", "0107", "010001"),
        ("video/resolution", "854x480", "0200", "5603 e001 0000 0000 5603 e001"),
        ("video/crop", "4 08 850 300", "0200", "5603 e001 0400 0800 5203 2c01", "4 8 850 300"),
        ("video/frame_rate_hz", "30", "0201", "1e0801"),
        ("video/depth", "4", "0201", "1e0401"),
        ("video/led", "blue", "0201", "1e0404"),
        ("sequence/exposure_us", "2000", "0480", "01 0100 00 01 00000000 1b410000 d0070000 01 01"),
        ("sequence/period_us", "1000", "0480", "01 0100 00 01 00000000 e8030000 e8030000 01 01"),
        ("sequence/trigger_delay_us", "7", "0480",
         "01 0100 00 01 07000000 e8030000 e8030000 01 01"),
        ("sequence/led", "red", "0480", "01 0100 00 01 07000000 e8030000 e8030000 00 01"),
        ("sequence/repeat", "0", "0480", "01 0100 00 01 07000000 e8030000 e8030000 00 00"),
        ("trigger_out/enable", "1", "0404", "01 00 00 00000000 00000000"),
        ("trigger_out/source_raw", "2", "0404", "01 02 00 00000000 00000000"),
        ("trigger_out/polarity", "negative", "0404", "01 02 01 00000000 00000000"),
        ("trigger_out/delay_us", "70000", "0404", "01 02 01 70110100 00000000"),
        ("trigger_out/width_raw", "20", "0404", "01 02 01 70110100 14000000"),
        ("ip_address", "127.1.2.3", "0800", "7f010203", ""),
        ("register/0x0B", "0x11223344", "ff00", "0b 44332211"),
    ]:
        check(f"set {row[0]} {row[1].strip()}", sets, *row)
    for row in [
        ("led_red/current_raw", "275", "active cooling", "--force"),
        ("led_red/current_ma", "700", "active cooling"),
        ("led_red/current_raw", "1024", "0 to 1023"),
        ("led_red/current_ma", "100", "142 mA"),
        ("display_mode", "3", "static_image test_pattern video sequence"),
        ("rotate", "maybe", "on or off"),
        ("video/depth", "2.5", "whole number"),
        ("video/resolution", "1024x768", "608x684"),
        ("video/crop", "5 0 850 480", "854x480"),
        ("video/crop", "1 2 3", "4 whole numbers"),
        ("static_color", "red", "#RRGGBB"),
        ("ip_address", "127.1.2", "four numbers"),
        ("ip_address", "0.0.0.0", "no host"),
        ("sequence/exposure_us", "249", "nearest valid", "is 250"),
        ("sequence/exposure_us", "1001", "nearest valid", "is 1000"),
        ("sequence/period_us", "100", "nearest valid", "is 250"),
        ("sequence/period_us", "9" * 70, "too long"),
        ("sequence/count", "2", "only be read"),
        ("resolution", "2x2", "only be read"),
        ("register/256", "0", "0xff"),
        ("contrast", "1", "no setting 'contrast'"),
    ]:
        check(f"set {row[0]} {row[1][:12]} is refused, with nothing sent", refuses, *row)
    check("choices are listed", lambda: sim("get", "video/led_available") == "rgb red green blue")
    check("a value that cannot be read is not invented", sim.refuses, "get ip_address", "cannot")
    check("an unknown name is refused", sim.refuses, "get rotate_available", "no setting")
    check("status warns of a high current", lambda: "active cooling" in sim("status"))
    check("what get prints, set --from takes back", restores)
    check("whichever trigger is set", restores_any_timing)
    for verb in "park", "order 1 0", "-y reset":
        check(f"{verb} is refused in words", sim.refuses, verb, "a lightcrafter cannot")

PICTURE = noise(SIZE, 1)
PICTURE.save("picture.png")


def draws(settings, wanted):
    for name, value in settings.items():
        sim("set", name, value)
    expect_picture(sim.mirrors, wanted)


def solutions():
    return sim("solution", "list").split()


def saves_and_loads():
    sim("solution", "save", "first")
    sim("set", "static_color", "0 0 0")
    sim("solution", "save", "b" * 31)
    sim.writes()
    sim("solution", "load", "first")
    expect_eq(sim.writes(), [("0601", 33, b"\1first".hex().ljust(66, "0"))])
    expect_picture(sim.mirrors, ImageOps.mirror(ImageOps.flip(PICTURE)))
    assert {"first", "b" * 31} <= set(solutions())


def defaults():
    sim("solution", "default", "b" * 31)
    expect_eq(sim.writes()[0][2][:4], "0262")
    marked = [line for line in sim("solution", "list").splitlines() if "default" in line]
    assert len(marked) == 1 and "b" * 31 in marked[0], marked


def deletes():
    sim("solution", "save", "\x1b[2J\\")
    assert r"\x1b[2J\x5c" in solutions()
    sim("-y", "solution", "delete", r"\x1b[2J\x5c")
    sim("-y", "solution", "delete", "first")
    expect_eq(sim.state("solutions"), "1")
    assert "first" not in solutions()


def replaces(name):
    sim("solution", "save", name)
    sim.writes()
    assert "replaces" in sim("solution", "save", name, status=2)
    expect_eq(sim.writes(), [])


with watched() as sim:
    check("a static colour reaches the mirrors", draws, {"static_color": "10 20 30"},
          Image.new("RGB", SIZE, (10, 20, 30)))
    check("and a test pattern", draws, {"display_mode": "test_pattern", "test_pattern": "green"},
          Image.new("RGB", SIZE, (0, 255, 0)))
    sim("show", "picture.png")
    check("and each flip", draws, {"flip_horizontal": 1}, ImageOps.mirror(PICTURE))
    check("and both", draws, {"flip_vertical": 0}, ImageOps.mirror(ImageOps.flip(PICTURE)))
    check("solutions are saved, listed and loaded", saves_and_loads)
    check("one is the default", defaults)
    check("they are deleted by the name listed, which cannot control a terminal", deletes)
    for name in "plain", "Gr\u00f6\u00dfe", "a\\b", r"\x41":
        check(f"{name!a} is not replaced without consent", replaces, name)
    check("an unknown one is refused", sim.refuses, "solution load none", "not found", "list")
    check("so is a long name", sim.refuses, "solution save " + "c" * 32, "1 to 31")

PARTS = (b"FPGA", b"9.9", generator.randbytes(150000)), (b"MSPS", b"8.8", b"hex")
GOOD = package(*PARTS)


def installs():
    Path("package").write_bytes(GOOD)
    assert "--yes" in sim("install", "package", status=2)
    expect_eq(sim.writes(), [])
    expect_eq(json.loads(sim("--json", "--yes", "install", "package")),
              {"package": "7.1", "FPGA": "9.9", "MSPS": "8.8"})
    expect_eq(sim.writes(), [("0700", len(GOOD), GOOD[:40].hex())])
    expect_eq([sim("get", "fpga_version"), sim("get", "msp430_version")], ["9.9", "8.8"])


def bad_package(data, words):
    Path("package").write_bytes(data)
    sim.refuses("--yes install package", words)
    expect_eq(sim.writes(), [])


def as_the_guide_prints():
    Path("package").write_bytes(package(PARTS[0], (b"MSPS", b"7.7", b"hex"), later_checksums=False))
    expect_eq(run("dlpctl", "install", "--dry-run", "package").stdout.split()[-2:], ["MSPS", "7.7"])
    sim("--yes", "install", "package")
    expect_eq(sim("get", "msp430_version"), "7.7")


def custom_sequence():
    Path("timing").write_bytes(bytes(range(200)))
    sim("custom-sequence", "timing", 1, 10)
    expect_eq(sim.writes()[-2:], [("0a00", 200, bytes(range(40)).hex()), ("0a01", 2, "010a")])
    expect_eq([sim("get", "sequence/led"), sim("get", "sequence/custom_vectors")],
              ["default", "1 10"])
    sets("sequence/custom_vectors", "0 0", "0a01", "0000")


with Simulator() as sim:
    check("a package is installed, but not without consent", installs)
    for name, data, words in [
        ("another file", bytes(100), "IPKG"),
        ("an empty file", b"", "empty"),
        ("a package of nothing", package(), "no parts"),
        ("a short package", GOOD[:-5], "cut short in part 2"),
        ("a package that lacks one byte", GOOD[:-1], "cut short in part 2"),
        ("a long package", GOOD + bytes(9), "9 bytes after"),
        ("a damaged package", GOOD[:100] + GOOD[103:], "part 2 of 2 has no name"),
    ]:
        check(f"{name} is not sent", bad_package, data, words)
    check("later parts need no checksum", as_the_guide_prints)
    check("a custom sequence is loaded, enabled and disabled", custom_sequence)
    check("its file must exist", sim.refuses, "custom-sequence none 0 1", "none", "No such file")
    check("and be a file", sim.refuses, "custom-sequence . 0 1", "not a regular file")
check("in the dark, video mode comes after sequence mode and before its settings",
      enters_video, "off", ["04", "02", "0200", "0201"])
check("while lit, no stored pattern is shown on the way",
      enters_video, "on", ["02", "0200", "0201"])
done_testing()
