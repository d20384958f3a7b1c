# SPDX-License-Identifier: MIT
"""The Python package under Ctrl-C, threads, callbacks, closing and fork()."""

import errno
import gc
import os
import signal
import socket
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import numpy
from binding import dlpc
from crafter import StandIn
from raises import expect_raises
from tap import SOAK, check, done_testing, expect_eq

FRAMES = numpy.random.default_rng(1).random((8, 684, 608)) < 0.5
HOUR = 3600


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.01)


@contextmanager
def during_exposure(action):
    def act():
        wait_for(lambda: simulator.lit)
        action()
    device.off()
    device.display(0)
    acting = pool.submit(act)
    yield
    acting.result()
    assert not simulator.lit


def interrupt():
    os.kill(os.getpid(), signal.SIGINT)


def releases_the_gil():
    # The stand-in answers from a thread of this very interpreter.
    with dlpc.open(StandIn(lambda *packet: None).address) as other:
        expect_eq(other["sequence/running"], 1)


def stops_a_load():
    told = []

    def progress(stage, done, total):
        told.append(done)
        if done == 2:
            interrupt()
    expect_raises(KeyboardInterrupt, "", device.load, FRAMES, progress=progress)
    expect_eq(told, [0, 1, 2])
    expect_eq(device.load(FRAMES).images, 8)


def stops_an_exposure():
    with during_exposure(interrupt):
        expect_raises(KeyboardInterrupt, "", device.expose, seconds=HOUR)
    expect_eq(device.load(FRAMES).images, 8)


def stops_a_check():
    endless = numpy.broadcast_to(numpy.float64(0.5), (10 ** 6, 684, 608))
    threading.Timer(0.5, interrupt).start()
    expect_raises(KeyboardInterrupt, "", dlpc.convert, endless)


def serves_another_handler():
    heard = []
    signal.signal(signal.SIGTERM, lambda *_: heard.append(device["light"]))
    try:
        with during_exposure(lambda: os.kill(os.getpid(), signal.SIGTERM)):
            expect_raises(dlpc.CancelledError, "", device.expose, seconds=HOUR)
    finally:
        signal.signal(signal.SIGTERM, signal.SIG_DFL)
    expect_eq(heard, [0])


def is_stopped_by(action):
    with during_exposure(action):
        expect_raises(dlpc.CancelledError, "", device.expose, seconds=HOUR)


def forgets_a_late_cancel():
    device.cancel()
    device.load(FRAMES, progress=lambda stage, done, total: done == total and device.cancel())
    expect_eq(device.load(FRAMES).images, 8)


def survives_callbacks():
    expect_raises(ZeroDivisionError, "", device.load, FRAMES, progress=lambda *_: 1 / 0)
    for misuse in device.close, device.step:
        failure = expect_raises(dlpc.Error, "inside the running call", device.load, FRAMES,
                                progress=lambda *_: misuse())
        expect_eq(failure.errno, errno.EDEADLK)
    data = bytearray(684 * 608)
    expect_raises(BufferError, "", device.load, memoryview(data).cast("B", (684, 608)),
                  progress=lambda *_: data.clear())
    device.load(FRAMES)
    device.display(0)
    expect_raises(dlpc.Error, "inside the running call", device.expose, seconds=0.02,
                  after=lambda exposure: device.close())


def takes_turns():
    def work(color):
        for value in range(1, 200 if SOAK else 30):
            device[f"led_{color}/current_raw"] = value
            expect_eq(device[f"led_{color}/current_raw"], value)
    device.on()
    list(pool.map(work, ("red", "green", "blue")))


def leaves_a_child_out():
    with device.lit():
        if not (child := os.fork()):
            try:
                expect_raises(dlpc.Error, "parent process", device.step)
                device.close()
                os._exit(0)
            finally:
                os._exit(1)
        expect_eq(os.waitpid(child, 0)[1], 0)
        expect_eq(device["light"], 1)


def closes_under_threads():
    device.close()
    for _ in range(100 if SOAK else 4):
        shared, started = dlpc.open(simulator.address), threading.Event()

        def use(action):
            while True:
                try:
                    action()
                except dlpc.CancelledError:
                    pass
                except dlpc.Error as failure:
                    return failure.errno
                started.set()
        users = [pool.submit(use, action)
                 for action in (shared.status, shared.settings, lambda: shared.load(FRAMES[:2]))]
        started.wait()
        shared.close()
        expect_eq([user.result() for user in users], [errno.EBADF] * 3)


def refuses_once_closed():
    device.close()
    for action in device.step, device.info, device.off, device.capture, lambda: device["rotate"]:
        expect_eq(expect_raises(dlpc.Error, "closed", action).errno, errno.EBADF)
    assert device.closed


def closes_when_dropped():
    gc.collect()
    files = set(os.listdir("/proc/self/fd"))
    dropped = dlpc.open(simulator.address)
    assert set(os.listdir("/proc/self/fd")) > files
    del dropped
    expect_eq(set(os.listdir("/proc/self/fd")), files)


def closes_inside_lit():
    with dlpc.open(simulator.address) as other, other.lit():
        other.show(FRAMES[0])
        assert simulator.lit
        other.close()
        assert not simulator.lit


def exits_in_a_call():
    subprocess.run([sys.executable, "-c", f"""if True:
        import dlpc, threading
        device, busy = dlpc.open("{simulator.address}"), threading.Event()
        frames = device.generate("gray")
        def work():
            while True:
                device.load(frames, progress=lambda *_: busy.set())
        threading.Thread(target=work, daemon=True).start()
        busy.wait()
    """], check=True)


def takes_its_simulator_along():
    script = ("import dlpc, os; simulator = dlpc.simulate(); "
              "print(simulator.address, flush=True); os.kill(os.getpid(), 9)")
    address = subprocess.run([sys.executable, "-c", script], stdout=subprocess.PIPE).stdout

    def gone():
        with socket.socket() as peer:
            return peer.connect_ex(("127.0.0.1", int(address.rsplit(b":")[-1])))
    wait_for(gone)


# A shell starts its background jobs with SIGINT ignored.
signal.signal(signal.SIGINT, signal.default_int_handler)
with (dlpc.simulate() as simulator, dlpc.open(simulator.address) as device,
      ThreadPoolExecutor(3) as pool):
    check("a call releases the GIL", releases_the_gil)
    check("Ctrl-C stops a load, and not the next", stops_a_load)
    check("Ctrl-C ends an exposure in the dark", stops_an_exposure)
    check("so does SIGTERM, whose handler may then use the device", serves_another_handler)
    check("Ctrl-C stops the check of a long sequence", stops_a_check)
    check("cancel() ends another thread's exposure", is_stopped_by, device.cancel)
    check("so does off()", is_stopped_by, device.off)
    check("a cancel that comes too late does not fail the next call", forgets_a_late_cancel)
    check("a callback can raise, but not close the device or free the pixels", survives_callbacks)
    check("threads take turns", takes_turns)
    check("a child of fork() can neither use the device nor darken it", leaves_a_child_out)
    check("closing while threads use it", closes_under_threads)
    check("a closed device refuses every call", refuses_once_closed)
    check("a dropped device is closed", closes_when_dropped)
    check("closing inside lit() is dark", closes_inside_lit)
    check("the interpreter can exit while a thread is in a call", exits_in_a_call)
check("a killed program leaves no simulator behind", takes_its_simulator_along)
done_testing()
