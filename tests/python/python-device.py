# SPDX-License-Identifier: MIT
"""The Python package on a simulated LightCrafter: settings, errors, playing, light and storage."""

import errno
import inspect
import itertools
import os
import pickle
import socket
import time
import warnings
import zipfile
from pathlib import Path

import numpy
from binding import dlpc, noticed
from crafter import StandIn, package
from raises import expect_raises
from tap import check, done_testing, expect_eq, run

SHAPE = 684, 608
FRAMES = numpy.random.default_rng(1).random((4, *SHAPE)) < 0.5


def shows(frame):
    assert (simulator.mirrors() == 255 * frame).all()


def reads_values():
    for name, wanted in (("flip_vertical", 1), ("display_mode", "static_image"),
                         ("firmware_version", "4.0"), ("msp430_version", "2.6"),
                         ("resolution", "608x684"), ("static_color", None),
                         ("video/frame_rate_hz_available", (15, 30, 40, 50, 60))):
        expect_eq((type(device[name]), device[name]), (type(wanted), wanted))
    expect_eq(device.choices("video/led"), ("rgb", "red", "green", "blue"))


def writes_values():
    for name, value, wanted in (
        ("flip_horizontal", True, 1), ("flip_horizontal", numpy.bool_(False), 0),
        ("led_red/current_raw", numpy.int16(200), 200), ("led_red/current_raw", 100.0, 100),
        ("video/led", "green", "green"),
        ("video/crop", numpy.array([2, 4, 60, 80]), (2, 4, 60, 80)),
        ("register/0x10", 0xfedcba98, 0xfedcba98),
    ):
        device[name] = value
        expect_eq(device[name], wanted)
    expect_raises(dlpc.InvalidError, "whole number", device.set, "led_red/current_raw", 1.5)
    expect_raises(ValueError, "cooling", device.set, "led_red/current_raw", 900)
    device.set("led_red/current_raw", 900, force=True)
    expect_eq(device["led_red/current_raw"], 900)
    device.update({"led_red/current_raw": 100, "video/depth": 3})
    expect_eq((device["led_red/current_raw"], device["video/depth"]), (100, 3))
    expect_raises(TypeError, "None", device.set, "rotate", None)


def names_wrong_keywords():
    for call, arguments in ((device.load, [FRAMES]), (device.show, [FRAMES[0]]),
                            (device.expose, [FRAMES]), (device.generate, ["gray"]),
                            (dlpc.save, [FRAMES[0], "a.png"]), (dlpc.pack, [FRAMES])):
        expect_raises(TypeError, f"{call.__name__}() has no keyword 'dept'; did you mean 'depth'?",
                      call, *arguments, dept=1)


def is_a_mapping():
    expect_eq(dict(device), dict(device.items()))
    expect_eq(len(device), len(device.settings()))
    assert "rotate" in device and "ip_address" not in device and 3 not in device
    expect_eq(device.get("nonesuch", 7), 7)
    failure = expect_raises(KeyError, "no setting 'nonesuch'", device.__getitem__, "nonesuch")
    expect_eq((isinstance(failure, OSError), failure.errno), (True, errno.ENOENT))


def restores():
    device.save_settings("settings.txt")
    device["video/depth"] = 5
    assert device.restore_settings(Path("settings.txt")) > 10
    expect_eq(device["video/depth"], 3)


def describes_itself():
    expect_eq((device.name, device.model, device.shape), (simulator.address, "lightcrafter", SHAPE))
    expect_eq(device.info()["firmware_version"], "4.0")
    device.set("led_blue/current_raw", 900, force=True)
    item = device.status()["led_blue/current_raw"]
    device["led_blue/current_raw"] = 100
    expect_eq((item.value, item.health, "cooling" in item.advice), (900, "warning", True))


def tests_itself():
    report = device.selftest()
    expect_eq((report.failed, list(report.checks)), (0, ["identity", "link", "settings", "status"]))
    expect_eq(report.checks["status"], (True, "0 faults"))
    expect_eq((report.host["libdlpc"], report.device, report.settings, report.status),
              (dlpc.__version__, device.info(), device.settings(), device.status()))
    with dlpc.simulate() as doomed, dlpc.open(doomed.address) as orphan:
        doomed.close()
        report = orphan.selftest()
    expect_eq((report.failed, report.checks["identity"].passed), (2, False))


def advises_in_python():
    expect_raises(dlpc.InvalidError, 'use fit="center" or fit="scale"', device.load, FRAMES[:, :8])
    expect_raises(dlpc.InvalidError, "add force=True if", device.set, "led_red/current_raw", 900)
    expect_raises(KeyError, "Device.settings() lists them", device.set, "nonesuch", 1)
    said = noticed(dlpc.convert, numpy.arange(256, dtype="uint8").reshape(16, 16), depth=1)
    assert "see threshold= and dither=True" in str(said[0].message), said


