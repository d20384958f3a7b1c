# SPDX-License-Identifier: MIT
"""The virtual board: QEMU's virt machine, with the simulators in its device tree."""

import contextlib
import json
import os
import re
import select
import socket
import subprocess
import tarfile
import tempfile
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from .build import BUILD, TOP, Failure, Kernel, run
from .initramfs import Initramfs

BOOT_SECONDS = 300
# The console is for the commands' output. The kernel speaks there only as it
# panics, and then replays its whole log. With norandmaps a program comes to the
# same addresses each time, so that QEMU need not translate it anew.
COMMAND_LINE = ("console=ttyAMA0 loglevel=1 log_buf_len=4M printk.devkmsg=on oops=panic panic=-1 "
                "panic_print=0x21 sysrq_always_enabled rcupdate.rcu_cpu_stall_timeout=300 "
                "nokaslr norandmaps mitigations=off cryptomgr.notests kunit.enable=1")
# QEMU's escape for a break on the serial line, then SysRq's key for a panic.
CRASH = b"\x01bc"
END_OF_COMMAND = re.compile(r"(.*)@@ status (\d+)$")


def scratch() -> "tempfile.TemporaryDirectory[str]":
    BUILD.mkdir(exist_ok=True)
    return tempfile.TemporaryDirectory(dir=BUILD, prefix="tmp-")


def option_value(path: Path) -> str:
    return str(path).replace(",", ",,")


def port(name: str, path: Path) -> list[str]:
    """Return QEMU's options for a Board's port (see guest/commands.sh) that fills a file."""
    return ["-chardev", f"file,id={name},path={option_value(path)}",
            "-device", f"virtserialport,chardev={name},name={name}"]


class Machine:
    """All that it takes to boot a board, as often as wanted."""

    def __init__(self, kernel: Kernel, files: Initramfs, nodes: Sequence[Path] = ()) -> None:
        """nodes: device tree sources to add to those of the simulators."""
        self.kernel = kernel
        self.scratch = scratch()
        folder = Path(self.scratch.name)
        # KASAN clears its shadow, and kmemleak scans each page's record, of all the memory.
        memory = "1G" if kernel.debug else "2G"
        qemu = [*kernel.arch.qemu, "-m", memory, "-smp", "2" if kernel.debug else "1",
                "-nodefaults", "-nic", "none", "-display", "none", "-no-reboot",
                "-global", "virtio-mmio.force-legacy=false"]

        dump = subprocess.run([*qemu, "-M", "dumpdtb=virt.dtb"], cwd=folder, capture_output=True)
        if dump.returncode:
            raise Failure(f"QEMU gave no device tree: {dump.stderr.decode()}")
        # board.dtsi comes first, since the others refer to its labels.
        ours = sorted(TOP.glob("drivers/dlpc/sim/board*.dtsi"), key=lambda path: path.stem)
        (folder / "board.dts").write_text(
            run("dtc", "-q", "-I", "dtb", "-O", "dts", folder / "virt.dtb") +
            "".join(f'\n/include/ "{path}"' for path in (*ours, *nodes)))
        run("dtc", "-q", "-o", folder / "board.dtb", folder / "board.dts")
        files.write(folder / "initramfs")
        self.qemu = [*qemu, "-kernel", str(kernel.folder / "Image"),
                     "-dtb", str(folder / "board.dtb"), "-initrd", str(folder / "initramfs"),
                     "-device", "virtio-gpu-device,xres=1920,yres=1080"]

    def command(self, mode: str, options: Sequence[str] = ()) -> list[str]:
        """Return QEMU's command line, with the console on standard input and output."""
        return [*self.qemu, "-append", f"{COMMAND_LINE} -- {mode}", *options,
                "-chardev", "stdio,id=console,mux=on,signal=off", "-serial", "chardev:console"]


@dataclass
class Reply:
    """What a command printed, and its exit status: None if it never ended."""

    text: str
    status: int | None


