# SPDX-License-Identifier: MIT
"""The choice of a kernel and the set-up's failures, with real apt on archives that are made up."""

import hashlib
import itertools
import os
import platform
import shutil
import signal
import subprocess
import time
from pathlib import Path

from tap import check, done_testing, expect_eq, run

BOARD = Path(os.environ["DLPC_TEST_TOP"], "tools/board")
HOST = run("dpkg", "--print-architecture").stdout.strip()
RELEASE = platform.freedesktop_os_release()["VERSION_CODENAME"]
numbers = itertools.count()


def kernel(version, flavour="arm64", arch="arm64", abi="+deb12"):
    """Debian's packages of one version: the name, architecture, dependencies and a file of each."""
    name = f"{version}{abi}"
    kbuild = "linux-kbuild-6.1" if version.startswith("6.1.") else f"linux-kbuild-{name}"
    image = f"boot/vmlinuz-{name}-{flavour}"
    parts = {
        "signed": (f"linux-image-{name}-{flavour}", arch, "", image),
        "unsigned": (f"linux-image-{name}-{flavour}-unsigned", arch, "", image),
        "headers": (f"linux-headers-{name}-{flavour}", arch,
                    f"linux-headers-{name}-common (= {version}-1), {kbuild}",
                    f"usr/src/linux-headers-{name}-{flavour}/Makefile"),
        "common": (f"linux-headers-{name}-common", "all", "", "usr/src/common"),
        "kbuild": (kbuild, HOST, "", "usr/lib/kbuild"),
    }
    return {part: (*package, f"{version}-1") for part, package in parts.items()}


def without(packages, *parts):
    return {part: package for part, package in packages.items() if part not in parts}


def record(name, arch, depends, file, version):
    return (f"Package: {name}\nVersion: {version}\nArchitecture: {arch}\nMaintainer: none\n"
            + (f"Depends: {depends}\n" if depends else "") + "Description: made up\n")


class Machine:
    """An empty cache, and an apt that knows only a folder with these packages."""

    def __init__(self, *kernels):
        self.top = Path(f"machine{next(numbers)}").resolve()
        self.archive, self.cache = self.top / "archive", self.top / "cache"
        self.archive.mkdir(parents=True)
        packages = [("libc6", "arm64", "", "usr/lib/libc", "1"),
                    *(package for one in kernels for package in one.values())]
        (self.archive / "Packages").write_text("\n".join(map(self.build, packages)))
        (self.top / "sources.list").write_text(
            f"deb [trusted=yes] copy:{self.archive} ./ # {RELEASE}\n")
        (self.top / "apt.conf").write_text(f'Dir::Etc::SourceList "{self.top}/sources.list";\n'
                                           f'Dir::Etc::SourceParts "{self.top}/none";\n')
        self.env = ["env", f"APT_CONFIG={self.top}/apt.conf", f"DLPC_CACHE={self.cache}",
                    f"PATH={self.top}/bin:{os.environ['PATH']}"]

    def build(self, package):
        name, _, _, file, version = package
        tree, deb = self.top / f"{name}_{version}", self.archive / f"{name}_{version}.deb"
        for path, text in ("DEBIAN/control", record(*package)), (file, name):
            (tree / path).parent.mkdir(parents=True, exist_ok=True)
            (tree / path).write_text(text)
        run("dpkg-deb", "-Znone", "--build", tree, deb)
        return (f"{record(*package)}Filename: ./{deb.name}\nSize: {deb.stat().st_size}\n"
                f"SHA256: {hashlib.sha256(deb.read_bytes()).hexdigest()}\n")

    def replace(self, program, script):
        path = self.top / "bin" / program
        path.parent.mkdir(exist_ok=True)
        path.write_text(f"#!/bin/sh\n{script}\n")
        path.chmod(0o755)

    def lose(self, pattern):
        assert [path.unlink() for path in self.archive.glob(pattern)]

    def image(self, series="6.12"):
        """Fetch a kernel, and return the name of its image's package."""
        folder = run(*self.env, BOARD / "fetch.sh", "kernel", series).stdout.strip()
        assert Path(folder, "build/Makefile").exists()
        return Path(folder, "Image").read_text()

    def fails(self, *words, command=("fetch.sh", "kernel", "6.12")):
        said = run(*self.env, BOARD / command[0], *command[1:], status=1).stderr.splitlines()[-1]
        assert all(word in said for word in words), said


OLD, NEW = kernel("6.12.99"), kernel("6.12.122")


def takes(wanted, *kernels):
    expect_eq(Machine(*kernels).image(), f"linux-image-{wanted}")


def chooses(what, series, arch, wanted, *kernels):
    text = "\n".join(record(*package) for one in kernels for package in one.values())
    said = subprocess.check_output([*"/usr/bin/python3 -B".split(), BOARD / "choose.py", what,
                                    series, arch, HOST], input=text, text=True)
    expect_eq([line.split()[0] for line in said.splitlines()], wanted)


def tries_the_next():
    machine = Machine(OLD, NEW)
    machine.lose("linux-kbuild-6.12.122*")
    expect_eq(machine.image(), "linux-image-6.12.99+deb12-arm64")


def has_no_network():
    machine = Machine(NEW)
    shutil.move(machine.archive, "away")
    machine.fails("no package list", "Check the network")
    shutil.move("away", machine.archive)
    expect_eq(machine.image(), "linux-image-6.12.122+deb12-arm64")


