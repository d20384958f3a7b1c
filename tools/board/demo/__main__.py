# SPDX-License-Identifier: MIT
"""make demo: run each part in this folder, and save what the simulated mirrors showed."""

import argparse
import os
import re
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from PIL import Image

from .. import build, lightcrafter
from ..build import BUILD, HERE, Failure, Kernel
from ..initramfs import Initramfs
from ..machine import Board, Machine, scratch
from . import sheet

PART_SECONDS = 3600


@dataclass(frozen=True)
class Part:
    """The script NAME.sh, and the controller that it drives."""

    heading: str
    remark: str
    aspect: float
    # The device's label on the board; the LightCrafter has none.
    label: str = ""
    takes_images: bool = False

    @property
    def name(self) -> str:
        return self.heading.lower()


PARTS = (
    Part("DLPC200", "over SPI: loaded with dlpctl, stepped through sysfs", 4 / 3, "dlpc200-packet",
         takes_images=True),
    Part("DLPC4422", "over I2C: set through sysfs", 16 / 9, "dlpc4422-engine"),
    Part("Video", "for a DLPC4422: what QEMU saw on the output", 16 / 9, "dlpc4422-guide",
         takes_images=True),
    Part("LightCrafter", "over TCP: the same library and commands", 1216 / 684),
)


def show(line: str) -> None:
    print(line if line.startswith("  $ ") else f"    {line}", end="", flush=True)


def natural_order(folder: Path) -> list[Path]:
    """Return a folder's files, with img2 before img10."""
    files = (path for path in folder.iterdir() if path.is_file() and path.name[0] != ".")
    return sorted(files, key=lambda path: re.sub(r"\d+", lambda m: m[0].zfill(20), path.name))


def prepare_board(kernel: Kernel, images: list[Path]) -> Machine:
    with ThreadPoolExecutor() as pool:
        modules = pool.submit(kernel.modules)
        files = Initramfs(kernel.arch, kernel.arch.toolchain().tools())
    files.add_modules(kernel, modules.result())
    for script in HERE.glob("demo/*.sh"):
        files.add_source(script)
    for index, image in enumerate(images):
        try:
            files.add(f"images/{index:04}/{image.name}", image.read_bytes())
        except OSError as error:
            raise Failure(f"{image}: {error.strerror}")
    return Machine(kernel, files)


def run_on_board(board: Board, part: Part, frames: Path, with_images: bool) -> None:
    def serve(line: str) -> None:
        if wanted := re.fullmatch(r"@@ screendump (\d+)\n", line):
            board.screendump(frames / wanted[1])
            board.send(b"\n")
        else:
            show(line)

    frames.mkdir()
    reply = board.run(
        f"use_device {part.label}; mkdir /run/{part.name}; cd /tmp; "
        f"run_job env DLPC_DEVICE={part.label} SYSFS=$sys MIRRORS=$sim/mirrors "
        f"FRAMES=/run/{part.name} IMAGES={'/images' if with_images else ''} "
        f"sh /dlpc/tools/board/demo/{part.name}.sh",
        PART_SECONDS, serve)
    if reply.status != 0:
        raise Failure(f"demo/{part.name}.sh did not finish")
    board.download(f"/run/{part.name}", frames)


def run_on_host(part: Part, frames: Path) -> None:
    tools = build.HOST.tools()
    script = HERE / f"demo/{part.name}.sh"
    frames.mkdir()
    with lightcrafter.simulator(tools, "--mirrors", frames / "now.pnm") as port:
        text = build.run("sh", "-c", 'sh "$0" 2>&1', script, cwd=frames, env={
            "PATH": f"{tools}:{os.environ['PATH']}", "MIRRORS": f"{frames}/now.pnm",
            "DLPC_DEVICE": f"lightcrafter://127.0.0.1:{port}", "FRAMES": str(frames)})
    for line in f"  {text}\n".splitlines(keepends=True):
        show(line)


def collect(part: Part, frames: Path, out: Path) -> sheet.Section:
    """Save each picture at full size, and return them all."""
    captions = (frames / "captions").read_text(errors="replace").splitlines()
    pictures = []
    for number in range(1, len(captions) + 1):
        with Image.open(frames / str(number)) as picture:
            picture.save(out / f"{part.name}-{number:03}.png")
            pictures.append(picture.copy())
    return sheet.Section(part.heading, part.remark, part.aspect, captions, pictures)


def demo() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--kernel", choices=build.KERNELS, default="stock")
    parser.add_argument("--output", type=Path, default=BUILD / "demo")
    parser.add_argument("images", nargs="*", type=Path)
    options = parser.parse_args()
    images = [file for path in options.images
              for file in (natural_order(path) if path.is_dir() else [path])]
    if missing := [path for path in options.images if not path.exists()]:
        raise Failure(f"{missing[0]}: no such file")
    if options.images and not images:
        raise Failure("there are no files in those folders")
    parts = [part for part in PARTS if part.takes_images or not images]

    print("Building the drivers and the tools", flush=True)
    machine = prepare_board(Kernel(options.kernel), images)
    print("Booting the board", flush=True)
    board = Board(machine)
    with scratch() as folder:
        work = Path(folder)
        try:
            board.check("load_modules && load_video")
            for part in parts:
                print(f"\n{part.heading} {part.remark}", flush=True)
                if part.label:
                    run_on_board(board, part, work / part.name, bool(images))
                else:
                    run_on_host(part, work / part.name)
        finally:
            board.close()
        options.output.mkdir(parents=True, exist_ok=True)
        for part in PARTS:
            for old in options.output.glob(f"{part.name}-*.png"):
                old.unlink()
        sections = [collect(part, work / part.name, options.output) for part in parts]
    sheet.draw([one for one in sections if one.pictures]).save(options.output / "demo.png")
    print(f"\nWhat the mirrors showed: {os.path.relpath(options.output / 'demo.png')}"
          " (each picture is beside it, at full size)")
    return 0


if __name__ == "__main__":
    build.main(demo)
