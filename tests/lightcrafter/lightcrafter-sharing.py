# SPDX-License-Identifier: MIT
"""Programs, users and a host in poor shape around one LightCrafter: off works among them all."""

import contextlib
import os
import signal
import socket
import struct
import subprocess
from pathlib import Path

from crafter import SIZE, WRITE, Simulator, packet, wait_for
from pictures import noise
from tap import check, done_testing, expect_eq, run

noise(SIZE, 1).convert("1").save("layer.pbm")
noise(SIZE, mode="RGB").save("color.bmp")
# An off that waited for a time-out would pass the bound below, however slow the host is.
os.environ["DLPC_LIGHTCRAFTER_TIMEOUT_MS"] = "60000"
BOUND = 10
NOBODY = 65534
HELLO, ADMIT, OFF, ALLOW, PACKET, CURRENT, ON = 0, 1, 3, 5, 15, 18, 19


def currents():
    return [data for code, _, data in sim.writes() if code == "0104"]


def goes_off(*wrapper):
    assert sim.is_lit()
    done = subprocess.run([*wrapper, "dlpctl", "-d", sim.address, "off"], timeout=BOUND,
                          capture_output=True)
    expect_eq((done.returncode, done.stderr, sim.is_dark()), (0, b"", True))


def alone():
    wait_for(lambda: not sim.keeper())


@contextlib.contextmanager
def running(*arguments):
    job = sim.start(*arguments)
    try:
        yield job
    finally:
        with contextlib.suppress(ProcessLookupError):
            os.killpg(job.pid, signal.SIGKILL)
        job.communicate()


@contextlib.contextmanager
def kept():
    """Have a keeper that stays. That of the last command may still be on its way out."""
    alone()
    with running("watch", "model"):
        wait_for(sim.keeper)
        yield


def ends_exposure(prepare, *wrapper):
    sim("off")
    with running("expose", "--time", "3600s") as job:
        wait_for(sim.is_lit)
        prepare()
        goes_off(*wrapper)
        expect_eq(job.wait(), 1)
    sim("on")


def stopped_watch():
    sim.log.read()
    with running("watch", "light") as job:
        wait_for(sim.log.read)
        job.send_signal(signal.SIGSTOP)
        goes_off()
        sim("on")


def stopped_keeper():
    with kept():
        os.kill(sim.keeper(), signal.SIGSTOP)
        goes_off()
        sim("on")


@contextlib.contextmanager
def forked(work):
    """Run a function in a process of its own, which then waits to be killed."""
    reader, writer = os.pipe()
    child = os.fork()
    if not child:
        try:
            os.setpgid(0, 0)
            work()
            os.write(writer, b"y")
            signal.pause()
        finally:
            os._exit(1)
    os.close(writer)
    try:
        expect_eq(os.read(reader, 1), b"y")
        yield
    finally:
        os.close(reader)
        os.killpg(child, signal.SIGKILL)
        os.waitpid(child, 0)


def request(link, kind, payload=b"", current=0, files=()):
    """Send a request to the keeper. Returns its errno, or None if it hangs up."""
    socket.send_fds(link, [struct.pack("=4I2q2H12x", 1, kind, 5000, 1, 0, 0, 0, current) + payload],
                    files)
    report = link.recv(70000)
    return -struct.unpack_from("=i", report)[0] if report else None


def contact():
    link = socket.socket(socket.AF_UNIX, socket.SOCK_SEQPACKET)
    link.connect(sim.keeper_name)
    return link


def half_a_command():
    with kept():
        with contact() as link:
            expect_eq(request(link, PACKET, packet(WRITE, 0x0105, b"BM", 1)), 0)
            goes_off()
            expect_eq(request(link, PACKET, packet(WRITE, 0x0105, b"xx", 3)), 85)  # ERESTART
            sim("on")


def file_size_limit():
    sim("set", "led_red/current_raw", 21)
    alone()
    goes_off("prlimit", "--fsize=0")
    sim("on")
    expect_eq(currents()[-1][:4], "1500")
    alone()


def unusable_record(make):
    sim.forget()
    Path("mine").write_text("kept")
    make()
    goes_off()
    sim("on")
    expect_eq((currents()[-1][:4], Path("mine").read_text()), ("1500", "kept"))
    alone()
    sim.forget()


def damaged_record():
    sim("off")
    alone()
    whole = sim.record.read_bytes()
    damaged = [whole[:at] + bytes([whole[at] ^ 1]) + whole[at + 1:] for at in range(4, 12)]
    for contents in [b"\3" * len(whole), whole[:-1], *damaged]:
        sim.record.write_bytes(contents)
        sim.refuses("on", "no LED has a current")
        alone()
    sim.record.write_bytes(whole)
    sim("on")


