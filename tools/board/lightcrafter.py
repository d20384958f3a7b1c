# SPDX-License-Identifier: MIT
"""A simulated LightCrafter, for the demo and the benchmark."""

import contextlib
import subprocess
from collections.abc import Iterator
from pathlib import Path

from .build import Failure


@contextlib.contextmanager
def simulator(tools: Path, *options: str | Path) -> Iterator[int]:
    """Run the simulator on a free port of loopback, and give that port."""
    with subprocess.Popen([tools / "lightcrafter-sim", "--port", "0", *options], text=True,
                          stdout=subprocess.PIPE) as process:
        try:
            assert process.stdout
            if not (address := process.stdout.readline()):
                raise Failure("lightcrafter-sim did not start")
            yield int(address.rsplit(":", 1)[1])
        finally:
            process.terminate()
