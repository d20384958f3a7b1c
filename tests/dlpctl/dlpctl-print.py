# SPDX-License-Identifier: MIT
"""A slicer's job is printed with one command: over video on a DLPC4422, and stored on a DLPC200."""
# kernels: stock
# timeout: 900

import io
import json
import zipfile
from pathlib import Path

import numpy
from PIL import Image

from tap import check, done_testing, expect_eq
from video import boot, encode, shut_down

WITH_LINE, WITH_CURTAIN, DLPC200 = "dlpc4422-guide", "dlpc4422-engine", "dlpc200-packet"


def layer(number, height=1080, width=1920):
    pixels = numpy.zeros((height, width), numpy.uint8)
    pixels[100:300, 100 * number:100 * number + 250] = 255
    return pixels


def sl1(config, **size):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as job:
        job.writestr("config.ini", f"jobDir = cube\n{config}\n")
        for number in range(3):
            job.writestr(f"cube{number:05}.png", encode(layer(number, **size)))
    return file.getvalue()


FADING = "expTime = 0.2\nexpTimeFirst = 1\nnumFade = 3"
board = boot({"cube.sl1": sl1(FADING), "small.sl1": sl1(FADING, height=768, width=1024)})


def sim(label):
    return f"/sys/kernel/debug/dlpc-sim/{label}"


def lengths_ms(label):
    log = board.check(f"cat {sim(label)}/light_log")
    return [int(line.split()[1]) / 1e6 for line in log.splitlines()]


def await_light(label, value):
    board.check(f"wait_for 200 grep -qx 'light {value}' {sim(label)}/state")


def carries(pixels):
    board.screendump(Path("screen.ppm"))
    return numpy.array_equal(numpy.asarray(Image.open("screen.ppm")), numpy.dstack([pixels] * 3))


def prints(label, arguments):
    board.check(f"dlpctl -d {label} off")
    before = len(lengths_ms(label))
    reply = board.check(f"dlpctl -d {label} --json expose {arguments} 2>/run/said")
    assert "times from the job: 200ms a layer; the first 2 go to that from 1s" in \
        board.check("cat /run/said")
    expect_eq([item["time_us"] for item in json.loads(reply)["exposures"]],
              [1000000, 600000, 200000])
    lengths = lengths_ms(label)[before:]
    expect_eq(len(lengths), 3)
    # The benchmark measures the accuracy; this tells the times apart.
    assert numpy.allclose(lengths, [1000, 600, 200], rtol=0, atol=150), lengths
    await_light(label, 0)


def each_layer_is_up_when_lit():
    """The job is held in each exposure in turn, and only the light is waited for."""
    for number in range(2):
        first = f"--first {number} --first-time 1ms" if number else ""
        before = len(lengths_ms(WITH_LINE))
        board.check(f"dlpctl -d {WITH_LINE} --video Virtual-1 expose {first} --time 1000s "
                    "/data/cube.sl1 >/run/out 2>/run/said & echo $! >/run/pid")
        board.check(f"wait_for 200 awk 'END {{ exit NR < {before + number} }}' "
                    f"{sim(WITH_LINE)}/light_log")
        await_light(WITH_LINE, 1)
        assert carries(layer(number))
        board.check("kill -TERM $(cat /run/pid)")
        board.check(f"wait_for 60 grep -q 'interrupted; {number} of 3 images' /run/said")
        await_light(WITH_LINE, 0)
        board.check("wait_for 60 test ! -e /proc/$(cat /run/pid)/exe")
        assert carries(layer(0) * 0)


def stops_for_a_restart(label):
    board.check(f"dlpctl -d {label} off")
    said = board.check(f"! dlpctl -d {label} --video Virtual-1 expose --time 200ms --between "
                       f"'echo reset >{sim(label)}/event' /data/cube.sl1 2>&1")
    assert "restarted and lost its settings, so the job stops at image 2" in said, said
    assert "1 of 3 images were exposed" in said, said
    await_light(label, 0)


def changes_leds_and_levels():
    """Each row's settings are in effect when it is lit, and writing them gives no light."""
    before = len(lengths_ms(DLPC200))
    board.check("cd /run && printf '%s\\n' "
                "image,time_ms,led_red/next_enable,led_blue/next_enable,led_red/intensity "
                "/data/small.sl1/cube00000.png,50,0,1,10 /data/small.sl1/cube00001.png,1e6,1,0,25 "
                ">plan.csv")
    board.check(f"dlpctl -d {DLPC200} expose --plan /run/plan.csv --journal /run/journal "
                ">/run/out 2>/run/said & echo $! >/run/pid")
    board.check("wait_for 200 grep -qs '^begin.*row=2' /run/journal")
    await_light(DLPC200, 1)
    values = board.check(f"dlpctl -d {DLPC200} --json get led_red/enable led_blue/enable "
                         "led_red/intensity")
    expect_eq([float(value) for value in json.loads(values).values()], [1, 0, 25])
    board.check("kill -TERM $(cat /run/pid); wait_for 60 grep -q '^cut.*row=2' /run/journal")
    expect_eq(len(lengths_ms(DLPC200)) - before, 2)


def goes_on_after_the_lid_and_a_full_disk():
    expose = f"dlpctl -d {DLPC200} expose --time 20ms --journal /run/disk/journal /data/small.sl1"
    before = len(lengths_ms(DLPC200))
    board.check("mkdir /run/disk && mount -t tmpfs -o size=16k none /run/disk && "
                "{ cat /dev/zero >/run/disk/rest || :; }")
    assert "No space left" in board.check(f"! {expose} 2>&1")
    board.check(f"rm /run/disk/rest; ! {expose} --between 'dlpctl inhibit'")
    board.check(f"dlpctl -d {DLPC200} inhibit --clear; {expose} --resume")
    expect_eq(len(lengths_ms(DLPC200)) - before, 3)


board.check("modprobe virtio_gpu && load_modules")
check("a DLPC4422 with a line prints an .sl1", prints, WITH_LINE,
      "--video Virtual-1 /data/cube.sl1")
check("so does one with only its curtain", prints, WITH_CURTAIN, "--video Virtual-1 /data/cube.sl1")
check("the output carries the layer that is lit, and ends black", each_layer_is_up_when_lit)
check("a restart between two layers stops the job", stops_for_a_restart, WITH_LINE)
check("also with only the curtain", stops_for_a_restart, WITH_CURTAIN)
board.check(f"dlpctl -d {DLPC200} set led_blue/enable 1")
check("a DLPC200 prints one from its memory", prints, DLPC200, "/data/small.sl1")
check("a plan changes its LED and intensity in the dark", changes_leds_and_levels)
check("a full disk lights nothing, and a layer that the latch refused is resumed",
      goes_on_after_the_lid_and_a_full_disk)
check("the kernel and the simulators saw nothing wrong", shut_down, board)
done_testing()
