# SPDX-License-Identifier: MIT
"""What guard and --between have started ends with them, and the light goes out last."""

import os
import resource
import signal
from pathlib import Path

from crafter import SIZE, Simulator, wait_for
from PIL import Image
from tap import Skip, check, done_testing, expect_eq, run

# It lights again and again, and notes its process in the file that it is given.
Path("lamp").write_text('echo $$ >"$1"; while :; do dlpctl on; sleep 0.05; done\n')
Path("deaf-lamp").write_text('trap "" TERM; . ./lamp\n')
for name in "a.png", "b.png":
    Image.new("1", SIZE, 1).save(name)


def is_lit():
    return sim.state("lit") == "1"


def is_gone(note):
    return not Path("/proc", Path(note).read_text().strip()).exists()


def start_lit(*arguments):
    sim("off")
    job = sim.start(*arguments)
    wait_for(is_lit)
    return job


def ends(job, status, *words):
    said = job.communicate()[1]
    assert job.returncode == status and all(word in said for word in words), (job.returncode, said)
    assert not is_lit()


def times_out(script):
    job = start_lit("guard", "--timeout", "3s", "--", "sh", "-c", script)
    ends(job, 1, "ran for more than 3s", "the light is out")
    assert is_gone("pid")


def ends_what_is_left():
    script = "rm -f pid; sh lamp pid & until [ -s pid ]; do sleep 0.05; done; dlpctl on; exit 7"
    ends(sim.start("guard", "--", "sh", "-c", script), 7, "left processes behind")
    assert is_gone("pid")


def is_killed(kill):
    job = start_lit("guard", "--", "sh", "-c", "setsid sh lamp pid & wait")
    kill(job.pid, signal.SIGKILL)
    # The pipes close once the last process has gone, which is the one that puts the light out.
    ends(job, -signal.SIGKILL)
    assert is_gone("pid")


def times_out_while_stopped():
    job = start_lit("guard", "--timeout", "3s", "--", "sh", "-c", "sh lamp pid & wait")
    job.send_signal(signal.SIGSTOP)
    wait_for(lambda: is_gone("pid"))
    wait_for(lambda: not is_lit())
    job.send_signal(signal.SIGCONT)
    ends(job, 1, "ran for more than 3s")


def passes_a_signal_on():
    job = start_lit("guard", "--", "sh", "-c", "sh lamp pid & wait")
    job.terminate()
    ends(job, 128 + signal.SIGTERM)
    assert is_gone("pid")


def crash():
    """Returns what the kernel says of the crashed command at the moment of the dark."""
    job = start_lit("guard", "--", "/usr/bin/python3", "crash.py")
    Path("go").write_text("x")
    wait_for(lambda: not is_lit())
    try:
        status = Path("/proc", Path("pid").read_text(), "status").read_text()
    except (FileNotFoundError, ProcessLookupError):
        status = ""
    ends(job, 128 + signal.SIGABRT)
    for core in Path().glob("core*"):
        core.unlink()
    return status


def is_dark_during_a_dump():
    pattern = Path("/proc/sys/kernel/core_pattern").read_text()
    if pattern[0] in "|/" or resource.getrlimit(resource.RLIMIT_CORE)[1] != resource.RLIM_INFINITY:
        raise Skip("a core cannot be dumped into this folder")
    Path("crash.py").write_text("""if True:
        import os, resource, subprocess
        resource.setrlimit(resource.RLIMIT_CORE, (resource.RLIM_INFINITY,) * 2)
        memory = b"x" * (1 << 30)
        open("pid", "w").write(str(os.getpid()))
        subprocess.run(["dlpctl", "on"])
        os.read(os.open("go", os.O_RDONLY), 1)
        os.abort()
    """)
    os.mkfifo("go")
    # A busy host can miss one dump.
    assert any("CoreDumping:\t1" in crash() for _ in range(5))


def between(command):
    return "expose", "--time", "20ms", "--between", command, "a.png", "b.png"


def fails_lit():
    sim("off")
    ends(sim.start(*between("dlpctl on; exit 3")), 1, "failed with status 3; 1 of 2")


def fails_and_leaves_a_child():
    script = "rm -f pid; sh lamp pid & until [ -s pid ]; do sleep 0.05; done; exit 3"
    ends(sim.start(*between(script)), 1, "failed with status 3")
    assert is_gone("pid")


def hangs(number, status, *words):
    Path("pid").unlink(missing_ok=True)
    job = sim.start(*between("sh deaf-lamp pid & wait"))
    wait_for(lambda: Path("pid").exists() and is_lit())
    job.send_signal(number)
    ends(job, status, *words)
    assert is_gone("pid")


def lets_a_lift_finish():
    job = sim.start(*between("touch lifting; sleep 1; touch lifted"))
    wait_for(Path("lifting").exists)
    job.terminate()
    ends(job, 1, "1 of 2 images were exposed")
    assert Path("lifted").exists()


def keeps_the_status():
    expect_eq(run("dlpctl", "-d", sim.address, "guard", "--", "sh", "-c", "echo hello; exit 5",
                  status=5).stdout, "hello\n")


with Simulator() as sim:
    sim("show", "a.png")
    check("guard hands on its command's output and status", keeps_the_status)
    check("its time-out ends a script's child", times_out, "sh lamp pid; echo never")
    check("and one that has left the session and its parent", times_out,
          "(setsid sh lamp pid &); sleep 1000")
    check("and one that ignores SIGTERM", times_out, "sh deaf-lamp pid & wait")
    check("also while dlpctl is stopped", times_out_while_stopped)
    check("what a command leaves running is ended", ends_what_is_left)
    check("a signal reaches all that the command started", passes_a_signal_on)
    check("they end when dlpctl is killed", is_killed, os.kill)
    check("and when its whole group is", is_killed, os.killpg)
    check("it is dark while the command dumps core", is_dark_during_a_dump)
    check("a job ends dark after a --between that lit it and failed", fails_lit)
    check("the children of one that failed are ended", fails_and_leaves_a_child)
    check("a hung one is ended after a signal", hangs, signal.SIGTERM, 1, "did not end within 5 s")
    check("and when dlpctl is killed", hangs, signal.SIGKILL, -signal.SIGKILL)
    check("a lift that is under way may finish", lets_a_lift_finish)
done_testing()
