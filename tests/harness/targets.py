# SPDX-License-Identifier: MIT
"""The places where suites run: the host, and the board with one of its kernels."""

import os
import signal
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Protocol, TextIO

from board.build import TOP, Kernel, Toolchain
from board.machine import Board, Machine, Reply

from .programs import COMPAT32, SANITIZED, files_for_tests, programs, with_coverage
from .suites import Suite
from .verdict import KERNEL_REPORT, SANITIZER_REPORT, Verdict, kernel_messages, without_excused

SOAK_TIME_FACTOR = 20
# No program of ours exits with this, so a test cannot take a report for a refusal.
SANITIZER_STATUS = 99


@dataclass(frozen=True)
class Settings:
    seed: int
    soak: bool
    # Where the boards' counts go, when coverage is measured.
    coverage: Path | None

    def environment(self) -> dict[str, str]:
        return {"DLPC_TEST_SEED": str(self.seed), "DLPC_TEST_SOAK": str(int(self.soak))}

    def seconds(self, suite: Suite) -> int:
        return suite.seconds * (SOAK_TIME_FACTOR if self.soak else 1)

    def toolchain(self, plain: Toolchain) -> Toolchain:
        return with_coverage(plain) if self.coverage else plain


class Session(Protocol):
    """Runs suites one after another."""

    def run(self, suite: Suite, log: TextIO) -> Verdict: ...

    def finish(self, log: TextIO) -> Verdict:
        """Make the checks that are made once, after the last suite."""

    def close(self) -> None: ...


class Target(Protocol):
    """Making one builds what its suites need."""

    def open(self) -> Session: ...


class Host:
    def __init__(self, suites: list[Suite], settings: Settings) -> None:
        self.settings = settings
        toolchain = settings.toolchain(SANITIZED)
        self.tools = toolchain.tools()
        compiled = [suite.path for suite in suites if suite.compiled]
        self.programs = dict(zip(compiled, programs(toolchain, compiled)))

    def open(self) -> Session:
        return self

    def command(self, suite: Suite) -> list[str | Path]:
        if suite.compiled:
            return [self.programs[suite.path]]
        if suite.path.suffix == ".py":
            return [sys.executable, suite.path]
        return ["bash" if "bash" in suite.path.read_text().split("\n")[0] else "sh", suite.path]

    def environment(self, folder: Path) -> dict[str, str]:
        sanitizer = f"exitcode={SANITIZER_STATUS}:log_path={folder}/report"
        inherited = {name: value for name, value in os.environ.items() if name != "DLPC_DEVICE"}
        return {**inherited, **self.settings.environment(), "DLPC_TEST_KERNEL": "host",
                "DLPC_TEST_TOP": str(TOP), "DLPC_TEST_BUILD": str(self.tools),
                "PATH": f"{self.tools}:{folder}/bin:{os.environ['PATH']}",
                "LD_LIBRARY_PATH": str(self.tools),
                "PYTHONPATH": f"{TOP}/tests/lib:{TOP}/tests:{TOP}/tools",
                "TMPDIR": f"{folder}/work", "LC_ALL": "C.UTF-8",
                "ASAN_OPTIONS": f"{sanitizer}:handle_abort=1",
                "UBSAN_OPTIONS": f"{sanitizer}:print_stacktrace=1:abort_on_error=1"}

    def run(self, suite: Suite, log: TextIO) -> Verdict:
        verdict = Verdict()
        with tempfile.TemporaryDirectory(prefix="dlpc-") as name:
            folder = Path(name)
            (folder / "work").mkdir()
            (folder / "bin").mkdir()
            (folder / "bin/python3").symlink_to(sys.executable)
            # Under nohup or in a shell's background, suites would inherit ignored signals.
            process = subprocess.Popen(
                ["setpriv", "--pdeathsig", "KILL", "env", "--default-signal", *self.command(suite)],
                cwd=folder / "work", env=self.environment(folder), start_new_session=True,
                stdin=subprocess.DEVNULL, stdout=log, stderr=log)
            status = None
            try:
                status = process.wait(self.settings.seconds(suite))
            except subprocess.TimeoutExpired:
                verdict.fail(f"hung: not done after {self.settings.seconds(suite)} s")
            try:
                os.killpg(process.pid, signal.SIGKILL)
            except ProcessLookupError:
                pass
            process.wait()
            text = Path(log.name).read_text(errors="replace")
            reports = "".join(path.read_text(errors="replace") for path in folder.glob("report.*"))
        log.write(reports)
        verdict.read_tap(text, status)
        verdict.look_for(SANITIZER_REPORT, "sanitizer report", text + reports)
        return verdict

    def finish(self, log: TextIO) -> Verdict:
        return Verdict()

    def close(self) -> None:
        pass


