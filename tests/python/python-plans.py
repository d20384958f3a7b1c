# SPDX-License-Identifier: MIT
"""Plans in Python: rows, generators, the journal, pauses and Ctrl-C."""

import itertools
import math
import os
import re
import signal
import threading
import tracemalloc
from pathlib import Path

import numpy
from binding import dlpc
from crafter import wait_for
from plans import bar, write_sl1
from raises import expect_raises
from tap import check, done_testing, expect_eq, run

FRAMES = numpy.array([numpy.asarray(bar(number)) for number in range(1, 5)])
CURRENT = "led_green/current_raw"
write_sl1("part.sl1")


def width():
    return int((simulator.mirrors()[0] > 0).sum()) // 4


def changes_a_job():
    rows = dlpc.plan("part.sl1", rest_after=0.001)
    expect_eq(rows[1], dlpc.Row("part.sl1/part00001.png", 0.06, 2, 0, 0.001))
    rows[0].settings[CURRENT] = 90
    rows.insert(1, dlpc.Row(FRAMES[3], 0.02, layer=1, settings={CURRENT: 40}))
    rows.append(dlpc.Row(bar(7), 0.025))
    seen, moves = [], []
    done = device.expose(plan=rows, after=lambda _: seen.append((width(), device[CURRENT])),
                         between=moves.append)
    expect_eq(seen, [(1, 90), (4, 40), (2, 40), (3, 40), (4, 40), (7, 40)])
    expect_eq([(each.layer, each.seconds) for each in done],
              [(1, 0.09), (1, 0.02), (2, 0.06), (3, 0.03), (4, 0.03), (5, 0.025)])
    expect_eq(moves, [1, 2, 3, 4])
    assert done[0].seconds_left > 0.165 and done[-1].seconds_left == 0
    expect_eq(len(done[0]), 4)


def drawn(count):
    frame = numpy.empty_like(FRAMES[0])
    for number in range(count):
        frame[:] = FRAMES[number % 4]
        yield frame


def plans_arrays():
    rows = dlpc.plan([FRAMES[:2], "part.sl1", drawn(2)], seconds=1, first_seconds=2)
    expect_eq([row.seconds for row in rows], [2] + [1] * 7)
    expect_eq(rows[2].image, "part.sl1/part00000.png")
    assert numpy.array_equal([rows[index].image for index in (0, 1, 6, 7)], FRAMES[[0, 1, 0, 1]])


def shares_files_with_dlpctl():
    rows = dlpc.plan("part.sl1")
    dlpc.save_plan(rows, "plan.csv")
    expect_eq(Path("plan.csv").read_text(), run("dlpctl", "expose", "--dry-run", "part.sl1").stdout)
    rows[2].settings[CURRENT] = "70"
    dlpc.save_plan(rows, "plan.csv")
    expect_eq(dlpc.read_plan("plan.csv"), rows)
    expect_eq([each.number for each in device.expose(plan=Path("plan.csv"), start=4)], [3])
    expect_eq(device[CURRENT], 70)
    expect_raises(ValueError, "row 1", dlpc.save_plan, [dlpc.Row(FRAMES[0], 1)], "plan.csv")


def names_the_row():
    for wrong in (dlpc.Row(FRAMES, 1), dlpc.Row(FRAMES[0], -1), dlpc.Row(FRAMES[0, :9], 1),
                  dlpc.Row(None, 1), dlpc.Row("none.png", 1), dlpc.Row(FRAMES[0], 1, layer=0),
                  dlpc.Row(FRAMES[0], 1, rest_after=math.nan), dlpc.Row(FRAMES[0], 1e-6),
                  dlpc.Row(FRAMES[0], 1, settings={"light": True}),
                  dlpc.Row(FRAMES[0], 1, settings={CURRENT: 5000})):
        failure = expect_raises(dlpc.Error, "row 2: ", device.expose,
                                plan=[dlpc.Row(FRAMES[0], 1), wrong])
        expect_eq(failure.result, [])
    expect_raises(TypeError, "plan=", device.expose, [dlpc.Row(FRAMES[0], 1)])
    expect_raises(ValueError, "its own", device.expose, plan=[], seconds=1)