def loses_the_network():
    machine = Machine(OLD, NEW)
    machine.lose("*.deb")
    machine.fails("could be downloaded", "Check the network")


def keeps_a_log():
    machine = Machine(OLD, NEW)
    fetch = *machine.env, BOARD / "fetch.sh", "kernel"
    expect_eq([line.split()[0] for line in run(*fetch, "6.12").stderr.splitlines()],
              ["Reading", "Fetching"])
    assert "Get:" in (machine.cache / "setup.log").read_text()

    machine = Machine(NEW)
    machine.lose("*.deb")
    said = run(*machine.env, BOARD / "fetch.sh", "kernel", "6.12", status=1).stderr
    assert "Failed to fetch" in said and "setup.log" in said, said


def has_a_full_disk():
    machine = Machine(NEW)
    machine.replace("tar", "exit 2")
    machine.replace("df", "echo 0")
    machine.fails("is full", "DLPC_CACHE")


def has_no_cache():
    machine = Machine(NEW)
    machine.cache.touch()
    machine.fails("cannot be written", "DLPC_CACHE")


def has_no_root():
    machine = Machine()
    machine.replace("dpkg-query", "true")
    machine.replace("id", "echo 1000")
    machine.replace("sudo", "false")
    machine.fails("needs root", "apt-get install", "qemu-system-arm", command=("setup.sh", "demo"))


def is_not_debian():
    machine = Machine()
    (machine.top / "bin").mkdir()
    for program in "dirname", "realpath", "sed", "tr", "xargs", "sort", "echo":
        (machine.top / "bin" / program).symlink_to(shutil.which(program))
    machine.env.append(f"PATH={machine.top}/bin")
    machine.fails("has no dpkg", "needs Debian 12 or 13", command=("setup.sh", "demo"))


def mends_an_interruption():
    machine = Machine(NEW)
    machine.replace("tar", f"touch {machine.top}/unpacking; exec sleep 600")
    job = subprocess.Popen([*machine.env, BOARD / "fetch.sh", "kernel", "6.12"], process_group=0,
                           stderr=subprocess.DEVNULL)
    while not (machine.top / "unpacking").exists():
        assert job.poll() is None
        time.sleep(0.01)
    os.killpg(job.pid, signal.SIGKILL)
    job.wait()
    (machine.top / "bin/tar").unlink()
    expect_eq(machine.image(), "linux-image-6.12.122+deb12-arm64")


check("the newest is taken, signed", takes, "6.12.122+deb12-arm64", OLD, NEW, kernel("6.13.1"))
check("unsigned, while the signed one before has lost its headers", takes,
      "6.12.122+deb12-arm64-unsigned", without(OLD, "headers", "common"), without(NEW, "signed"))
for parts in ("signed", "unsigned"), ("headers",), ("common",), ("kbuild",):
    check(f"the one before, if the newest lacks: {', '.join(parts)}", takes,
          "6.12.99+deb12-arm64", OLD, without(NEW, *parts))
check("the one before, if a download fails", tries_the_next)
check("6.1 is not taken for 6.12, and shares a kbuild", chooses, "kernel", "6.1", "arm64",
      ["linux-image-6.1.10-40-arm64-unsigned:arm64=6.1.10-1",
       "linux-image-6.1.9-39-arm64:arm64=6.1.9-1"], NEW,
      without(kernel("6.1.9", abi="-39"), "kbuild", "unsigned"),
      without(kernel("6.1.10", abi="-40"), "signed"))
check("PREEMPT_RT is a flavour too", chooses, "kernel", "6.12-rt", "arm64",
      ["linux-image-6.12.99+deb12-rt-arm64:arm64=6.12.99-1"], NEW,
      without(kernel("6.12.99", "rt-arm64"), "unsigned"))
check("armhf has its own flavour", chooses, "kernel", "6.12", "armhf",
      ["linux-image-6.12.99+deb12-armmp:armhf=6.12.99-1"], NEW,
      without(kernel("6.12.99", "armmp", "armhf"), "unsigned"))
check("the release checks prefer the release's own series", chooses, "kernel", "default", "arm64",
      ["linux-image-6.1.9-39-arm64:arm64=6.1.9-1",
       "linux-image-6.12.122+deb12-arm64:arm64=6.12.122-1"],
      without(NEW, "unsigned"), without(kernel("6.1.9", abi="-39"), "unsigned"),
      {"meta": ("linux-image-arm64", "arm64", "", "", "6.1.8-1")})
check("each source is offered, the newest first", chooses, "source", "6.12", "arm64",
      ["linux-source-6.12=6.12.122-1", "linux-source-6.12=6.12.99-1"],
      {version: ("linux-source-6.12", "all", "", "", version)
       for version in ("6.12.99-1", "6.12.122-1")})
check("no whole kernel is explained", Machine(without(NEW, "common")).fails,
      "has no whole kernel of Linux 6.12", "try again")
check("so is no network, and the next run works", has_no_network)
check("and one that fails later", loses_the_network)
check("a full disk", has_a_full_disk)
check("a cache that cannot be written", has_no_cache)
check("no root", has_no_root)
check("another distribution", is_not_debian)
check("an interrupted fetch is mended by the next", mends_an_interruption)
check("apt prints to a log, whose end is shown after a failure", keeps_a_log)
done_testing()
