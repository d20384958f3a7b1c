# SPDX-License-Identifier: MIT
"""The Python package on the board, with both drivers and video. guest/drivers.py has the tests."""
# kernels: stock
# timeout: 900

import sys
from pathlib import Path

from board import build, interpreter
from board.binding import add_binding
from board.machine import Board, Machine
from harness.programs import files_for_tests
from harness.verdict import KERNEL_REPORT, kernel_messages
from PIL import Image

kernel = build.Kernel("stock")
files = files_for_tests(kernel.arch, kernel.arch.toolchain().tools())
interpreter.add_python(files)
add_binding(files)
for name in ("examples/scan.py", "examples/trials.py",
             "tests/lib/raises.py",
             "tests/lib/tap.py", "tests/python/guest"):
    files.add_source(build.TOP / name)
files.add_modules(kernel, kernel.modules())
board = Board(Machine(kernel, files))


def relay(line):
    """Pass the guest's TAP on, and answer its questions about the video output."""
    if not line.startswith("@screen "):
        print(line, end="", flush=True)
        return
    board.screendump(Path("screen.ppm"))
    colors = [bytes(color).hex() for _, color in Image.open("screen.ppm").getcolors(1 << 24)]
    board.send(f"{'equal' if colors == line.split()[1:] else colors[:4]}\n".encode())


board.check("load_modules; modprobe virtio_gpu")
reply = board.run("run_suite env PYTHONPATH=/dlpc/tests/lib /usr/bin/python3 "
                  "/dlpc/tests/python/guest/drivers.py", 800, relay)
breaches = board.check("unload_modules; breach_report")
messages = kernel_messages(board.check("kernel_log"))
board.close()
if breaches or KERNEL_REPORT.search(messages):
    print(f"Bail out! a breach of the protocol, or a kernel report\n{breaches}{messages}")
sys.exit(reply.status != 0)
