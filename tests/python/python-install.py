# SPDX-License-Identifier: MIT
"""The Python package from a source archive to a wheel to a venv. tests/release has the git URL."""
# timeout: 900

import os
import shutil
import sys
from pathlib import Path

import setuptools
from tap import Skip, check, done_testing, expect_eq, run

TOP = Path(os.environ["DLPC_TEST_TOP"])
PIP = sys.executable, "-m", "pip", "--disable-pip-version-check", "--no-cache-dir"
OFFLINE = "--no-index", "--no-build-isolation"
SITE = Path(f"venv/lib/python3.{sys.version_info.minor}/site-packages/dlpc")

for name in "LD_LIBRARY_PATH", "PYTHONPATH":
    del os.environ[name]
os.environ.update(CFLAGS="-O0", PATH=os.environ["PATH"].partition(":")[2])


def makes_archive():
    for part in "LICENSES", "include", "tools":
        shutil.copytree(TOP / part, Path("checkout", part))
    run("env", "-C", "checkout/tools/python", sys.executable, "setup.py", "sdist", "-d", Path.cwd())
    shutil.rmtree("checkout")


def names_what_is_missing():
    Path("pkg-config").write_text('#!/bin/sh\n[ "$2" != libtiff-4 ]\n')
    Path("pkg-config").chmod(0o755)
    said = run("env", f"PKG_CONFIG={Path.cwd()}/pkg-config", *PIP, "wheel", *OFFLINE,
               *Path().glob("dlpc-*.tar.gz"), status=1).stderr
    assert "sudo apt install libtiff-dev\n" in said, said


def names_a_missing_wheel():
    Path("hidden").mkdir()
    Path("hidden/sitecustomize.py").write_text("import sys\nsys.modules['wheel'] = None\n")
    if tuple(map(int, setuptools.__version__.split(".")[:2])) >= (70, 1):
        raise Skip("this setuptools makes wheels by itself")
    said = run("env", f"PYTHONPATH={Path.cwd()}/hidden", *PIP, "wheel", *OFFLINE,
               *Path().glob("dlpc-*.tar.gz"), status=1).stderr
    assert "pip install setuptools wheel" in said, said


def installs():
    run(*PIP, "wheel", *OFFLINE, *Path().glob("dlpc-*.tar.gz"))
    run(sys.executable, "-m", "venv", "--without-pip", "venv")
    run(*PIP, "--python=venv/bin/python", "install", *OFFLINE, *Path().glob("dlpc-*.whl"))
    assert (SITE / "py.typed").exists() and (SITE / "_ext.pyi").exists()


def works_alone():
    version = run(Path(os.environ["DLPC_TEST_BUILD"], "dlpctl"), "--version").stdout.split()[1]
    expect_eq(run("venv/bin/python", "-c", """if True:
        import dlpc, importlib.metadata
        with dlpc.simulate() as simulator, dlpc.open(simulator.address) as device:
            device.show(device.generate("solid", level=77))
            print(simulator.mirrors()[5, 5], dlpc.__version__, importlib.metadata.version("dlpc"))
        assert "libdlpc" not in open("/proc/self/maps").read()
    """).stdout, f"77 {version} {version}\n")


def names_a_lost_library():
    extension, = SITE.glob("_ext.*.so")
    extension.write_bytes(extension.read_bytes().replace(b"libpng16.so.16\0", b"libpng16.so.99\0"))
    said = run("venv/bin/python", "-c", "import dlpc", status=1).stderr
    assert said.endswith("sudo apt install libpng16-99\n"), said


check("setup.py makes a source archive", makes_archive)
check("a build names the package of a missing library", names_what_is_missing)
check("or says that this Python cannot make a wheel", names_a_missing_wheel)
check("pip makes a wheel of the archive, and installs it", installs)
check("it runs with no checkout, libdlpc, dlpctl or numpy", works_alone)
check("an import names the package of a missing library", names_a_lost_library)
done_testing()
