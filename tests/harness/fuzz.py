# SPDX-License-Identifier: MIT
"""make fuzz: run the libFuzzer targets of tests/fuzz, under ASan and UBSan."""

import argparse
import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from board import build
from board.build import TOP, Failure

from .programs import SANITIZE, programs

SOURCES = TOP / "tests/fuzz"
TOOLCHAIN = build.Toolchain("fuzz", "clang", f"-O1 -g {SANITIZE} -fsanitize=fuzzer-no-link",
                            f"{SANITIZE} -fsanitize=fuzzer")
FINDINGS = TOOLCHAIN.out / "findings"
# An input that takes longer than this counts as a hang.
INPUT_SECONDS = 120


def targets() -> list[str]:
    return sorted(path.stem for path in SOURCES.glob("*.c"))


def fuzzers(names: Iterable[str]) -> list[Path]:
    TOOLCHAIN.make("-C", "tools", TOOLCHAIN.out / "libdlpc.a")
    return programs(TOOLCHAIN, [SOURCES / f"{name}.c" for name in names])


def fuzz(program: Path, corpus: Path, seconds: int, seed: int) -> int:
    """Run one target, and return how many inputs it tried. Seed 0 is a random one."""
    name = program.name
    corpus.mkdir(parents=True, exist_ok=True)
    FINDINGS.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory(prefix="dlpc-") as folder:
        seeds = Path(folder, "seeds")
        seeds.mkdir()
        for suffix, interpreter in (("sh", "sh"), ("py", sys.executable)):
            if (generator := SOURCES / f"{name}.seeds.{suffix}").exists():
                build.run(interpreter, generator, seeds, cwd=Path(folder),
                          env={"PYTHONPATH": str(TOP / "tests/lib"), "DLPC_TEST_TOP": str(TOP)})
        done = subprocess.run(
            [program, f"-max_total_time={seconds}", f"-seed={seed}", f"-timeout={INPUT_SECONDS}",
             "-verbosity=0", "-print_final_stats=1", f"-artifact_prefix={FINDINGS}/{name}-",
             corpus.resolve(), seeds],
            cwd=folder, env={**os.environ, "TMPDIR": folder}, text=True, errors="replace",
            stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    inputs = re.search(r"number_of_executed_units: (\d+)", done.stdout)
    if done.returncode or not inputs:
        raise Failure(f"{done.stdout[-6000:]}To see it again: {program} {FINDINGS}/{name}-...")
    return int(inputs[1])


def fuzz_all() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=int, default=300)
    parser.add_argument("--jobs", type=int, default=build.CORES)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("names", nargs="*", default=targets())
    options = parser.parse_args()
    if unknown := set(options.names) - set(targets()):
        raise Failure(f"no target is called {min(unknown)}; there are: {' '.join(targets())}")
    # A generator of seeds may call the tools.
    os.environ["PATH"] = f"{build.HOST.tools()}:{os.environ['PATH']}"

    def survives(program: Path) -> bool:
        corpus = TOOLCHAIN.out / "corpus" / program.name
        try:
            inputs = fuzz(program, corpus, options.seconds, options.seed)
        except Failure as failure:
            print(f"FAIL  {program.name}\n{failure}", flush=True)
            return False
        print(f"ok    {program.name}: {inputs} inputs in {options.seconds} s", flush=True)
        return True

    with ThreadPoolExecutor(options.jobs) as pool:
        results = list(pool.map(survives, fuzzers(options.names)))
    print(f"{results.count(True)} passed, {results.count(False)} failed")
    return 0 if results and all(results) else 1


if __name__ == "__main__":
    build.main(fuzz_all)
