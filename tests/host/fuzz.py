# SPDX-License-Identifier: MIT
"""Each libFuzzer target, briefly, from its seeds alone."""
# timeout: 600

import os
import sys
from pathlib import Path

from tap import SEED, SOAK, check, done_testing

sys.path.insert(0, os.environ["DLPC_TEST_TOP"] + "/tests")
from harness import fuzz  # noqa: E402

for program in fuzz.programs(fuzz.targets()):
    check(program.name,
          lambda: fuzz.fuzz(program, Path(program.name), 60 if SOAK else 3, SEED) > 0)
done_testing()