def plays():
    told = []
    stored = device.load(FRAMES, verify=True, progress=lambda *step: told.append(step))
    expect_eq(stored, dlpc.Stored(images=4, slots=4, depth=1, skipped_planes=0, padding=0))
    expect_eq(told, [(stage, done, 4) for stage in ("load", "verify") for done in range(5)])
    device.first()
    shows(FRAMES[0])
    device.step()
    shows(FRAMES[1])
    device.display(3)
    shows(FRAMES[3])
    device.load(~FRAMES[0], slot=2, store_only=True)
    for index, frame in (1, FRAMES[1]), (2, ~FRAMES[0]):
        assert (device.read_pattern(index) == 255 * frame).all()
    device.set_timing(period_us=20000, exposure_us=3000, trigger="auto", led="blue")
    device.play()
    expect_eq([device[f"sequence/{name}"]
               for name in ("running", "period_us", "exposure_us", "trigger", "led")],
              [1, 20000, 3000, "auto", "blue"])
    device.stop()
    expect_eq(device["sequence/running"], 0)


def takes_triggers():
    for word in device.choices("sequence/trigger"):
        device.set_timing(trigger=word)
        expect_eq(device["sequence/trigger"], word)
    device.load(FRAMES[:2], trigger="external_positive", add_inverses=True)
    device.play()
    for frame in FRAMES[0], ~FRAMES[0], FRAMES[1]:
        simulator.trigger()
        shows(frame)
    device.set_timing(trigger="command")


def pads_and_places():
    small = numpy.ones((25, 8, 32), bool)
    expect_raises(dlpc.InvalidError, "26", device.load, small, fit="center")
    expect_eq(device.load(small, fit="center", pad=True).padding, 1)
    device.load(small[0], position=(64, 5))
    device.display(0)
    expect_eq([(int(axis.min()), int(axis.max())) for axis in simulator.mirrors().nonzero()],
              [(5, 12), (64, 95)])


def refuses_too_many_undecoded():
    """Decoding any of these would fail, or never end."""
    for images, words in [(numpy.full((1501, 1, 1), numpy.nan), "1501 patterns are too many"),
                          ([None] * 1501, "1501 images are too many"),
                          (itertools.repeat(numpy.ones((1, 1))), "too many")]:
        expect_raises(ValueError, words, device.load, images)


def has_its_own_patterns():
    device.load_internal([3, ~3])
    device.first()
    pattern = simulator.mirrors() > 0
    device.step()
    shows(~pattern)
    expect_raises(dlpc.InvalidError, "131", device.load_internal, [131])
    Path("custom.bin").write_bytes(bytes(64))
    device.load_custom_sequence("custom.bin", 1, 2)
    expect_eq(device["sequence/custom_vectors"], (1, 2))
    device["sequence/custom_vectors"] = 0, 0
    device["sequence/led"] = "green"


def captures():
    picture = numpy.random.default_rng(2).integers(0, 256, (*SHAPE, 3), numpy.uint8)
    device.show(picture)
    assert (simulator.mirrors(color=True) == picture).all()
    assert (device.capture() == picture).all()
    frames = device.captures()
    assert (next(frames) == picture).all()
    frames.close()
    expect_eq(Path("log").read_text().splitlines()[-1].split()[1:4], ["0500", "1", "00"])


def keeps_solutions():
    device["video/depth"] = 2
    device.save_solution("scan 1")
    device.set_default_solution("scan 1")
    expect_eq([solution.name for solution in device.solutions()], ["scan 1"])
    device["video/depth"] = 6
    device.load_solution("scan 1")
    expect_eq(device["video/depth"], 2)
    device.delete_solution("scan 1")
    expect_eq(device.solutions(), [])


def installs():
    Path("update.pkg").write_bytes(package((b"FPGA", b"9.1", bytes(1000))))
    expect_eq(dlpc.read_package("update.pkg"), {"package": "7.1", "FPGA": "9.1"})
    asked = []
    expect_raises(dlpc.CancelledError, "nothing was changed", device.install, "update.pkg",
                  confirm=asked.append)
    assert len(asked) == 1 and " 0700 " not in Path("log").read_text()
    device.install("update.pkg")
    assert " 0700 " in Path("log").read_text()


def lights():
    device.load(FRAMES)
    device.display(0)
    device.off()
    with device.guard():
        assert not simulator.lit
        with device.lit() as lease:
            lease.renew()
            assert simulator.lit
        assert not simulator.lit
        device.on()
    assert not simulator.lit
    expect_raises(dlpc.InvalidError, "ended", lease.renew)

    def fails():
        with device.lit():
            raise LookupError("mine")
    expect_raises(LookupError, "mine", fails)
    assert not simulator.lit


def lapses():
    with device.lit(timeout=0.2) as lease:
        while simulator.lit:
            time.sleep(0.05)
        expect_raises(TimeoutError, "not renewed", lease.renew)


