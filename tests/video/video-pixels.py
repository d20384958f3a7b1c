# SPDX-License-Identifier: MIT
"""What virtio-gpu carries, as QEMU sees it; readying each controller; and the errors."""
# kernels: stock
# timeout: 900

import contextlib
import json
from pathlib import Path

import numpy
from PIL import Image

from tap import check, done_testing, expect_eq
from video import boot, encode, folder, names, noise, pack, shut_down

LIGHTCRAFTER = "-d lightcrafter://127.0.0.1"
ENGINE = "-d dlpc4422-guide"
DLPC200 = "-d dlpc200-packet"
STATUS = "/sys/class/drm/card0-Virtual-1/status"

# QEMU's dump has stray bytes unless the width is a multiple of 4.
small, grey, diamond = noise(61, 204, 3), noise(768, 1024), noise(684, 608, 3)
full = numpy.tile(noise(120, 1920, 3), (9, 1, 1))
planes = noise(10, 684, 608, levels=2)
board = boot({"small.png": encode(small), "grey.pgm": encode(grey, "ppm"),
              "diamond.ppm": encode(diamond, "ppm"), "full.ppm": encode(full, "ppm"),
              **folder("planes", planes.astype(bool))})


def dlpctl(arguments, status=0, before=""):
    reply = board.run(f"cd /data; {before} dlpctl --video Virtual-1 {arguments}")
    assert reply.status == status, reply
    return reply.text


def screen():
    board.screendump(Path("screen.ppm"))
    return numpy.asarray(Image.open("screen.ppm"))


def carries(wanted):
    got = screen()
    expect_eq(got.shape, wanted.shape)
    expect_eq(numpy.count_nonzero(got != wanted), 0)


class Job:
    """A dlpctl in the background."""

    def __init__(self, arguments):
        board.check(f"cd /data; rm -f /run/done /run/out; (sh -c 'echo $$ >/run/pid; exec dlpctl "
                    f"--video Virtual-1 --json {arguments}' >/run/out 2>/run/said; "
                    "echo $? >/run/done) >/dev/null 2>&1 &")
        board.check("wait_for 200 test -s /run/out -o -s /run/done")
        self.said = board.check("cat /run/said")
        assert board.run("test -e /run/done").status, self.said

    def end(self, signal="TERM"):
        """Return its exit status."""
        board.check(f"[ -e /run/done ] || kill -{signal} $(cat /run/pid)")
        return int(board.check("wait_for 100 test -s /run/done; cat /run/done"))


@contextlib.contextmanager
def running(arguments):
    job = Job(arguments)
    try:
        yield job
    finally:
        status = job.end()
    expect_eq(status, 0)


def settings(device):
    return json.loads(board.check(f"dlpctl -q --json {device} get"))


def changes(before, after):
    return {name: value for name, value in after.items()
            if value != before[name] and not name.startswith("link/")}


def await_picture():
    for _ in range(100):
        if screen().any():
            return
        board.check("sleep 0.1")
    raise AssertionError("the output stays black")


def write_on_console():
    board.check("echo 0 >/sys/class/graphics/fb0/blank; printf '\\033[13]' >/dev/tty1; "
                "seq 1000 1100 >/dev/tty1")
    await_picture()


def stays_dark():
    board.check("echo more >/dev/tty1; sleep 0.5")
    assert not screen().any()


def alone():
    write_on_console()
    with running("show small.png") as job:
        carries(small)
        result = json.loads(board.check("cat /run/out"))
    expect_eq((result["output"], result["width"], result["height"]), ("Virtual-1", 204, 61))
    assert "that mode was made" in job.said and "warning" not in job.said, job.said
    stays_dark()


def killed():
    write_on_console()
    job = Job("show small.png")
    carries(small)
    expect_eq(job.end("KILL"), 137)
    stays_dark()


def fitted():
    with running("show --mode 640x480 --fit center small.png") as job:
        carries(numpy.pad(small, ((209, 210), (218, 218), (0, 0))))
    assert "was made" not in job.said, job.said


def lists():
    output, = json.loads(dlpctl("--json list --outputs"))
    expect_eq((output["name"], output["connected"], output["problem"]), ("Virtual-1", True, None))
    expect_eq([(mode["width"], mode["height"]) for mode in output["modes"] if mode["preferred"]],
              [(1920, 1080)])
    assert "\n  1024x768@60\n" in dlpctl("list --outputs")
    assert "video outputs: Virtual-1" in board.check("dlpctl list")
    expect_eq(board.check("dlpctl -q --json list"), "[]\n")
    info = json.loads(board.check("DLPC_VIDEO=virtual-1 dlpctl --json info"))
    assert info["video_output"] == "Virtual-1" and "1024x768@60" in info["video_modes"].split()


def errors():
    assert "no video output 'HDMI-A-9'; choose from: Virtual-1" in dlpctl(
        "--video HDMI-A-9 show small.png", 1)
    assert "join the group 'video'" in dlpctl("show small.png", 1, "as_nobody")
    assert "join the group 'video'" in dlpctl("list --outputs", 0, "as_nobody")
    assert "must be 640x480" in dlpctl("show --mode 640x480 small.png", 1)
    assert "or a timing of 9 numbers" in dlpctl("show --mode '65 1024 768' small.png", 2)
    assert "numbers must rise" in dlpctl("show --mode '65 1024 24 136 160 768 3 6 29' grey.pgm", 1)
    assert "one image can be shown, not 10" in dlpctl("show planes", 1)
    assert "ends in image 0, after 100 of its 12288 bytes" in dlpctl(
        "stream --mode 64x64 --raw rgb24", 1, "head -c 100 /dev/zero |")
    assert "there are no images" in dlpctl("stream --mode 64x64 --raw rgb24", 1)


