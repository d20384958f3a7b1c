# SPDX-License-Identifier: MIT
"""TAP for host suites in Python."""

import os
import subprocess
import sys
import traceback
from collections.abc import Callable
from typing import NoReturn

SEED = int(os.environ.get("DLPC_TEST_SEED", "1"))
SOAK = os.environ.get("DLPC_TEST_SOAK") == "1"

results: list[bool] = []


class Skip(Exception):
    """Raise this in a test to skip it; the text is the reason."""


def check(name: str, test: Callable[..., object], *arguments: object) -> None:
    """One test: it fails if test(*arguments) raises, or returns something false but None."""
    note = details = ""
    try:
        result = test(*arguments)
        if result is not None and not result:
            details = f"returned {result!r}"
    except Skip as reason:
        note = f" # SKIP {reason}"
    except Exception:
        details = traceback.format_exc()
    results.append(not details)
    print(f"{'not ok' if details else 'ok'} {len(results)} - {name}{note}",
          *(f"# {line}" for line in details.splitlines()), sep="\n", flush=True)


def expect_eq(got: object, wanted: object) -> None:
    assert got == wanted, f"got {got!r:.500}, wanted {wanted!r:.500}"


def run(*command: object, status: int = 0) -> "subprocess.CompletedProcess[str]":
    """Run a command that must exit with this status, and capture what it prints."""
    done = subprocess.run([str(word) for word in command], capture_output=True, text=True,
                          errors="replace")
    assert done.returncode == status, \
        f"{command}: status {done.returncode}, wanted {status}: {done.stderr}"
    return done


def done_testing() -> NoReturn:
    print(f"1..{len(results)}")
    sys.exit(0 if all(results) else 1)
