# SPDX-License-Identifier: MIT
"""make shell: a prompt or a command on the board, with a folder of the host at /host."""

import argparse
import os
import subprocess
import sys
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from pathlib import Path
from typing import BinaryIO

from . import binding, build, fragment, interpreter
from .initramfs import Initramfs
from .machine import Board, Machine, option_value, port, scratch

# The user's own CI knows how long is too long.
FOREVER_SECONDS = 365 * 24 * 3600
POLL_SECONDS = 0.05


def prepare(kernel: build.Kernel, script: bytes | None, nodes: Sequence[Path]) -> Machine:
    print("Building the drivers and the tools", file=sys.stderr)
    with ThreadPoolExecutor() as pool:
        modules = pool.submit(lambda: kernel.modules() + kernel.vkms())
        files = Initramfs(kernel.arch, kernel.arch.toolchain().tools())
        interpreter.add_python(files, numpy=True)
        binding.add_binding(files)
        files.add("bin/record-exposures", (build.HERE / "guest/record-exposures.py").read_bytes())
    files.add_modules(kernel, modules.result())
    if script is not None:
        files.add("etc/script", script)
    print("Booting the board", file=sys.stderr)
    return Machine(kernel, files, nodes)


def pass_on(source: BinaryIO, sink: BinaryIO) -> None:
    sink.write(source.read())
    sink.flush()


def run_script(machine: Machine, options: list[str]) -> int:
    """Run the machine's script, pass on what it prints as it comes, and return its status."""
    with scratch() as folder, ThreadPoolExecutor() as pool:
        out, err = Path(folder, "stdout"), Path(folder, "stderr")
        board = Board(machine, [*options, *port("stdout", out), *port("stderr", err)])
        job = pool.submit(board.run, "user_script /etc/script", FOREVER_SECONDS)
        try:
            with open(out, "rb") as output, open(err, "rb") as errors:
                running = True
                while running:
                    running = bool(wait([job], POLL_SECONDS).not_done)
                    pass_on(output, sys.stdout.buffer)
                    pass_on(errors, sys.stderr.buffer)
        finally:
            board.process.kill()
            wait([job])
            board.close()
    reply = job.result()
    print(reply.text, end="", file=sys.stderr)
    if reply.status is None:
        raise build.Failure("the board stopped before the command had ended")
    return reply.status


def shell() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--kernel", choices=build.KERNELS, default="stock")
    parser.add_argument("--run", default="", help="a command of the board's shell")
    parser.add_argument("--dts", type=Path, help="a device tree; a relative name starts in folder")
    parser.add_argument("folder", type=Path)
    options = parser.parse_args()
    if not options.folder.is_dir():
        raise build.Failure(f"{options.folder} is not a folder")

    script = None
    if options.run:
        script = os.fsencode(options.run)
    elif not sys.stdin.isatty():
        script = sys.stdin.buffer.read()
        if not script.strip():
            raise build.Failure("there is no terminal, and nothing to run: give RUN='COMMAND', "
                                "or commands on standard input")

    with scratch() as folder:
        sources = [options.folder / options.dts] if options.dts else []
        nodes = [fragment.for_the_board(source, Path(folder)) for source in sources]
        machine = prepare(build.Kernel(options.kernel), script, nodes)
    share = ["-fsdev", "local,id=host,security_model=none,multidevs=remap,"
             f"path={option_value(options.folder.resolve())}",
             "-device", "virtio-9p-device,fsdev=host,mount_tag=host"]
    if script is None:
        return subprocess.call(machine.command("shell", share))
    return run_script(machine, share)


if __name__ == "__main__":
    build.main(shell)
