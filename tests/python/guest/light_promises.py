# SPDX-License-Identifier: MIT
"""What the Python package promises of the light, to be checked on each controller."""

import errno
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import dlpc
from raises import expect_raises
from tap import check, expect_eq

HOUR = 3600


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.01)


class Promises:
    """is_lit() asks the simulator. frames are two images, or None where none can be stored."""

    def __init__(self, device, is_lit, frames):
        self.device, self.is_lit, self.frames = device, is_lit, frames

    def goes_dark(self):
        wait_for(lambda: not self.is_lit())

    def keeps_the_outer_deadline(self, inner_timeout):
        with self.device.lit(timeout=2) as outer, self.device.guard(inner_timeout):
            self.goes_dark()
            expect_raises(TimeoutError, "not renewed", outer.renew)

    def keeps_the_inner_deadline(self):
        with self.device.guard(HOUR), self.device.lit(timeout=1):
            self.goes_dark()

    def renews_no_other(self):
        with self.device.lit(timeout=2), self.device.guard(HOUR) as inner:
            def is_refused():
                try:
                    inner.renew()
                except TimeoutError:
                    return True
                return False
            wait_for(is_refused)
            assert not self.is_lit()

    def outlives_an_inner_block(self):
        with self.device.guard(2):
            with self.device.guard(HOUR):
                pass
            self.device.on()
            self.goes_dark()

    def holds_against_a_thread(self):
        entered, leave = threading.Event(), threading.Event()

        def hold():
            with self.device.guard():
                entered.set()
                leave.wait()
        with ThreadPoolExecutor(1) as pool, self.device.lit(timeout=2):
            holder = pool.submit(hold)
            try:
                entered.wait()
                self.goes_dark()
            finally:
                leave.set()
            holder.result()

    def refuses_a_long_timeout(self):
        for seconds in 25 * HOUR, 1e13, 1e30:
            expect_raises(ValueError, "", self.device.guard(seconds).__enter__)
        with self.device.lit():
            assert self.is_lit()

    def voids_queued_calls(self):
        with ThreadPoolExecutor(3) as pool:
            calls = [pool.submit(self.device.expose, seconds=HOUR) for _ in range(3)]
            wait_for(lambda: self.is_lit() and all(call.running() for call in calls))
            time.sleep(1)
            self.device.off()
            for call in calls:
                expect_eq(call.exception(60).errno, errno.ECANCELED)
        assert not self.is_lit()

    def voids_a_call_that_reads(self):
        reading, go_on = threading.Event(), threading.Event()

        def slowly():
            reading.set()
            go_on.wait()
            yield from self.frames
        with ThreadPoolExecutor(1) as pool:
            call = pool.submit(self.device.expose, slowly(), seconds=0.05)
            reading.wait()
            self.device.off()
            go_on.set()
            failure = call.exception(60)
        expect_eq((failure.errno, failure.result), (errno.ECANCELED, []))
        expect_eq(len(self.device.expose(self.frames, seconds=0.05)), 2)

    def ends_dark_after_a_callback(self):
        def light_and_fail(_):
            self.device.on()
            raise LookupError("mine")
        expect_raises(LookupError, "mine", self.device.expose, self.frames, seconds=0.2,
                      after=light_and_fail)
        assert not self.is_lit()
        self.device.expose(self.frames, seconds=0.2, after=lambda _: self.device.on())
        assert not self.is_lit()

    def is_stopped_by_the_latch(self):
        failure = expect_raises(dlpc.Error, "inhibited", self.device.expose, self.frames,
                                seconds=0.05, after=lambda _: self.device.inhibit())
        self.device.inhibit(clear=True)
        expect_eq(len(failure.result), 1)

    def check(self, where):
        def case(name, *test):
            check(f"{where}: {name}", *test)

        case("an inner block keeps the outer deadline", self.keeps_the_outer_deadline, None)
        case("also one with a later deadline", self.keeps_the_outer_deadline, HOUR)
        case("an inner block's earlier deadline holds", self.keeps_the_inner_deadline)
        case("renewing one lease renews no other", self.renews_no_other)
        case("a deadline outlives an inner block", self.outlives_an_inner_block)
        case("and holds against another thread's lease", self.holds_against_a_thread)
        case("a time-out of more than a day is refused", self.refuses_a_long_timeout)
        case("off() voids the exposures that threads have queued", self.voids_queued_calls)
        case("a job ends dark, whatever its callback lit", self.ends_dark_after_a_callback)
        if self.frames is not None:
            case("off() voids a job that still reads its images", self.voids_a_call_that_reads)
            case("inhibit() between two layers stops a job", self.is_stopped_by_the_latch)
