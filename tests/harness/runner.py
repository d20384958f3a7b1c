# SPDX-License-Identifier: MIT
"""Running suites side by side, each as soon as its target is built."""

import threading
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import TextIO

from board.build import TOP, Failure

from .suites import Suite
from .targets import Session, Target
from .verdict import Verdict


@dataclass(frozen=True)
class Job:
    target: str
    suite: Suite
    # The targets that must be built first.
    needs: frozenset[str]


def urgency(target: str) -> int:
    """The debug kernel's suites take longest, and any worker can do the host's at the end."""
    return {"debug": 2, "host": 0}.get(target, 1)


class Runner:
    def __init__(self, logs: Path, report: Callable[[str], None]) -> None:
        self.logs = logs
        self.report = report
        # Protects the members below, and keeps reports whole.
        self.changed = threading.Condition()
        self.jobs: list[Job] = []
        # None stands for a target that could not be built.
        self.targets: dict[str, Target | None] = {}
        # The targets that a worker has taken a job of.
        self.begun: set[str] = set()
        self.verdicts: dict[tuple[str, str], Verdict] = {}

    def run(self, builder: Callable[[str], Target], jobs: list[Job], workers: int) -> Verdict:
        """Return the sum of all verdicts."""
        # The long suites go first, so that the workers finish together.
        self.jobs = sorted(jobs, key=lambda job: -job.suite.seconds)
        threads = [threading.Thread(target=self.work, args=[number], daemon=True)
                   for number in range(min(workers, len(jobs)))]
        for thread in threads:
            thread.start()
        for name in sorted({name for job in jobs for name in job.needs}, key=urgency, reverse=True):
            self.build(name, builder)
        for thread in threads:
            thread.join()

        verdicts = self.verdicts.values()
        total = Verdict(sum(one.passed for one in verdicts), sum(one.skipped for one in verdicts),
                        [failure for one in verdicts for failure in one.failures])
        if lost := [job for job in jobs if (job.target, job.suite.name) not in self.verdicts]:
            self.report(f"FAIL  {len(lost)} suites did not run")
            total.failures += [job.suite.name for job in lost]
        return total

    def build(self, name: str, builder: Callable[[str], Target]) -> None:
        target = None
        try:
            target = builder(name)
        except Failure as failure:
            self.report(f"FAIL  {name}: {failure}")
        with self.changed:
            self.targets[name] = target
            self.changed.notify_all()

    def choose(self, current: str) -> Job | None:
        """Return the best job for a worker whose last target is current, or None to wait."""
        ready = [job for job in self.jobs if job.needs <= self.targets.keys()]
        same_board = [job for job in ready if job.suite.on_board and job.target == current]
        own_place = [job for job in ready if not job.suite.on_board or job.target not in self.begun]
        # A boot is dear, so a kernel gets a second board only when no other work is to come.
        second_board = ready if len(ready) == len(self.jobs) else []
        best = same_board or own_place or second_board
        return max(best, key=lambda job: urgency(job.target)) if best else None

    def take(self, current: str) -> Job | None:
        """Wait for a job that can run, and take it."""
        with self.changed:
            while self.jobs:
                if not (job := self.choose(current)):
                    self.changed.wait()
                    continue
                self.jobs.remove(job)
                self.begun.add(job.target)
                self.changed.notify_all()
                if all(self.targets[name] for name in job.needs):
                    return job
        return None

    def work(self, number: int) -> None:
        job = self.take("")
        boots = 0
        while job:
            boots += 1
            job = self.run_session(job, f"leaks-{number}.{boots}")

    def run_session(self, first: Job, last_check: str) -> Job | None:
        """Run jobs of one target until one fails or none is left, and return the next job."""
        name = first.target
        target = self.targets[name]
        assert target
        try:
            session: Session = target.open()
        except Failure as failure:
            self.report(f"FAIL  {name}: {failure}")
            return self.take("")

        job: Job | None = first
        ran = []
        try:
            while job and job.target == name:
                suite = job.suite
                verdict = self.record(name, suite.name, lambda log: session.run(suite, log))
                ran.append(suite.name)
                job = self.take(name)
                if verdict.failures:
                    break
            self.record(name, last_check, session.finish, f"after {' '.join(ran)}")
        finally:
            session.close()
        return job

    def record(self, target: str, name: str, action: Callable[[TextIO], Verdict],
               context: str = "") -> Verdict:
        path = self.logs / target / f"{name}.log"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.unlink(missing_ok=True)
        start = time.monotonic()
        with open(path, "a", encoding="utf-8") as log:
            try:
                verdict = action(log)
            except Exception as error:
                verdict = Verdict(failures=[f"the runner failed: {error!r}"])
        if verdict == Verdict():
            path.unlink()
            return verdict

        lines = [f"{'FAIL' if verdict.failures else 'ok':5} {target:5} {name:28} "
                 f"{time.monotonic() - start:4.0f} s  {summary(verdict)}"]
        if verdict.failures:
            details = "\n".join([*verdict.failures, context, f"log: {path.relative_to(TOP)}"])
            lines += [f"      {line}" for line in details.splitlines() if line]
        with self.changed:
            self.verdicts[target, name] = verdict
            self.report("\n".join(lines))
        return verdict


def summary(verdict: Verdict) -> str:
    skipped = f", {verdict.skipped} skipped" if verdict.skipped else ""
    return f"{verdict.passed} passed, {len(verdict.failures)} failed{skipped}"