def forced_current():
    sim("set", "--force", "led_red/current_raw", 900)
    sim("off")
    sim("on")
    expect_eq(currents()[-1][:4], "8403")
    sim("off")
    run("env", "TMPDIR=/", "dlpctl", "-d", sim.address, "set", "led_red/current_raw", 20)
    sim("on")
    expect_eq(currents()[-1][:4], "1400")


def forced_in_file():
    sim("set", "--force", "led_red/current_raw", 900)
    sim("off")
    os.kill(sim.keeper(), signal.SIGKILL)
    sim.refuses("on", "no LED has a current")
    sim("set", "led_red/current_raw", 20)
    sim("on")


def bad_requests():
    with kept():
        keeper = sim.keeper()
        sim.writes()
        for kind, payload, current, result in [
                (99, b"", 0, None), (CURRENT, b"", 1024, None), (PACKET, b"\2\1", 0, 22),
                (PACKET, packet(WRITE, 0x0104, bytes(6)), 0, 22), (PACKET, bytes(70000), 0, None)]:
            with contact() as link:
                expect_eq(request(link, kind, payload, current), result)
        expect_eq((sim.writes(), sim.keeper()), ([], keeper))


def become_nobody():
    os.setgroups([])
    os.setgid(NOBODY)
    os.setuid(NOBODY)


def must_reach_it():
    """Another user gets nothing but dark until it shows a connection of its own."""
    def stranger():
        become_nobody()
        with contact() as link, socket.create_server(("127.0.0.1", 0)) as other:
            expect_eq([request(link, kind) for kind in (OFF, ON, ALLOW)], [0, 13, 13])
            with socket.create_connection(other.getsockname()) as wrong:
                request(link, ADMIT, files=[wrong.fileno()])
            expect_eq(request(link, ON), 13)
            with sim.connect() as right:
                request(link, ADMIT, files=[right.fileno()])
            expect_eq(request(link, ON), 0)

    with kept():
        with forked(stranger):
            assert sim.is_lit()


def as_nobody():
    """The capability lets it run the tools from a checkout that only root may enter."""
    return ["setpriv", f"--reuid={NOBODY}", f"--regid={NOBODY}", "--clear-groups",
            "--inh-caps=+dac_read_search", "--ambient-caps=+dac_read_search",
            "env", "ASAN_OPTIONS=detect_leaks=0"]


def two_users():
    for held in contextlib.nullcontext(), running("watch", "model"):
        with held as job:
            wait_for(lambda: bool(sim.keeper()) == bool(job))
            sim("set", "led_red/current_raw", 30)
            sim("off")
            run(*as_nobody(), "dlpctl", "-d", sim.address, "set", "led_red/current_raw", 22)
            sim("on")
            expect_eq(currents()[-1][:4], "1600")
    alone()
    run(*as_nobody(), "dlpctl", "-d", sim.address, "inhibit")
    sim.refuses("on", "inhibited")
    sim("inhibit", "--clear")
    sim("on")


with Simulator() as sim:
    Path("other").mkdir()
    check("off ends the exposure of a program with another $TMPDIR", ends_exposure, lambda: None,
          "env", f"TMPDIR={Path.cwd()}/other")
    check("and one whose record has been cleaned away", ends_exposure, sim.forget)
    check("a watch that is stopped is not in its way", stopped_watch)
    check("nor a keeper that is stopped", stopped_keeper)
    check("nor a program that falls silent in the middle of a command", half_a_command)
    check("under ulimit -f 0 it works, and keeps the currents", file_size_limit)
    for name, make in ("a link", lambda: sim.record.symlink_to(Path("mine").resolve())), (
            "a pipe", lambda: os.mkfifo(sim.record)):
        check(f"so it does if the record is {name}", unusable_record, make)
    check("a damaged record gives no current", damaged_record)
    check("a forced current comes back, until anybody sets another", forced_current)
    check("but not from the file, which any user may write", forced_in_file)
    check("the keeper refuses requests that make no sense", bad_requests)
    if os.geteuid() == 0:
        check("off ends another user's exposure", ends_exposure, lambda: None, *as_nobody())
        check("users share the currents and the latch", two_users)
        check("the keeper lends no user its way to the module", must_reach_it)


def overtakes_image():
    """The image takes 5 s, and is sent again from its start."""
    with running("watch", "model"), running("show", "color.bmp") as job:
        wait_for(lambda: " 0101 " in sim.log.read())
        goes_off()
        assert "0105" not in [write[0] for write in sim.writes()]
        expect_eq((job.wait(), sim.writes()[-1][0], sim.state("breaches")), (0, "0105", "0"))


with Simulator("--rate=2000000") as sim:
    check("off cuts a long image short, which then arrives whole", overtakes_image)
done_testing()
