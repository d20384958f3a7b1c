# SPDX-License-Identifier: MIT
"""make shell as a user's CI calls it, and modules_install as Yocto does."""
# kernels: stock
# timeout: 900

import os
import subprocess
from pathlib import Path

from board.build import Kernel
from tap import check, done_testing, expect_eq, run

MAKE = "make", "-s", "-C", os.environ["DLPC_TEST_TOP"]
# The board builds and runs its own tools, without sanitizers.
del os.environ["LD_LIBRARY_PATH"]


def shell(*arguments, text=""):
    return subprocess.run([*MAKE, "shell", f"DIR={Path.cwd()}", *arguments], input=text, text=True,
                          capture_output=True)


def runs():
    Path("given").write_text("it's here\n")
    done = shell("""RUN=for name in given; do cat "$name"; done; echo 'to errors' >&2; """
                 """python3 -c 'import dlpc, numpy; print(len(dlpc.devices()))' >made; exit 3""")
    expect_eq(done.stdout, "it's here\n")
    assert done.returncode and "to errors\n" in done.stderr and "Error 3" in done.stderr, done
    expect_eq(Path("made").read_text(), "6\n")


def takes_a_pipe():
    done = shell(text="name=dlpc200-packet\ndlpctl -d $name get model\n")
    expect_eq((done.returncode, done.stdout), (0, "dlpc200\n"))


def doubts_exposures():
    """The guide to CI has the exposures that go well."""
    done = shell(text="""export DLPC_DEVICE=dlpc4422-guide
        dlpctl off
        head -c 12288 /dev/urandom >noise
        record-exposures lit sh -c 'dlpctl on; cat noise noise |
            dlpctl --video Virtual-1 stream --raw rgb24 --mode 64x64; dlpctl off'
        echo $?; record-exposures lit true
        echo $?; record-exposures unlit sh -c 'exit 7'
        echo $? $(ls unlit)""")
    expect_eq(done.stdout, "1\n2\n7\n")
    assert "the picture changed during exposure 1" in done.stderr, done
    assert "lit is not empty" in done.stderr, done


def needs_something_to_run():
    done = shell()
    assert done.returncode and "nothing to run" in done.stderr, done


def installs_modules():
    kernel = Kernel("stock")
    # The board's own build of the modules spares a second one.
    run(*MAKE, "modules_install", f"KERNEL_SRC={kernel.folder}/build", "DEPMOD=true",
        f"INSTALL_MOD_PATH={Path.cwd()}/root", f"module_folder={kernel.module_folder()}",
        *kernel.kbuild_arguments())
    expect_eq(sorted(path.name.partition(".")[0] for path in Path("root").rglob("*.ko*")),
              sorted(path.stem for path in kernel.modules()))


check("RUN passes on output, errors, files and failure, and has Python", runs)
check("commands may be piped in", takes_a_pipe)
check("with neither, it says so", needs_something_to_run)
check("record-exposures fails if a picture changes while it is lit", doubts_exposures)
check("modules_install takes KERNEL_SRC", installs_modules)
done_testing()
