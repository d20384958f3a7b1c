# SPDX-License-Identifier: MIT
"""What python-board.py runs on the board, which has no numpy."""

import errno
import os
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path

import dlpc
from light_promises import Promises
from raises import expect_raises
from tap import check, done_testing, expect_eq, run

SIMULATORS = Path("/sys/kernel/debug/dlpc-sim")
SIM = SIMULATORS / "dlpc200-packet"
SHAPE = 768, 1024
EXAMPLES = Path("/dlpc/examples")


def state(name, simulator=SIM):
    return dict(line.partition(" ")[::2]
                for line in (simulator / "state").read_text().splitlines())[name].strip()


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.02)


def shows(frame):
    assert (SIM / "mirrors").read_bytes().endswith(frame.tobytes())


def is_lit():
    return state("led1_enable") == "1" and state("led_driver") == "1"


def lists():
    found = {entry.label: entry for entry in dlpc.devices()}
    expect_eq(found["dlpc200-packet"], (device.name, "dlpc200", "dlpc200-packet"))
    expect_eq(found["dlpc4422-guide"].model, "dlpc4422")
    expect_eq(expect_raises(dlpc.Error, "", dlpc.open).errno, errno.ENOTUNIQ)


def sets():
    device.update({"flip_vertical": True, "led_green/intensity": 100 / 8, "source": "dvi"})
    expect_eq((state("flip_vertical"), state("led1_intensity")), ("1", "3200"))
    expect_eq([device[name] for name in ("flip_vertical", "led_green/intensity", "source")],
              [1, 12.5, "dvi"])
    device.update({"flip_vertical": False, "led_red/intensity": 100 / 3})
    assert abs(device["led_red/intensity"] - 100 / 3) < 0.01
    expect_raises(dlpc.InvalidError, "", device.set, "led_green/intensity", 101)
    expect_raises(KeyError, "nonesuch", device.set, "nonesuch", 1)
    expect_eq((device.shape, device.settings()["firmware_version"]), (SHAPE, "2.1.6"))


def plays():
    device["source"] = "internal_trigger"
    expect_eq(device.load([*frames, frames[0]], compact=True)[:3], (3, 2, 1))
    expect_eq(device.load(frames, changed=True).skipped_planes, 2)
    device.order([1, 0])
    device.first()
    shows(frames[1])
    device.step()
    shows(frames[0])
    device.park()
    expect_eq(device["parked"], 1)
    device.unpark()
    expect_raises(dlpc.UnsupportedError, "only a LightCrafter can", device.capture)


def reports_faults():
    (SIM / "fault/eeprom").write_text("1")
    expect_eq(device.status()["fault/eeprom"][:2], (1, "fault"))
    report = device.selftest()
    expect_eq((report.failed, report.checks["status"]), (1, (False, "1 fault")))
    assert "Device.write_edid()" in report.status["fault/eeprom"].advice, report.status
    (SIM / "fault/eeprom").write_text("0")


def runs_batches():
    Path("b.bf").write_text("$L2.5 DLP_LED_SetLEDintensity 2, 25\n"
                            "$L2.5 DLP_Status_GetDMDparkState\n")
    expect_eq([step.line for step in dlpc.read_batch("b.bf").steps], [1, 2])
    expect_eq(device.run("b.bf"), [("parked", 0)])
    expect_eq(state("led2_intensity"), "6400")
    device.write_register(1000, 0x64636261)
    expect_eq((SIM / "registers").read_bytes()[4000:4004], b"abcd")


def writes_flash():
    def flash():
        with open(SIM / "flash", "rb") as memory:
            return memory.read(600)

    Path("image").write_bytes(b"abc" * 200)
    expect_raises(dlpc.CancelledError, "", device.write_flash, "image", confirm=lambda _: False)
    stages = set()
    device.write_flash("image", progress=lambda stage, done, total: stages.add(stage))
    expect_eq((flash(), stages), (b"abc" * 200, {"erase", "write"}))
    Path("map.xml").write_text("<M><R><Type>Solution</Type><StartAddress>256</StartAddress>"
                               "<Name>Scan</Name></R></M>")
    expect_eq(dlpc.read_solution_map("map.xml"), [("Scan", 256, False)])
    device.load_solution("Scan", map="map.xml")
    expect_eq(state("solution"), "256")
    device.erase_flash(0, 0x20000)
    expect_eq(flash(), b"\xff" * 600)

    edid = b"\0" + b"\xff" * 6 + bytes(120)
    Path("edid").write_bytes(edid + bytes([-sum(edid) % 256]))
    device.write_edid("edid")
    expect_eq((SIM / "edid").read_bytes(), Path("edid").read_bytes())
    Path("firmware").write_bytes(bytes(range(256)) * 20480)
    expect_raises(dlpc.CancelledError, "", device.write_firmware, "firmware",
                  confirm=lambda _: False)