class Board:
    """A running board, which takes shell commands (see guest/init) one at a time."""

    def __init__(self, machine: Machine, options: Sequence[str] = ()) -> None:
        self.machine = machine
        self.scratch = scratch()
        self.export = Path(self.scratch.name, "export.tar")
        self.pending = b""
        self.hung = False
        ours, theirs = socket.socketpair()
        with ours, theirs:
            self.monitor = ours.makefile("rw")
            # QEMU must not outlive this program, however that ends.
            self.process = subprocess.Popen(
                ["setpriv", "--pdeathsig", "KILL", *machine.command("serve", [
                    "-chardev", f"socket,id=monitor,fd={theirs.fileno()}",
                    "-mon", "chardev=monitor,mode=control",
                    "-device", "virtio-serial-device", *port("export", self.export), *options])],
                stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, bufsize=0,
                pass_fds=[theirs.fileno()])
        boot = self.reply(BOOT_SECONDS)
        if boot.status != 0:
            self.close()
            raise Failure(f"{boot.text}the board did not boot")
        self.ask_qemu("qmp_capabilities")
        self.keep_cpus_from_preempting()

    def keep_cpus_from_preempting(self) -> None:
        """On a busy host, a woken CPU would push out its waker, and spin on the waker's lock."""
        cpus = self.ask_qemu("query-cpus-fast")
        if len(cpus) == 1:
            return
        # This only saves time, so a host may refuse it.
        with contextlib.suppress(OSError):
            for cpu in cpus:
                os.sched_setscheduler(cpu["thread-id"], os.SCHED_BATCH, os.sched_param(0))

    def close(self) -> None:
        self.process.kill()
        self.process.communicate()
        self.monitor.close()
        self.scratch.cleanup()

    def send(self, data: bytes) -> None:
        assert self.process.stdin
        try:
            self.process.stdin.write(data)
        except BrokenPipeError:
            pass  # reply() finds that the board is gone

    def line(self, deadline: float) -> str | None:
        """Return the console's next line, or None at the deadline or when QEMU has ended."""
        assert self.process.stdout
        while b"\n" not in self.pending:
            left = deadline - time.monotonic()
            if left <= 0 or not select.select([self.process.stdout], [], [], left)[0]:
                self.hung = True
                return None
            data = os.read(self.process.stdout.fileno(), 65536)
            if not data:
                return None
            self.pending += data
        line, self.pending = self.pending.split(b"\n", 1)
        return line.decode(errors="replace").rstrip("\r")

    def reply(self, seconds: float, show: Callable[[str], None] | None = None) -> Reply:
        deadline = time.monotonic() + seconds
        lines = []
        while (line := self.line(deadline)) is not None:
            end = END_OF_COMMAND.match(line)
            if not end or end[1]:
                lines.append(f"{end[1] if end else line}\n")
                if show:
                    show(lines[-1])
            if end:
                return Reply("".join(lines), int(end[2]))
        if self.hung:
            self.send(CRASH)
            deadline = time.monotonic() + 30
            while (line := self.line(deadline)) is not None:
                lines.append(f"{line}\n")
        return Reply("".join(lines), None)

    def run(self, command: str, seconds: float = BOOT_SECONDS,
            show: Callable[[str], None] | None = None) -> Reply:
        """Run one line of shell. If it takes too long, make the kernel say where it is stuck."""
        self.send(f"{command}\n".encode())
        return self.reply(seconds, show)

    def check(self, command: str, seconds: float = BOOT_SECONDS) -> str:
        """Like run(), for a command that must succeed."""
        reply = self.run(command, seconds)
        if reply.status != 0:
            raise Failure(f"{reply.text}failed on the board: {command}")
        return reply.text

    def ask_qemu(self, command: str, **arguments: str) -> Any:
        print(json.dumps({"execute": command, "arguments": arguments}), file=self.monitor,
              flush=True)
        # Its greeting and its events come the same way.
        for message in map(json.loads, self.monitor):
            if "return" in message:
                return message["return"]
            if "error" in message:
                raise Failure(f"QEMU refused {command}: {message['error']['desc']}")
        raise Failure(f"QEMU ended before it answered {command}")

    def screendump(self, path: Path) -> None:
        """Save what the video output carries now, as a PPM file."""
        self.ask_qemu("screendump", filename=str(path.resolve()))

    def download(self, remote: str, local: Path) -> None:
        """Copy the regular files under a folder of the board to the host."""
        start = self.export.stat().st_size
        self.check(f"export_folder {remote}")
        with open(self.export, "rb") as stream:
            stream.seek(start)
            with tarfile.open(fileobj=stream, mode="r|") as archive:
                for member in archive:
                    path = (local / member.name).resolve()
                    data = archive.extractfile(member) if member.isfile() else None
                    if data and path.is_relative_to(local.resolve()):
                        path.parent.mkdir(parents=True, exist_ok=True)
                        path.write_bytes(data.read())
