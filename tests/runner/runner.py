# SPDX-License-Identifier: MIT
"""The test runner and the TAP helpers fail what they must, on the host."""

import os
from pathlib import Path

from board import build
from board.machine import scratch
from harness import suites
from harness.programs import SANITIZED
from harness.runner import Job, Runner
from harness.targets import Host, Settings
from harness.verdict import KERNEL_REPORT, without_excused
from tap import check, done_testing, expect_eq, run

SETTINGS = Settings(seed=1, soak=False, coverage=None)
PASS = "echo ok 1; echo 1..1"
TAP = '. "$DLPC_TEST_TOP/tests/lib/tap.sh"\n'
FAULTY = r"""
#include <stdlib.h>
int main(int argc, char **argv)
{
    char *volatile p = malloc(1);
    volatile int shift = 40;
    if (argv[1][0] == 'o') return p[1];
    if (argv[1][0] == 'l') { p = 0; for (int i = 0; i < 9; i++) p = malloc(1); return 0; }
    return 1 << shift;
}
"""
C_SUITE = r"""
#include <errno.h>
#include <unistd.h>
#include "tap.h"
int main(void)
{
    tap_ok(1, "a"); tap_eq(1, 1, "b"); tap_str("x", "x", "c"); tap_has("xy", "y", "d");
    tap_errno(close(-1), EBADF, "e"); tap_skip("f", "why");
    tap_ok(0, "A"); tap_eq(1, 2, "B"); tap_str("xy", "x", "C"); tap_has("x", "y", "D");
    tap_errno(close(-1), EINVAL, "E"); tap_errno(getpid(), EBADF, "F");
    return tap_done();
}
"""
CHAIN = r"""
#include <stdlib.h>
#include "tap.h"
int main(int argc, char **argv)
{
    tap_ok(ALL(argc == 1, argv[0]), "a");
    tap_ok(ALL(argc == 1, argc == 2, (abort(), 1)), "B");
    return tap_done();
}
"""


def outcome(text, name="suite.sh", builder=lambda name: host):
    with scratch() as folder:
        path = Path(folder, name)
        path.write_text(text)
        job = Job("host", suites.read(path), frozenset(["host"]))
        return Runner(Path(folder), lambda line: None).run(builder, [job], 1)


def counts(text, *wanted, name="suite.sh"):
    verdict = outcome(text, name)
    expect_eq((verdict.passed, len(verdict.failures), verdict.skipped), wanted)


def fails(text, reason):
    failures = outcome(text).failures
    assert len(failures) == 1 and reason in failures[0], failures


def unbuilt():
    def builder(name):
        raise build.Failure("no compiler")
    expect_eq(len(outcome(PASS, builder=builder).failures), 1)


def spares_boots():
    runner = Runner(Path(), print)
    runner.jobs = [Job(name, suites.Suite(Path(f"{number}.sh"), name != "host", (), 1),
                       frozenset([name]))
                   for name, count in (("host", 1), ("stock", 3), ("debug", 2))
                   for number in range(count)]
    runner.targets = {"debug": host}
    expect_eq(runner.take("").target, "debug")
    expect_eq(runner.choose(""), None)
    runner.targets.update(stock=host, host=host)
    expect_eq([runner.take(last).target for last in ("", "", "stock", "host", "debug")],
              ["stock", "host", "stock", "debug", "stock"])


def leftovers():
    counts(f"sleep 600 & echo $! >{os.getcwd()}/pid; {PASS}", 1, 0, 0)
    status = Path("/proc", Path("pid").read_text().strip(), "status")
    run("sh", "-c", f"{TAP} gone() {{ ! grep -qs 'State:.[RS]' {status}; }}; wait_for 60 gone")


def bad_header(line):
    try:
        outcome(f"# {line}\n{PASS}")
    except build.Failure as failure:
        return line.split()[0] in str(failure)
    return False