def lights():
    device.update({"source": "internal_trigger", "led_driver/enable": 1, "led_green/enable": 1})
    device.off()
    with device.lit():
        assert is_lit()
    assert not is_lit()
    if not (child := os.fork()):
        with dlpc.open(device.name) as own, own.lit():
            time.sleep(3600)
    wait_for(is_lit)
    os.kill(child, signal.SIGKILL)
    os.waitpid(child, 0)
    wait_for(lambda: not is_lit())


def exposes():
    done = device.expose(frames, seconds=0.05,
                         after=lambda exposure: shows(frames[exposure.number]))
    assert len(done) == 2 and all(exposure.lit_seconds > 0.04 for exposure in done), done

    def interrupt():
        wait_for(is_lit)
        os.kill(os.getpid(), signal.SIGINT)
    threading.Thread(target=interrupt).start()
    expect_raises(KeyboardInterrupt, "", device.expose, seconds=3600)
    assert not is_lit()


def is_cancelled_by_a_thread():
    def cancel():
        wait_for(is_lit)
        device.cancel()
    threading.Thread(target=cancel).start()
    cut, = expect_raises(dlpc.CancelledError, "", device.expose, seconds=3600).result
    assert 0 < cut.lit_seconds < 3600 and not is_lit(), cut


def schedules():
    device.load(frames)
    heard = []
    with device.events() as events:
        expect_eq(events.read(timeout=0), None)
        done = device.expose_stored(seconds=0.05, period=0.5, repeat=2, tolerance=5,
                                    after=heard.append)
        told = [event for event in iter(lambda: events.read(timeout=0), None)
                if event.type == "exposed"]
    expect_eq([(*exposure[:3], exposure.position) for exposure in heard],
              [(number, 4, 0.05, number % 2) for number in range(4)])
    expect_eq([exposure.start_ns for exposure in done], [event.start_ns for event in told])
    start = int((SIM / "light_log").read_text().split()[-2])
    assert done[-1].start_ns - done[-1].uncertainty_ns <= start <= done[-1].start_ns

    failure = expect_raises(dlpc.Error, "step 2", device.expose_stored, seconds=0.05, period=0.051)
    expect_eq((failure.errno, len(failure.result)), (errno.ETIME, 1))
    expect_raises(ZeroDivisionError, "", device.expose_stored, seconds=0.05, period=3600,
                  after=lambda _: 1 / 0)
    assert not is_lit()


def runs_trials():
    with device.events() as events:
        trials = subprocess.Popen([sys.executable, "/dlpc/examples/trials.py", "1"], text=True,
                                  stdout=subprocess.PIPE, stderr=subprocess.DEVNULL,
                                  env={**os.environ, "DLPC_DEVICE": device.name})
        while trials.poll() is None and (not (event := events.read(timeout=2))
                                         or event.type != "light_on"):
            if not event:
                (SIM / "trigger_in").write_text("1")
    assert trials.communicate()[0].startswith("trial 1 began ")
    expect_eq((SIM / "picture_log").read_text().split()[-2:], ["0", "1"])


def drives_a_dlpc4422():
    simulator = SIMULATORS / "dlpc4422-guide"
    with dlpc.open("dlpc4422-guide") as engine:
        engine["contrast"] = 120
        expect_eq((state("contrast", simulator), engine.raw(0x17, read=2)), ("120", b"\0x"))
        engine.raw(0x17, b"\0c")
        expect_eq(engine["contrast"], 99)
        engine["display/crop"] = 0, 0, 640, 480
        expect_eq(engine["display/crop"], (0, 0, 640, 480))
        expect_eq([name for name, item in engine.status().items() if item.health == "fault"], [])
        engine.off()
        with engine.lit():
            expect_eq(engine["light"], 1)
        expect_eq(engine["light"], 0)
        expect_raises(dlpc.UnsupportedError, "dlpc4422 cannot", engine.load, frames)
        engine.reset()
        expect_eq(engine["contrast"], 100)


def on_screen(image):
    """Have the host see whether all of the output has the colour of this image."""
    print("@screen", image.tobytes()[:3].hex(), flush=True)
    with open("/dev/console") as console:
        expect_eq(console.readline().strip(), "equal")


def solid(*values, shape=(64, 128)):
    pixel = (3,) if len(values) == 3 else ()
    return memoryview(bytes(values) * shape[0] * shape[1]).cast("B", (*shape, *pixel))


