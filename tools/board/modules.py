# SPDX-License-Identifier: MIT
"""make board-modules: build the modules for one of the board's kernels."""

import argparse

from . import build


def modules() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--kernel", choices=build.KERNELS, default="stock")
    for module in build.Kernel(parser.parse_args().kernel).modules():
        print(module.relative_to(build.TOP))
    return 0


if __name__ == "__main__":
    build.main(modules)
