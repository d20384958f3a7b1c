# SPDX-License-Identifier: MIT
"""make shell: a prompt on the board, with a folder of the host at /host."""

import argparse
import subprocess
from pathlib import Path

from . import build
from .board import Machine, option_value
from .initramfs import Initramfs


def shell() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--kernel", choices=build.KERNELS, default="stock")
    parser.add_argument("folder", type=Path)
    options = parser.parse_args()
    if not options.folder.is_dir():
        raise build.Failure(f"{options.folder} is not a folder")

    kernel = build.Kernel(options.kernel)
    print("Building the drivers and the tools", flush=True)
    files = Initramfs(kernel.arch, kernel.arch.toolchain().tools())
    files.add_modules(kernel, kernel.modules())
    machine = Machine(kernel, files)
    print("Booting the board", flush=True)
    return subprocess.call(machine.command("shell", [
        "-fsdev", "local,id=host,security_model=none,multidevs=remap,"
        f"path={option_value(options.folder.resolve())}",
        "-device", "virtio-9p-device,fsdev=host,mount_tag=host"]))


if __name__ == "__main__":
    build.main(shell)
