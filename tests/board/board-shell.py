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
OVERLAY = """/dts-v1/;
/plugin/;
#include <dt-bindings/gpio/gpio.h>
&i2c1 {
    engine@1b {
        compatible = "ti,dlpc4422"; reg = <0x1b>; label = "mine"; little-endian;
        pinctrl-0 = <&pins>; vcc-supply = <&supply>;
        light-gpios = <&gpio 22 GPIO_ACTIVE_LOW>; ready-gpios = <&gpio 17 GPIO_ACTIVE_LOW>;
        command@51 { reg = <0x51>; label = "led"; ti,bytes = <1>; ti,light-switch = <2 3>; };
        command@54 { reg = <0x54>; label = "current"; ti,bytes = <2>; big-endian; };
    };
    wrong@1c { compatible = "ti,dlpc4422"; reg = <0x1c>; ti,boot-timeout-ms = <1>; };
};
&spi0 {
    scanner@1 {
        compatible = "ti,dlpc200"; reg = <1>; label = "scanner"; spi-max-frequency = <1000000>;
        ack-gpios = <&gpio 25 0>; ti,lsb-first;
    };
};
"""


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


def rehearses():
    """A user's overlay for another board, with opcodes that the simulator does not have."""
    Path("mine.dtso").write_text(OVERLAY)
    done = shell("DTS=mine.dtso", text="""set -e
        chip=/sys/kernel/debug/dlpc-sim/mine
        dlpctl -d mine on
        dlpctl -d mine set vendor/current 513
        grep -E '^(light|command.5.) ' $chip/state
        dlpctl -d mine off
        sleep 1
        grep -E '^(light|command.51) ' $chip/state
        dlpctl -d mine get link/byte_order
        dlpctl -d scanner get parked
        cat $chip/breach_log""")
    expect_eq((done.returncode, done.stdout.splitlines()),
              (0, ["command.51 3", "command.54 513", "light 1", "command.51 2", "light 0",
                   "little_endian", "0"]))
    assert "ti,boot-timeout-ms takes 2000 to 120000" in done.stderr, done.stderr


def takes_a_simulated_parent():
    Path("own.dtsi").write_text('/ { own { compatible = "dlpc,sim-i2c"; label = "own"; }; };')
    done = shell("DTS=own.dtsi", "RUN=cat /sys/kernel/debug/dlpc-sim/own/breaches")
    expect_eq(done.stdout, "0\n")


def refuses_a_tree(text, words):
    Path("bad.dtsi").write_text(text)
    done = shell("DTS=bad.dtsi", "RUN=true")
    assert done.returncode and words in done.stderr, done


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
check("DTS puts the controllers of an overlay on simulated buses", rehearses)
check("or adds a fragment that was written for those", takes_a_simulated_parent)
check("one with no controller is refused", refuses_a_tree, "&i2c1 { a { }; };", "has no node")
check("and one that does not compile", refuses_a_tree, "\n&i2c1 { a = ; };", "bad.dtsi:2")
check("record-exposures fails if a picture changes while it is lit", doubts_exposures)
check("modules_install takes KERNEL_SRC", installs_modules)
done_testing()