def exposes():
    seen = []
    done = device.expose(FRAMES[:3], seconds=0.02, first_seconds=0.03,
                         after=lambda exposure: seen.append((exposure, device["light"],
                                                             simulator.lit)))
    expect_eq([exposure[:3] for exposure in done], [(0, 3, 0.03), (1, 3, 0.02), (2, 3, 0.02)])
    expect_eq(seen, [(exposure, 0, False) for exposure in done])
    expect_eq(len(device.expose(seconds=0.02)), 1)
    failure = expect_raises(dlpc.CancelledError, "", device.expose, FRAMES, seconds=0.02,
                            after=lambda exposure: exposure.number and device.cancel())
    expect_eq([exposure.number for exposure in failure.result], [0, 1])
    for wrong in {}, {"seconds": 0}, {"seconds": -1}, {"seconds": float("nan")}:
        expect_raises(dlpc.InvalidError, "seconds", device.expose, **wrong)


def takes_a_slicers_times():
    dlpc.save(FRAMES[0], "layer.png")
    with zipfile.ZipFile("part.sl1", "w") as job:
        job.writestr("config.ini", "jobDir = part\nexpTime = 0.02\nexpTimeFirst = 0.05\n"
                                   "numFade = 1\nnumFast = 2\nnumSlow = 0\n")
        for layer in range(2):
            job.write("layer.png", f"part{layer:05}.png")
    expect_eq([exposure.seconds for exposure in device.expose("part.sl1")], [0.05, 0.02])


def warns():
    device.load(FRAMES, trigger="auto", period_us=9000, exposure_us=9000)
    notice, = noticed(device.set, "sequence/period_us", 5000)
    assert "shortened" in str(notice.message) and notice.filename.endswith("binding.py"), notice
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        expect_raises(dlpc.Notice, "", device.load, numpy.full(SHAPE, 1, numpy.uint8), depth=1)
    expect_eq(device["sequence/count"], 4)


def names_failures():
    expect_eq(expect_raises(dlpc.UnsupportedError, "cannot park", device.park).errno,
              errno.EOPNOTSUPP)
    missing = expect_raises(FileNotFoundError, "nonesuch.png", device.load, "nonesuch.png")
    copy = pickle.loads(pickle.dumps(missing))
    expect_eq((type(copy), copy.args, isinstance(copy, dlpc.Error)),
              (type(missing), missing.args, True))
    for index in -1, 2 ** 32, 2 ** 70:
        expect_eq(expect_raises(dlpc.InvalidError, "", device.display, index).errno, errno.ERANGE)
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        expect_raises(ConnectionRefusedError, "", dlpc.open,
                      f"lightcrafter://127.0.0.1:{unused.getsockname()[1]}")


def tells_how_far_it_got():
    with dlpc.simulate(cut=130000) as flaky, dlpc.open(flaky.address) as other:
        expect_eq(expect_raises(dlpc.Error, "", other.load, FRAMES).result.images, 2)


def does_not_know():
    peer = StandIn(lambda kind, code, data: b"" if code == 0x0403 else None)
    with dlpc.open(peer.address) as other:
        peer.values[0x0101] = b"\4"
        failure = expect_raises(dlpc.OutcomeUnknownError, "may or may not", other.step)
    expect_eq(failure.errno, errno.ECOMM)


def opens_by_environment():
    device.close()
    os.environ["DLPC_DEVICE"] = simulator.address
    with dlpc.open() as other:
        other["flip_horizontal"] = True
    expect_eq(run("dlpctl", "get", "flip_horizontal").stdout, "1\n")
    expect_raises(dlpc.InvalidError, "--camera-header takes", dlpc.simulate, camera_header=1)


def is_documented():
    for name in dlpc.__all__:
        thing = getattr(dlpc, name)
        if getattr(thing, "__module__", "") != "dlpc":
            continue
        assert thing.__doc__, name
        for member, method in inspect.getmembers(thing, inspect.isfunction):
            assert member.startswith("_") or method.__doc__, f"{name}.{member}"


with dlpc.simulate(log="log") as simulator, dlpc.open(simulator.address) as device:
    check("settings are read as Python's values", reads_values)
    check("and written from them, and from numpy's", writes_values)
    check("a wrong keyword is blamed on the call that got it", names_wrong_keywords)
    check("a device is a mapping", is_a_mapping)
    check("settings files", restores)
    check("info and status", describes_itself)
    check("selftest passes, and fails once the module is gone", tests_itself)
    check("advice names keywords and methods", advises_in_python)
    check("load, step, display, replace, time and play", plays)
    check("each trigger by its name, and pulses from the simulator", takes_triggers)
    check("pad and position", pads_and_places)
    check("internal patterns and custom sequences", has_its_own_patterns)
    check("the camera sees what is shown, and is stopped", captures)
    check("solutions", keeps_solutions)
    check("an install asks first", installs)
    check("lit() and guard() end dark", lights)
    check("a lease that is not renewed goes dark, and says so", lapses)
    check("expose", exposes)
    check("too many images are refused before they are decoded", refuses_too_many_undecoded)
    check("expose takes the times of an .sl1 job", takes_a_slicers_times)
    check("notices are warnings, and as errors they stop a load", warns)
    check("failures have the errno and the library's message", names_failures)
    check("a failed load tells what was stored", tells_how_far_it_got)
    check("a step whose answer is lost has an unknown outcome", does_not_know)
    check("$DLPC_DEVICE, and dlpctl on the same simulator", opens_by_environment)
check("all that is public has a docstring", is_documented)
done_testing()