def sends_video():
    expect_eq([output.name for output in dlpc.video_outputs()], ["Virtual-1"])
    with dlpc.open_video("Virtual-1", shape=(64, 128)) as video:
        video.show(solid(1, 2, 3))
        on_screen(solid(1, 2, 3))
        expect_raises(dlpc.InvalidError, "(64, 128)", video.show, solid(9, shape=(128, 64)))

        def shown(frame):
            if frame.number == 1:
                on_screen(solid(40, 50, 60))
        played = video.stream((solid(10 * level) for level in range(1, 7)), depth=8, order="rgb",
                              keep_going=True, shown=shown)
        expect_eq(played[:3], (2, 6, 8))
        expect_eq(video.stream([solid(255)] * 25, depth=1, passes=2, keep_going=True)[:3],
                  (4, 50, 1))

        def fails():
            yield solid(1, 2, 3)
            raise LookupError("mine")
        expect_raises(LookupError, "mine", video.stream, fails())
        expect_raises(KeyboardInterrupt, "", video.stream, iter(lambda: solid(0), None),
                      keep_going=True, shown=lambda frame: os.kill(os.getpid(), signal.SIGINT))
        video.show(None)
    expect_raises(dlpc.Error, "closed", video.show, None)
    with dlpc.open_video("Virtual-1", timing="1 64 80 96 200 48 50 60 100") as video:
        expect_eq(video.mode[:2], ((48, 64), 50))
        expect_eq(video.stream([solid(255, shape=(48, 64))], depth=1, inexact=True).frames, 1)


def inhibits():
    device.inhibit()
    expect_eq((device["inhibited"], device["inhibited_by"]), (True, "user"))
    expect_raises(PermissionError, "inhibit(clear=True)", device.on)
    device.inhibit(clear=True)
    expect_eq((device["inhibited"], state("light")), (False, "0"))

    def trip():
        wait_for(lambda: state("light") == "1")
        (SIM / "fault/park_switch").write_text("1")

    threading.Thread(target=trip).start()
    failure = expect_raises(dlpc.Error, "park switch", device.expose, seconds=3600)
    (SIM / "fault/park_switch").write_text("0")
    assert failure.upper_bound and failure.result[0].lit_seconds > 0


def exposes_video():
    with device.open_video("Virtual-1") as video:
        expect_eq(video.shape, SHAPE)
        expect_raises(dlpc.Error, "already", device.open_video, "Virtual-1")
        device.expose(solid(7, 8, 9, shape=SHAPE), seconds=0.02, video=video,
                      after=lambda exposure: on_screen(solid(7, 8, 9)))


def scans():
    os.environ["DLPC_DEVICE"] = device.name
    expect_eq(run(sys.executable, EXAMPLES / "scan.py",
                  f"[ $FRAME != 09 ] || cp {SIM}/mirrors last.pgm").stdout, "took 10 pictures\n")
    assert Path("last.pgm").read_bytes().endswith(b"\0\xff\xff\0" * 256)


def outlives_its_driver():
    chip = Path("/sys/class/dlpc", device.name, "device").resolve()
    (chip / "driver/unbind").write_text(chip.name)
    expect_eq(expect_raises(dlpc.Error, "was unbound", device.step).errno, errno.ENODEV)


signal.signal(signal.SIGINT, signal.default_int_handler)
with dlpc.open("dlpc200-packet") as device:
    frames = device.generate("stripes", period=[8, 64])
    check("devices() lists the controllers", lists)
    check("a DLPC200's settings", sets)
    check("load, order and step", plays)
    check("status and selftest", reports_faults)
    check("batch files and registers", runs_batches)
    check("lit() ends dark, also when its process is killed", lights)
    check("expose, and Ctrl-C in it", exposes)
    check("another thread cancels an exposure", is_cancelled_by_a_thread)
    check("the latch, and a time that is an upper bound", inhibits)
    Promises(device, is_lit, frames).check("DLPC200")
    check("a schedule, and its events", schedules)
    check("trials.py", runs_trials)
    check("a DLPC4422", drives_a_dlpc4422)
    with dlpc.open("dlpc4422-guide") as engine:
        Promises(engine, lambda: state("light", SIMULATORS / "dlpc4422-guide") == "1",
                 None).check("DLPC4422")
    check("scan.py on a DLPC200", scans)
    check("video: a picture, and streams from lists and iterators", sends_video)
    check("expose by video", exposes_video)
    check("flash, solutions, EDID and firmware", writes_flash)
    check("a device whose driver is unbound fails", outlives_its_driver)
done_testing()
