# SPDX-License-Identifier: MIT
"""Judging a suite by its TAP output and by what else was reported while it ran."""

import re
from dataclasses import dataclass, field

TEST = re.compile(r"(not )?ok\b(.*)")
SKIP = re.compile(r"#\s*skip\b", re.I)
PLAN = re.compile(r"1\.\.(\d+)\b")
# A driver's own dev_warn() is no report: tests provoke those.
KERNEL_REPORT = re.compile(
    r"\b(WARNING:|BUG:|Oops|UBSAN:|Call trace:|Kernel panic|ODEBUG:|INFO: (task|rcu|trying)|"
    r"DEBUG_LOCKS_WARN_ON|Unbalanced|nobody cared|Kernel memory leak detector disabled)")
# A soak run fails each allocation of a probe, and the HID core's own one complains with a trace.
STARVED_HID_CORE = re.compile(
    r"(vmalloc error: .*\n(?:.*(?:CPU:|Tainted:|Hardware name:).*\n)*.*)Call trace:"
    r"(?=\n(?:.*\] +(?:dump_|show_stack|warn_alloc|_*v[mz]alloc).*\n)+.*\] +hid_open_report\+)")
SANITIZER_REPORT = re.compile(r"ERROR: \w+Sanitizer|:\d+:\d+: runtime error: ")
KMSG_RECORD = re.compile(r"\d+,\d+,(\d+),[^;]*;(.*)")
EXCERPT_LINES = 25


@dataclass
class Verdict:
    """Each entry of failures counts as one failed test, and is shown to the user."""

    passed: int = 0
    skipped: int = 0
    failures: list[str] = field(default_factory=list)

    def fail(self, reason: str, details: str = "") -> None:
        lines = details.splitlines()
        if len(lines) > EXCERPT_LINES:
            lines[EXCERPT_LINES:] = ["..."]
        self.failures.append("\n  ".join([reason, *lines]))

    def read_tap(self, text: str, status: int | None) -> None:
        """Take in a suite's output. status is None if it never ended."""
        lines = text.splitlines()
        plans = [int(plan[1]) for line in lines if (plan := PLAN.match(line))]
        count = failed = 0
        for index, line in enumerate(lines):
            if not (test := TEST.match(line)):
                continue
            count += 1
            if test[1]:
                failed += 1
                self.fail(line, "\n".join(diagnostics(lines[index + 1:])))
            elif SKIP.search(test[2]):
                self.skipped += 1
            else:
                self.passed += 1

        if status is None:
            return
        tail = "\n".join(lines[-10:])
        if any(line.startswith("Bail out!") for line in lines):
            self.fail("the suite gave up", tail)
        elif not count:
            self.fail("the suite ran no test", tail)
        elif plans != [count]:
            self.fail(f"bad plan: ran {count}, planned {plans[0] if len(plans) == 1 else plans}",
                      tail)
        elif status and not failed:
            self.fail(f"the suite exited with status {status}", tail)

    def look_for(self, report: re.Pattern[str], reason: str, text: str) -> None:
        if found := report.search(text):
            self.fail(reason, text[text.rfind("\n", 0, found.start()) + 1:])


def diagnostics(lines: list[str]) -> list[str]:
    """Return the comment lines that lines starts with."""
    end = next((index for index, line in enumerate(lines) if not line.startswith("#")), None)
    return lines[:end]


def without_excused(messages: str) -> str:
    return STARVED_HID_CORE.sub(r"\1", messages)


def kernel_messages(records: str) -> str:
    """Turn the records of /dev/kmsg into lines like those of dmesg."""
    found = (KMSG_RECORD.match(line) for line in records.splitlines())
    return "".join(f"[{int(record[1]) / 1e6:10.6f}] {text}\n"
                   for record in found if record for text in record[2].split("\\x0a"))
