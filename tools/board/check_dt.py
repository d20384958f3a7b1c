# SPDX-License-Identifier: MIT
"""make check-dt: check the controllers in a tree, an overlay or a fragment against the bindings."""

import argparse
import re
import subprocess
from pathlib import Path

from . import build, devicetree
from .machine import scratch


def check_dt() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--dts", type=Path)
    parser.add_argument("folder", type=Path, help="where a relative name starts")
    options = parser.parse_args()
    if not options.dts:
        raise build.Failure("give the file to check, as in: make check-dt DTS=board.dtso")

    with scratch() as folder:
        tree = devicetree.compiled(options.folder / options.dts, Path(folder))
        count = len(devicetree.Tree(tree).controllers())
        # dt-validate passes over each node whose name starts with two underscores.
        tree.write_bytes(tree.read_bytes().replace(b"__overlay__", b"overlay-top"))
        done = subprocess.run([build.TOP / "scripts/check-tree.sh", tree], text=True,
                              stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    if done.returncode or done.stdout:
        # The schemas that it names were copies in a scratch folder.
        text = re.sub(r"\n\tFrom schema: .*", "", done.stdout)
        raise build.Failure(text.replace(str(tree), str(options.dts)).rstrip())
    print(f"{options.dts}: no fault in {count} controller{'s' * (count > 1)}")
    return 0


if __name__ == "__main__":
    build.main(check_dt)