def reported(cause, caller):
    lines = [cause, "CPU: 0 UID: 0 PID: 74", "Hardware name: virt", "Call trace:",
             " dump_stack+0x14/0x1c", " warn_alloc+0xe4/0x160", " vzalloc_noprof+0x90/0x9c",
             f" {caller}+0x1d0/0x60c", " hid_open_report+0x1/0x2"]
    return bool(KERNEL_REPORT.search(without_excused("".join(f"[1.5] {x}\n" for x in lines))))


def compiled(source, *flags):
    Path("program.c").write_text(source)
    run("gcc", *SANITIZED.cflags.split(), "program.c", *flags, "-o", "program")
    return Path("program").resolve()


host = Host([], SETTINGS)
check("a sound suite passes", counts, "echo 1..2; echo ok 1; echo 'ok 2 # SKIP'", 1, 0, 1)
check("a failed test", fails, "echo not ok 1 - it; echo '# because'; echo 1..1", "because")
check("no test", fails, "echo 1..0", "ran no test")
check("no plan", fails, "echo ok 1", "bad plan")
check("a wrong plan", fails, "echo 1..2; echo ok 1", "bad plan")
check("bailing out", fails, f"{PASS}; echo 'Bail out!'", "gave up")
check("an exit status", fails, f"{PASS}; exit 3", "status 3")
check("a hang", fails, f"# timeout: 1\n{PASS}; sleep 600", "hung")
check("a target that does not build", unbuilt)
check("a kernel gets a second board only when no other work is left", spares_boots)
check("what a suite leaves running is ended", leftovers)
check("an unknown kernel in the header", bad_header, "kernels: fast")
check("a time-out that is no number", bad_header, "timeout: long")
check("an unknown suite", lambda: "no suite is called" in run(
    "make", "-C", build.TOP, "test", "SUITE=none", status=2).stderr)

STARVED = "test: vmalloc error: size 110848, vm_struct allocation failed"
check("only the HID core's failed allocation is excused", expect_eq,
      [reported(STARVED, "hid_open_report"), reported(STARVED, "dlpc4422_hid_probe"),
       reported("scheduling while atomic", "hid_open_report")], [False, True, True])

faulty = compiled(FAULTY)
for fault in ("overrun", "leak", "shift"):
    check(f"a sanitizer's report that the suite hides: {fault}", fails,
          f"{faulty} {fault} >/dev/null 2>&1; {PASS}", "sanitizer report")

for command in ("false", "eval 'false; true'", "fail why", "expect_eq a b", "expect_match a b",
                "expect_status 1 true", "expect_error 1 b sh -c 'echo b; exit 1'",
                "expect_errno EINVAL cat none", "wait_for 1 false", "sh -c 'exit 77'"):
    check(f"tap.sh fails: {command}", counts, f"{TAP}check it {command}\ndone_testing", 0, 1, 0)
check("tap.sh passes and skips", counts, TAP + """
check a expect_errno ENOENT cat none
check b expect_error 2 '^b$' sh -c 'echo b >&2; exit 2'
check c skip why
done_testing""", 2, 0, 1)
check("tap.sh finds an early match in a long text, under pipefail", counts,
      f'#!/bin/bash\nset -o pipefail\n{TAP}a() {{ expect_match "$(seq 99999)" ^1$; }}\n'
      "check a a\ndone_testing", 1, 0, 0)
check("tap.py", lambda: counts("""from tap import *
check("a", expect_eq, 1, 1); check("A", expect_eq, 1, 2); check("B", lambda: False)
check("C", run, "false"); check("D", lambda: 0); check("E", list); check("b", lambda: [0])
done_testing()""", 2, 5, 0, name="suite.py"))
library = build.TOP / "tests/lib"
check("tap.c", counts, str(compiled(C_SUITE, f"-I{library}", library / "tap.c")), 5, 6, 1)
check("tap.c stops at the condition of a chain that is false, and names it", fails,
      str(compiled(CHAIN, f"-I{library}", library / "tap.c")), "false at program.c:7: argc == 2")
done_testing()
