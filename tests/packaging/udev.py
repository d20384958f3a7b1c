# SPDX-License-Identifier: MIT
"""The installed rules under Debian's udev: the uevents, and the settings in /etc/dlpc."""
# kernels: stock
# timeout: 900

from pathlib import Path

from board import build
from board.machine import Board, Machine
from harness.programs import files_for_tests
from tap import check, done_testing, expect_eq

SCANNER, PROJECTOR = "dlpc200-packet", "dlpc4422-engine"
RULES = "usr/lib/udev/rules.d"


def on(label, command):
    script = f"set -e; use_device {label}; export DLPC_DEVICE={label}; {command}"
    return board.check(script, 300).strip()


def await_event(count, command, label=SCANNER):
    """Run a command, and return the variables of the device's events that udev then handles."""
    text = on(label, f": >/run/events; {command}; "
              f"handled() {{ [ $(grep -c ^UDEV /run/events) -ge {count} ]; }}; "
              "wait_for 60 handled; udevadm settle; cat /run/events")
    return [line for line in text.splitlines() if line.startswith(("ACTION=", "DLPC_"))]


def rebind(label):
    return await_event(2, 'bus=$(realpath $sys/device); driver=$(realpath $bus/driver); '
                       'put $driver/unbind ${bus##*/}; put $sim/event reset; '
                       'put $driver/bind ${bus##*/}', label)


def scanner_is_set_up():
    expect_eq(on(SCANNER, "cat $sys/led_green/intensity $sys/flip_vertical; sim_state light"),
              "12.5\n1\n0")


def scanner_appears():
    on(SCANNER, "dlpctl set led_green/intensity 12.5; dlpctl set flip_vertical 1; "
       f"dlpctl set led_green/enable 1; dlpctl get >/etc/dlpc/{SCANNER}.conf; dlpctl off")
    spells = on(SCANNER, "sim_state light_count")
    expect_eq(rebind(SCANNER), ["ACTION=remove", "ACTION=add"])
    scanner_is_set_up()
    expect_eq(on(SCANNER, "sim_state light_count"), spells)
    expect_eq(on(SCANNER, "dlpctl on; cat $sys/led_green/lit"), "1")


def other_events_leave_it_lit():
    expect_eq(await_event(1, "put $sim/fault/dad 1; cat $sys/fault/dad; put $sim/fault/dad 0"),
              ["ACTION=change", "DLPC_EVENT=fault", "DLPC_FAULT=fault/dad"])
    expect_eq(await_event(1, "udevadm trigger $sys"), ["ACTION=change"])
    expect_eq(on(SCANNER, "sim_state light"), "1")


def own_reset():
    expect_eq(await_event(1, "put $sim/event reset"),
              ["ACTION=change", "DLPC_EVENT=reset", "DLPC_RESET=unexpected"])
    scanner_is_set_up()


def asked_reset():
    expect_eq(await_event(1, "dlpctl reset; udevadm settle; expect_file $sys/flip_vertical 1"),
              ["ACTION=change", "DLPC_EVENT=reset", "DLPC_RESET=requested"])
    scanner_is_set_up()


def under_the_latch():
    await_event(1, "put $sim/lid_open 1; put $sim/event reset")
    scanner_is_set_up()
    on(SCANNER, "put $sim/lid_open 0; dlpctl inhibit --clear")


def projector():
    def is_set_up():
        expect_eq(on(PROJECTOR, "cat $sys/contrast; sim_state light"), "77\n0")

    on(PROJECTOR, f"dlpctl set contrast 77; dlpctl get >/etc/dlpc/{PROJECTOR}.conf")
    rebind(PROJECTOR)
    is_set_up()
    expect_eq(await_event(1, "put $sim/event reset", PROJECTOR)[-1], "DLPC_RESET=unexpected")
    is_set_up()


def described_engine():
    """The file holds one of the description's own commands, and the bridge comes later."""
    spare = "$SIMULATORS/dlpc4422-spare"
    board.check("printf '%s\\n' 'i2c_adapter = CP2112*' command@d2/label=uv_switch "
                "command@d2/ti,bytes=1 'command@d2/ti,light-switch=0 7' command@d6/label=current "
                "command@d6/ti,bytes=2 command@d6/big-endian=1 >/run/vat.conf && "
                "echo 'vendor/current = 513' >/etc/dlpc/vat.conf && "
                "dlpc-engines apply /run/vat.conf")
    for command in f"put {spare}/bridge cp2112", f"put {spare}/event reset":
        await_event(1, command)
        expect_eq(on("vat", f"cat $sys/vendor/current; sim={spare}; sim_state light"), "513\n0")
    board.check(f"dlpc-engines remove vat && put {spare}/bridge none")


def no_file():
    on(PROJECTOR, f"rm /etc/dlpc/{PROJECTOR}.conf")
    rebind(PROJECTOR)
    expect_eq(on(PROJECTOR, "cat $sys/contrast $sys/light"), "100\n1")


kernel = build.Kernel("stock")
files = files_for_tests(kernel.arch, kernel.arch.toolchain().tools())
files.add_modules(kernel, kernel.modules())
# The board has dlpctl in /bin, so the rules work only if they are installed for that.
build.run("scripts/install.sh", "install", Path.cwd(), f"/{RULES}",
          kernel.module_folder(""), "/bin")
files.add(f"{RULES}/60-dlpc.rules", Path(RULES, "60-dlpc.rules").read_bytes(), 0o100644)
debian = build.fetch("root", "root-board", "arm64")
libraries = debian / "usr/lib/aarch64-linux-gnu"
files.library_folders += [libraries, libraries / "systemd"]
files.add_program("bin/udevadm", debian / "usr/bin/udevadm")
files.add("bin/systemd-udevd", b"udevadm", 0o120777)

board = Board(Machine(kernel, files))
board.check("load_modules && mkdir /etc/dlpc && echo dlpc::900: >>/etc/group")
board.check("systemd-udevd --daemon >/run/udev.log 2>&1 && wait_for 60 udevadm control --ping")
board.check("udevadm monitor --udev --property --subsystem-match=dlpc >>/run/events & "
            "wait_for 60 grep -q ^UDEV /run/events")

check("a DLPC200 that appears gets its file with no light, and on brings that", scanner_appears)
check("a fault has a uevent, and neither that nor a trigger puts the light out",
      other_events_leave_it_lit)
check("it gets the file again after a reset of its own", own_reset)
check("and after one that was asked for, by the time udev has settled", asked_reset)
check("and while the lid is open", under_the_latch)
check("a DLPC4422 gets its file when it appears and after a reset", projector)
check("so does an engine that is described in configfs", described_engine)
check("a chip with no file is left as it booted", no_file)
check("no breach", lambda: expect_eq(board.check("cat $SIMULATORS/*/breach_log"), ""))
board.close()
done_testing()