class Boards:
    def __init__(self, kernel: Kernel, suites: list[Suite], settings: Settings,
                 more_modules: list[Path] = []) -> None:
        self.settings = settings
        self.commands: dict[Suite, str] = {}
        toolchain = settings.toolchain(kernel.arch.toolchain())
        files = files_for_tests(kernel.arch, toolchain.tools())
        files.add_source(TOP / "Documentation/ABI")
        files.add_source(TOP / "dt-bindings")
        files.add_source(TOP / "examples")
        for program in programs(toolchain, TOP.glob("examples/*.c")):
            files.add_program(f"dlpc/examples/{program.name}", program)
        files.add_program("bin/usb-cable",
                          *programs(toolchain, [TOP / "tests/harness/guest/usb-cable.c"]))

        native = [suite for suite in suites if suite.compiled and not suite.compat32]
        compat = [suite for suite in suites if suite.compat32]
        built = [*programs(toolchain, [suite.path for suite in native]),
                 *programs(COMPAT32, [suite.path for suite in compat], "BARE=1")]
        for suite, program in zip(native + compat, built):
            files.add_program(f"dlpc/suites/{suite.name}", program)
            self.commands[suite] = f"/dlpc/suites/{suite.name}"
        for suite in suites:
            if not suite.compiled:
                files.add_source(suite.path)
                self.commands[suite] = f"sh /dlpc/{suite.path.relative_to(TOP)}"

        if settings.coverage and kernel.debug:
            modules = kernel.modules("GCOV_PROFILE=y", variant="-coverage")
        else:
            modules = kernel.modules()
        files.add_modules(kernel, modules + kernel.vkms() + more_modules)
        self.machine = Machine(kernel, files)

    def open(self) -> Session:
        return BoardSession(self)


class BoardSession:
    """One boot. It must not go on after a failure: lockdep, for one, reports only once."""

    def __init__(self, boards: Boards) -> None:
        self.boards = boards
        self.settings = boards.settings
        self.kernel = boards.machine.kernel
        self.board = Board(boards.machine)
        self.alive = True

    def step(self, command: str, verdict: Verdict, log: TextIO, seconds: int = 300,
             live: bool = True) -> Reply:
        """Run a command, if the board still answers."""
        def show(line: str) -> None:
            print(line, end="", file=log, flush=True)

        if not self.alive:
            return Reply("", None)
        start = log.tell()
        reply = self.board.run(command, seconds, show if live else None)
        if reply.status is None:
            self.alive = False
            log.truncate(start)
            log.write(reply.text)
            if self.board.hung:
                verdict.fail(f"hung: not done after {seconds} s; the log shows each task's stack")
            else:
                report = KERNEL_REPORT.search(reply.text)
                verdict.fail("the board crashed", reply.text[report.start() if report else -500:])
        return reply

    def must(self, command: str, verdict: Verdict, log: TextIO, live: bool = True) -> str:
        reply = self.step(command, verdict, log, live=live)
        if reply.status:
            verdict.fail(f"{command} failed", reply.text)
        return reply.text

    def check_kernel_log(self, verdict: Verdict, log: TextIO) -> None:
        messages = kernel_messages(self.must("kernel_log", verdict, log, live=False))
        log.write(f"--- kernel log\n{messages}")
        verdict.look_for(KERNEL_REPORT, "kernel report", without_excused(messages))

    def run(self, suite: Suite, log: TextIO) -> Verdict:
        verdict = Verdict()
        self.must("load_modules", verdict, log)
        if not verdict.failures:
            environment = {**self.settings.environment(), "DLPC_TEST_KERNEL": self.kernel.kind,
                           "TMPDIR": "/tmp", "GCOV_PREFIX": "/run/coverage",
                           "GCOV_ERROR_FILE": "/dev/null"}
            words = " ".join(f"{name}={value}" for name, value in environment.items())
            reply = self.step(f"run_suite env {words} {self.boards.commands[suite]}", verdict, log,
                              self.settings.seconds(suite))
            verdict.read_tap(reply.text, reply.status)
            self.must("unload_modules", verdict, log)
        if breaches := self.must("breach_report", verdict, log):
            verdict.fail("protocol breach", breaches)
        self.check_kernel_log(verdict, log)
        return verdict

    def finish(self, log: TextIO) -> Verdict:
        verdict = Verdict()
        if self.kernel.debug:
            if leaks := self.must("leak_report", verdict, log):
                verdict.fail("memory leak", leaks)
            self.check_kernel_log(verdict, log)
            verdict.passed = int(not verdict.failures)
        if self.settings.coverage and self.alive:
            self.board.check("gather_coverage")
            self.board.download("/run/coverage", Path(tempfile.mkdtemp(dir=self.settings.coverage)))
        return verdict

    def close(self) -> None:
        self.board.close()
