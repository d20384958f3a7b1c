# SPDX-License-Identifier: MIT
"""make lint and make format, on some files or on all that git does not ignore."""

import argparse
import hashlib
import re
import subprocess
import sys
import sysconfig
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from board import build
from board.build import BUILD, TOP, Failure, Kernel, fetch, run

CLANG_FORMAT = "clang-format-19"
CLANG_TIDY = "clang-tidy-19"
KERNEL_CODE = ("drivers/", "include/uapi/", "tests/kunit/", "tests/harness/faults/")
# Telling kernel versions apart is this file's job.
OVERLOOKED_IN = {
    "drivers/dlpc/compat.h": ["LINUX_VERSION_CODE", "CONSTANT_COMPARISON", "MACRO_ARG_UNUSED"],
    # It is how the HID core says that a device has no interrupt OUT endpoint.
    "drivers/dlpc/dlpc4422/hid.c": ["ENOSYS"],
    # The members of USB's descriptors and requests have the standard's names.
    "drivers/dlpc/sim/dlpc4422/descriptors.c": ["CAMELCASE"],
    "drivers/dlpc/sim/dlpc4422/gadget.c": ["CAMELCASE"],
    # What these macros use twice is the name of a member, or a constant.
    "drivers/dlpc/sim/dlpc200/debugfs.c": ["MACRO_ARG_REUSE"],
    "tests/core/core-events/schedules.c": ["MACRO_ARG_REUSE"],
    "tools/dlpctl/cli/cli.h": ["MACRO_ARG_REUSE"],
    "tools/libdlpc/base/util.h": ["MACRO_ARG_REUSE", "SPACING"],
    "tools/libdlpc/lightcrafter/keeper/keeper.h": ["MACRO_ARG_REUSE"],
    "tools/lightcrafter-sim/commands.c": ["MACRO_ARG_REUSE", "MACRO_ARG_PRECEDENCE"],
    # Its loops declare their variable, and take a history that has no side effects.
    "tests/lib/history.c": ["MACRO_ARG_REUSE", "MACRO_ARG_PRECEDENCE"],
    # What the binding's macros use twice is the address of a variable. One makes a function.
    "tools/python/ext/ext.h": ["MACRO_ARG_REUSE", "MACRO_WITH_FLOW_CONTROL"],
    # It takes a compound literal for a cast.
    "tools/libdlpc/base/error.h": ["SPACING"],
    # A macro counts its arguments by leaving some unused.
    "tests/lib/tap.h": ["MACRO_ARG_UNUSED"],
    # It takes the pragma before a loop for the start of a function.
    "tools/libdlpc/image/packer.c": ["OPEN_BRACE", "FUNCTION_ARGUMENTS"],
}
# Suites need no type annotations.
TYPED_TESTS = ("tests/bench/", "tests/harness/", "tests/lib/")
PASSED = BUILD / "lint"
# Lines that are no finding.
CHATTER = re.compile(r"^(\d+ warnings? generated\.|Success: no issues found.*)\n", re.M)