def resumes():
    moves = []
    expect_raises(ZeroDivisionError, "", device.expose, FRAMES, seconds=0.02, journal="journal",
                  between=lambda layer: 1 / (layer - 2))
    expect_raises(FileExistsError, "resume=True", device.expose, FRAMES, seconds=0.02,
                  journal="journal")
    expect_raises(dlpc.Error, "another job", device.expose, FRAMES[::-1], seconds=0.02,
                  journal="journal", resume=True)
    done = device.expose(FRAMES, seconds=0.02, journal="journal", resume=True, between=moves.append)
    expect_eq(([each.layer for each in done], moves), ([3, 4], [2, 3]))


def resident_files():
    return int(re.search(r"RssFile:\s*(\d+)", Path("/proc/self/status").read_text())[1]) * 1024


def spools_a_generator():
    seen, resident, count = [], [], 300
    tracemalloc.start()
    before = resident_files()
    done = device.expose(drawn(count), seconds=0.02, start=count - 3,
                         after=lambda _: seen.append(width()),
                         progress=lambda *_: resident.append(resident_files()))
    held = tracemalloc.get_traced_memory()[1] + max(resident) - before
    tracemalloc.stop()
    expect_eq((seen, done[0].total), ([1, 2, 3, 4], count))
    assert held < count * FRAMES[0].nbytes / 3, held


def is_voided_while_reading():
    def endless():
        for number in itertools.count():
            if number == 2:
                other = threading.Thread(target=device.off)
                other.start()
                other.join()
            assert number < 10
            yield FRAMES[0]
    for keywords in ({"images": endless(), "seconds": 1},
                     {"plan": (dlpc.Row(frame, 1) for frame in endless())}):
        failure = expect_raises(dlpc.CancelledError, "put out", device.expose, **keywords)
        expect_eq(failure.result, [])


def tells_how_far_at_ctrl_c():
    def interrupt_the_next(layer):
        threading.Thread(target=lambda: (wait_for(lambda: simulator.lit),
                                         os.kill(os.getpid(), signal.SIGINT))).start()
    stop = expect_raises(KeyboardInterrupt, "2 of 4 images were exposed, and the next for",
                         device.expose, FRAMES, seconds=3600, first_seconds=0.02, first_count=2,
                         start=2, between=interrupt_the_next)
    expect_eq([(each.layer, math.isnan(each.seconds)) for each in stop.result],
              [(2, False), (3, True)])
    assert not simulator.lit


def pauses():
    """The signal's handler can run only because a pause reports progress."""
    told = []

    def progress(stage, done, total):
        told.append((stage, done))
        if told.count(("expose", 1)) == 3:
            signal.setitimer(signal.ITIMER_REAL, 0.01)
    signal.signal(signal.SIGALRM, lambda *_: device.unpause())
    done = device.expose(FRAMES[:2], seconds=0.02, after=lambda _: device.pause(),
                         progress=progress)
    expect_eq(told[:4], [("check", 0), ("check", 1), ("check", 2), ("expose", 0)])
    assert len(done) == 2 and told.count(("expose", 1)) >= 3, told
    # The pause that was asked for after the last layer is not the next job's.
    expect_eq(len(device.expose(FRAMES[0], seconds=0.02)), 1)


with dlpc.simulate() as simulator, dlpc.open(simulator.address) as device:
    check("a job's rows can be changed and run, with arrays among them", changes_a_job)
    check("a plan of arrays has each frame as a row's image", plans_arrays)
    check("plan files are those of dlpctl", shares_files_with_dlpctl)
    check("a wrong row is named before any is lit", names_the_row)
    check("a journal lets a job of arrays go on", resumes)
    check("a generator is not held whole", spools_a_generator)
    check("off() voids a call that is reading its generator", is_voided_while_reading)
    check("KeyboardInterrupt tells how far the job got", tells_how_far_at_ctrl_c)
    check("pause() holds the job until unpause()", pauses)
done_testing()
