# SPDX-License-Identifier: MIT
"""Each libFuzzer target, briefly, from its seeds alone."""
# timeout: 600

from pathlib import Path

from harness import fuzz
from tap import SEED, SOAK, check, done_testing

for program in fuzz.fuzzers(fuzz.targets()):
    check(program.name,
          lambda: fuzz.fuzz(program, Path(program.name), 60 if SOAK else 3, SEED) > 0)
done_testing()
