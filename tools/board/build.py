# SPDX-License-Identifier: MIT
"""Kernels from the cache, and builds of the checkout under build/."""

import errno
import fcntl
import functools
import os
import subprocess
import sys
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path

TOP = Path(__file__).resolve().parents[2]
HERE = TOP / "tools/board"
BUILD = TOP / "build"
CORES = len(os.sched_getaffinity(0))
STOCK_SERIES = "6.12"
KERNELS = ("stock", "debug", "6.1", STOCK_SERIES, "armhf", "rt")


class Failure(Exception):
    """Something that ends the run; the text is for the user."""


def main(function: Callable[[], int]) -> None:
    """Run a program's main function, with a message in place of a traceback."""
    # The variables on the front Makefile's command line are not for the makes below.
    for name in ("MAKEFLAGS", "MAKELEVEL", "MFLAGS", "V"):
        os.environ.pop(name, None)
    try:
        sys.exit(function())
    except Failure as failure:
        sys.exit(str(failure))
    except OSError as error:
        advice = f"; free some space in {BUILD}" if error.errno == errno.ENOSPC else ""
        sys.exit(f"{error}{advice}")
    except KeyboardInterrupt:
        sys.exit(130)


def run(*command: str | Path, env: Mapping[str, str] = {}, cwd: Path = TOP) -> str:
    """Run a command and return its output. Its messages go to the user."""
    words = [str(word) for word in command]
    done = subprocess.run(words, cwd=cwd, env={**os.environ, **env}, text=True,
                          stdin=subprocess.DEVNULL, stdout=subprocess.PIPE)
    if done.returncode:
        raise Failure(f"{done.stdout}failed: {' '.join(words)}")
    return done.stdout.strip()


@functools.cache
def fetch(*what: str) -> Path:
    """Return a folder of fetch.sh."""
    return Path(run(HERE / "fetch.sh", *what))


@functools.cache
def debug_kernel() -> Path:
    return Path(run(HERE / "debug-kernel.sh"))


@dataclass(frozen=True)
class Architecture:
    """A processor of the board, by the names that each program has for it."""

    debian: str
    linux: str
    triplet: str
    loader: str
    qemu: tuple[str, ...]

    @property
    def sysroot(self) -> Path:
        return fetch("root", "sysroot", self.debian)

    @property
    def libraries(self) -> Path:
        return self.sysroot / "usr/lib" / self.triplet

    def tool(self, name: str) -> str:
        return f"{self.triplet}-{name}"

    def toolchain(self) -> "Toolchain":
        return Toolchain(self.debian, f"{self.tool('gcc')} --sysroot={self.sysroot}", "-O2",
                         f"-Wl,-rpath-link,{self.libraries}",
                         {"PKG_CONFIG_SYSROOT_DIR": str(self.sysroot), "PKG_CONFIG_PATH": "",
                          "PKG_CONFIG_LIBDIR": str(self.libraries / "pkgconfig")})


ARM64 = Architecture("arm64", "arm64", "aarch64-linux-gnu", "ld-linux-aarch64.so.1",
                     ("qemu-system-aarch64", "-M", "virt", "-cpu", "cortex-a53"))
# Debian's kernel has no LPAE, and so cannot reach devices above 4 GiB.
ARMHF = Architecture("armhf", "arm", "arm-linux-gnueabihf", "ld-linux-armhf.so.3",
                     ("qemu-system-arm", "-M", "virt,highmem=off", "-cpu", "cortex-a15"))


@dataclass(frozen=True)
class Kernel:
    """A kernel for the board, by one of the names in KERNELS."""

    name: str

    @property
    def debug(self) -> bool:
        return self.name == "debug"

    @property
    def kind(self) -> str:
        return "debug" if self.debug else "stock"

    @property
    def arch(self) -> Architecture:
        return ARMHF if self.name == "armhf" else ARM64

    # Before Python 3.12, a cached_property would make each kernel wait for all others.
    @property
    def folder(self) -> Path:
        if self.debug:
            return debug_kernel()
        series = {"6.1": "6.1", "rt": f"{STOCK_SERIES}-rt"}.get(self.name, STOCK_SERIES)
        return fetch("kernel", series, self.arch.debian)

    def kbuild_arguments(self) -> list[str]:
        # Debian's headers name the compiler of their own release, which the host may lack.
        return [f"ARCH={self.arch.linux}", f"CROSS_COMPILE={self.arch.tool('')}",
                f"CC={self.arch.tool('gcc')}"]

    def vkms(self) -> list[Path]:
        """Build the kernel's virtual video output, for those kernels that can have it."""
        if self.name in ("debug", "6.1"):
            return []
        return [Path(run(HERE / "vkms.sh", self.folder, *self.kbuild_arguments()))]

    def module_folder(self, variant: str = "") -> Path:
        return BUILD / "modules" / (self.folder.name + variant)

    def modules(self, *arguments: str, variant: str = "") -> list[Path]:
        """Build the project's modules and return them."""
        out = self.module_folder(variant)
        run("scripts/modules.sh", self.folder / "build", out, "-s",
            *self.kbuild_arguments(), *arguments)
        return [(out / line).with_suffix(".ko")
                for line in (out / "modules.order").read_text().split()]


@dataclass(frozen=True)
class Toolchain:
    """One way to build user space, into build/NAME."""

    name: str
    cc: str
    cflags: str
    ldflags: str = ""
    env: Mapping[str, str] = field(default_factory=dict)

    @property
    def out(self) -> Path:
        return BUILD / self.name

    def make(self, *arguments: str | Path) -> None:
        self.out.mkdir(parents=True, exist_ok=True)
        with open(self.out / ".lock", "w") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            run("make", "-s", f"-j{CORES}", f"O={self.out}", f"CC={self.cc}",
                f"CFLAGS={self.cflags}", f"LDFLAGS={self.ldflags}", "PKG_CONFIG=pkg-config",
                *arguments, env=self.env)

    def tools(self) -> Path:
        """Build libdlpc and the programs, and return their folder."""
        self.make("-C", "tools")
        return self.out


HOST = Toolchain("host", "gcc", "-O2 -g")