@dataclass
class Check:
    """A command that passes if it succeeds and prints nothing."""

    name: str
    command: Sequence[str | Path]
    # If given, a pass is remembered until one of these files or the command changes.
    inputs: Sequence[str] = ()

    def findings(self) -> str:
        words = [str(word) for word in self.command]
        digest = hashlib.sha256(repr(words).encode())
        for name in self.inputs:
            digest.update((TOP / name).read_bytes())
        stamp = PASSED / digest.hexdigest()
        if stamp.exists():
            return ""
        done = subprocess.run(words, cwd=TOP, text=True, errors="replace",
                              stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
        text = CHATTER.sub("", done.stdout).strip()
        if text or done.returncode:
            return f"--- {self.name}\n{text or f'{words[0]}: status {done.returncode}'}"
        if self.inputs:
            stamp.touch()
        return ""


def source_files(*paths: str) -> list[str]:
    for path in paths:
        if not (TOP / path).exists():
            raise Failure(f"{path}: no such file")
    names = run("git", "ls-files", "-z", "--cached", "--others", "--exclude-standard", "--", *paths)
    return sorted({name for name in names.split("\0") if (TOP / name).is_file()})


def c_files(files: list[str]) -> list[str]:
    return [name for name in files if name.endswith((".c", ".h"))]


def is_shell(name: str) -> bool:
    with open(TOP / name, "rb") as file:
        return name.endswith((".sh", ".bash")) or bool(re.match(rb"#!.*sh\b", file.readline()))


def style_checks(files: list[str]) -> Iterator[Check]:
    overlooked = re.findall(r"^\w+", (TOP / "scripts/checkpatch-user.txt").read_text(), re.M)
    for name in c_files(files):
        scripts = fetch("source") / "scripts"
        ignored = OVERLOOKED_IN.get(name, []) + ([] if name.startswith(KERNEL_CODE) else overlooked)
        options = ["--typedefsfile", "scripts/checkpatch-types.txt"]
        options += ["--ignore", ",".join(ignored)] if ignored else []
        yield Check("checkpatch", [scripts / "checkpatch.pl", "--strict", "--no-tree", "--terse",
                                   "--no-summary", "--show-types", *options, "-f", name],
                    [name, "scripts/checkpatch-types.txt"])
        yield Check("kernel-doc", [scripts / "kernel-doc", "-none", name], [name])
        yield Check(f"clang-format (make format FILES={name})",
                    [CLANG_FORMAT, "--dry-run", "--Werror", "--ferror-limit=1", name],
                    [name, ".clang-format"])


def driver_checks(files: list[str]) -> Iterator[Check]:
    drivers = [name for name in c_files(files) if name.startswith(("drivers/", "include/uapi/"))]
    if drivers:
        kernel = Kernel("stock")
        # Any file may include a header, so a header calls for all of them.
        objects = ([] if any(name.endswith(".h") for name in drivers) else
                   [f"{name[:-2]}.o" for name in drivers])
        yield Check("W=1 and sparse", [
            "scripts/modules.sh", kernel.folder / "build", kernel.module_folder("-lint"), "-s",
            "-k", *kernel.kbuild_arguments(), "W=1", "C=2", "KCFLAGS=-Werror", *objects],
            source_files("Kbuild", "drivers", "include/uapi"))


def tool_checks(files: list[str]) -> Iterator[Check]:
    sources = [name for name in files if name.startswith("tools/") and name.endswith(".c")]
    if any(name.startswith(("tools/libdlpc/", "tools/dlpctl/")) for name in files):
        yield Check("layers", [sys.executable, "-m", "harness.layers", "tools"])
    if sources:
        flags = run("make", "-s", "-C", "tools", "print-cflags").replace("-I../", "-I").split("\n")
        flags += ["-isystem", sysconfig.get_path("include")]
        headers = [name for name in source_files("include", "tools") if name.endswith(".h")]
        for name in sources:
            yield Check("clang-tidy", [CLANG_TIDY, "--quiet", name, "--", *flags],
                        [name, ".clang-tidy", *headers])


def other_checks(files: list[str]) -> Iterator[Check]:
    for name in files:
        if is_shell(name):
            yield Check("shellcheck", ["shellcheck", "-x", "-f", "gcc", name])
        elif name.startswith("dt-bindings/") and name.endswith(".yaml"):
            yield Check("dt-schema", ["scripts/check-binding.sh", name],
                        [name, "scripts/check-binding.sh", "scripts/schemas.sh"])
    if any(name.startswith("Documentation/ABI/") for name in files):
        yield Check("get_abi", ["perl", fetch("source") / "scripts/get_abi.pl", "validate",
                                "--dir", "Documentation/ABI"])
    if python := [name for name in files if name.endswith((".py", ".pyi"))]:
        yield Check("flake8", [sys.executable, "-m", "flake8", "--max-line-length=100",
                               # A stub has one line for each function, as typeshed's have.
                               "--per-file-ignores=*.pyi:E302", *python])
    if typed := [name for name in python
                 if name.startswith(TYPED_TESTS) or not name.startswith("tests/")]:
        yield Check("mypy", ["env", "MYPYPATH=tools:tools/python:tests:tests/lib", sys.executable,
                             "-m", "mypy", "--strict", "--ignore-missing-imports",
                             f"--cache-dir={BUILD}/mypy", *typed])


def lint() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--format", action="store_true")
    parser.add_argument("files", nargs="*")
    options = parser.parse_args()
    files = source_files(*options.files)
    if options.format:
        if c_files(files):
            run(CLANG_FORMAT, "-i", *c_files(files))
        return 0

    PASSED.mkdir(parents=True, exist_ok=True)
    checks = [*driver_checks(files), *other_checks(files), *tool_checks(files),
              *style_checks(files)]
    if not checks:
        raise Failure("no check applies to these files")
    failed = 0
    with ThreadPoolExecutor(build.CORES) as pool:
        for findings in filter(None, pool.map(Check.findings, checks)):
            print(findings, flush=True)
            failed += 1
    print(f"lint: {failed} of {len(checks)} checks found faults")
    return 1 if failed else 0


if __name__ == "__main__":
    build.main(lint)