def held():
    with running("show small.png"):
        assert "a desktop or another program holds /dev/dri/card0" in dlpctl("show grey.pgm", 1)
        assert "1024x768" in dlpctl("list --outputs")
        carries(small)


def unplugged():
    job = Job("show small.png")
    try:
        board.check(f"echo off >{STATUS}; wait_for 100 test -s /run/done")
        assert "nothing is plugged in" in board.check("cat /run/said")
        assert "nothing is plugged in; check the cable" in dlpctl("show small.png", 1)
        assert "unplugged" in dlpctl("list --outputs")
    finally:
        board.check(f"echo detect >{STATUS}")
        expect_eq(job.end(), 1)


def no_blanks():
    assert "a missed one cannot be seen" in dlpctl("stream --passes 2 small.png")
    result = json.loads(dlpctl("-q --json stream --passes 6 small.png"))
    expect_eq((result["frames"], result["missed"]), (6, None))
    assert result["times"][5]["time_ns"] - result["times"][0]["time_ns"] > 0


def lightcrafter_picture():
    before = settings(LIGHTCRAFTER)
    with running(f"{LIGHTCRAFTER} show diamond.ppm") as job:
        carries(diamond)
    assert "does not list 608x684" in job.said, job.said
    expect_eq(changes(before, settings(LIGHTCRAFTER)), {"display_mode": "video"})


def lightcrafter_planes():
    board.check(f"dlpctl {LIGHTCRAFTER} set video/resolution 854x480")
    before = settings(LIGHTCRAFTER)
    with running(f"{LIGHTCRAFTER} stream --loop planes"):
        await_picture()
        carries(pack(planes, names("brg"))[0])
    expect_eq(changes(before, settings(LIGHTCRAFTER)),
              {"video/resolution": "608x684", "video/crop": "0 0 608 684", "video/depth": "1",
               "video/led": "green"})
    with running(f"{LIGHTCRAFTER} show diamond.ppm") as job:
        assert "video/led is green and not rgb" in job.said, job.said
    expect_eq(board.check(f"dlpctl {LIGHTCRAFTER} get video/led"), "green\n")


def dlpc200():
    board.check(f"dlpctl {DLPC200} set source internal_trigger")
    before = settings(DLPC200)
    assert "run a batch file for real-time structured light" in dlpctl(
        f"{DLPC200} stream --as-is grey.pgm")
    expect_eq(changes(before, settings(DLPC200)), {})
    with running(f"{DLPC200} show grey.pgm") as job:
        carries(numpy.dstack([grey] * 3))
    assert "warning: dlpc" not in job.said, job.said
    expect_eq(changes(before, settings(DLPC200)), {"source": "dvi"})


def dlpc4422():
    board.check(f"for pair in 'contrast 120' 'projection_mode solid_field' 'freeze 1'; "
                f"do dlpctl {ENGINE} set $pair || exit; done")
    with running(f"{ENGINE} show full.ppm") as job:
        carries(full)
    warned = [line.split()[3] for line in job.said.splitlines() if "warning: dlpc" in line]
    expect_eq(warned, ["scaler_bypass", "contrast", "gamma_table"])
    after = settings(ENGINE)
    expect_eq([after[name] for name in ("projection_mode", "freeze", "contrast", "scaler_bypass")],
              ["normal", "0", "120", "0"])
    assert "cannot cut a frame into planes" in dlpctl(f"{ENGINE} stream --depth 1 full.ppm", 1)


def keeps_the_light_off():
    board.check(f"dlpctl {ENGINE} set projection_mode solid_field && dlpctl {ENGINE} off")
    with running(f"{ENGINE} show full.ppm") as job:
        expect_eq(board.check(f"dlpctl {ENGINE} get light"), "0\n")
        expect_eq(board.check(f"dlpctl {ENGINE} on; dlpctl {ENGINE} get projection_mode"),
                  "normal\n")
    assert "the light is off" in job.said, job.said


def no_signal():
    board.check(f"dlpctl -y {ENGINE} raw 0x2f {'0 ' * 17}")
    assert "finds no signal" in dlpctl(f"{ENGINE} show full.ppm", 1)


board.check("modprobe virtio_gpu && ip link set lo up")
board.check("lightcrafter-sim >/run/sim 2>&1 & wait_for 60 test -s /run/sim")
check("with no controller, a picture is sent bit for bit, and the output ends dark", alone)
check("it ends dark after SIGKILL too", killed)
check("--mode takes a listed mode", fitted)
check("list and info show the output", lists)
check("errors say what to do", errors)
check("a second program is refused, and disturbs nothing", held)
check("a pulled cable is noticed", unplugged)
check("a stream without vertical blanks says so", no_blanks)
check("a LightCrafter gets 608x684, and only its display mode changes", lightcrafter_picture)
check("it gets planes in its order, and no further LED", lightcrafter_planes)
board.check("load_modules")
check("a DLPC200 gets its source changed, but not with --as-is", dlpc200)
check("a DLPC4422 is readied, and what alters pixels is named", dlpc4422)
check("readying does not switch the light on", keeps_the_light_off)
check("a DLPC4422 that finds no signal is a failure", no_signal)
check("the kernel and the simulators saw nothing wrong", shut_down, board)
done_testing()
