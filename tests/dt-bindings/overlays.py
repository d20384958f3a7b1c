# SPDX-License-Identifier: MIT
"""Each overlay, applied to the boards' device trees from the kernel's source.

The pins that come out must be free, and be those of the wiring tables in guides/bring-up.md.
"""

import functools
import os
import re
import subprocess
from pathlib import Path

from board import devicetree
from tap import check, done_testing, expect_eq, run

TOP = Path(os.environ["DLPC_TEST_TOP"])
SOURCE = Path(run(TOP / "tools/board/fetch.sh", "source").stdout.strip())
MANUAL = (TOP / "Documentation/guides/bring-up.md").read_text()
HERE = Path(__file__).parent
OVERLAYS = TOP / "dt-bindings/overlays"
MAINLINE = SOURCE / "arch/arm/boot/dts"
PIS = [MAINLINE / f"broadcom/{name}.dts" for name in
       ("bcm2835-rpi-zero-w", "bcm2836-rpi-2-b", "bcm2837-rpi-3-b-plus", "bcm2711-rpi-4-b")]
BONE = MAINLINE / "ti/omap/am335x-boneblack.dts"
PI_SPI, PI_I2C = "raspberry-pi-dlpc200", "raspberry-pi-dlpc4422"
BONE_OVERLAYS = "beaglebone-black-dlpc200", "beaglebone-black-dlpc4422"
# The family, the sources of its tree, and an overlay for each chip
BOARDS = [
    *(("raspberry-pi", (pi,), (PI_SPI, PI_I2C)) for pi in PIS),
    ("raspberry-pi", (PIS[-1],), (PI_SPI, f"{PI_I2C}-i2c-gpio")),
    ("raspberry-pi", (HERE / "pi-5.dts",), ("raspberry-pi-5-dlpc200", PI_I2C)),
    ("beaglebone-black", (BONE,), BONE_OVERLAYS),
    ("beaglebone-black", (BONE, HERE / "cape-universal.dtsi"), BONE_OVERLAYS),
]
# The code of a Raspberry Pi pin's alternative function 0
ALT0 = 4
# An AM335x pad by the kernel's name for it: its GPIO bank and line, and the mode for our use.
PADS = {"SPI0_SCLK": (0, 2, 0), "SPI0_D0": (0, 3, 0), "SPI0_D1": (0, 4, 0), "SPI0_CS0": (0, 5, 7),
        "UART1_CTSN": (0, 12, 3), "UART1_RTSN": (0, 13, 3),
        "GPMC_A1": (1, 17, 7), "GPMC_BEN1": (1, 28, 7)}
PAD_AT = {int(address, 16) - 0x800: name for name, address in re.findall(
    r"AM335X_PIN_(\w+)\s+(0x\w{3})$",
    (SOURCE / "include/dt-bindings/pinctrl/am33xx.h").read_text(), re.M)}


class Tree(devicetree.Tree):
    """With the pins and lines of real boards."""

    def __init__(self, path):
        super().__init__(path)
        self.by_phandle = {cell: node for node in self.nodes
                           for cell in self.cells(node, "phandle")}

    def labelled(self, label):
        return self.words("/__symbols__", label)[0]

    def muxed(self, node):
        """The pins that a node switches: pairs of a GPIO's number or a pad's name, and a mode."""
        for group in map(self.by_phandle.get, self.cells(node, "pinctrl-0")):
            for pin in self.cells(group, "brcm,pins"):
                yield pin, self.cells(group, "brcm,function")[0]
            for pin in self.words(group, "pins"):
                yield int(pin.removeprefix("gpio")), ALT0
            pads = self.cells(group, "pinctrl-single,pins")
            yield from zip(map(PAD_AT.get, pads[0::3]), pads[2::3])

    def gpio(self, node, name):
        """The first line of a property, as its controller, its number and its flags."""
        phandle, line, flags = self.cells(node, name)[:3]
        return self.by_phandle[phandle], line, flags

    def header_pin(self, controller, line):
        """A pin that is wired to two pads has a letter after its name."""
        return self.words(controller, "gpio-line-names")[line].split()[0].rstrip("AB")


@functools.cache
def base(sources):
    name = sources[-1].stem
    Path(f"{name}.top").write_text("".join(f'#include "{source}"\n' for source in sources))
    run("gcc", "-E", "-nostdinc", "-undef", "-D__DTS__", "-x", "assembler-with-cpp",
        f"-I{SOURCE}/include", "-o", f"{name}.dts", f"{name}.top")
    run("dtc", "-q", "-@", "-i", sources[0].parent, "-o", f"{name}.dtb", f"{name}.dts")
    return f"{name}.dtb"


def compiled(name):
    # dtc takes a dormant fragment for a device that lacks its address.
    expect_eq(run("dtc", "-@", "-Wno-unit_address_vs_reg", "-I", "dts", "-O", "dtb", "-o", name,
                  OVERLAYS / f"{name}.dtso").stderr, "")
    return name


def table(family):
    """The pin of each signal in that board's wiring table."""
    section = re.search(rf"^## {family.replace('-', ' ')}\n(.*?)^## ", MANUAL, re.M | re.S | re.I)
    return dict(re.findall(r"^\| DLPC\d+ \| `(\w+)` \| (\w+) \|", section[1], re.M))


def pi_wiring(tree, bus, chip, model):
    fixed = ({9: "SLAVE_SPI_MISO", 10: "SLAVE_SPI_MOSI", 11: "SLAVE_SPI_CLK"} if model == "dlpc200"
             else {2: "SDA", 3: "SCL"})
    if tree.words(bus, "compatible") == ["i2c-gpio"]:
        for pin, signal in fixed.items():
            expect_eq(tree.gpio(bus, f"{signal.lower()}-gpios"), (tree.labelled("gpio"), pin, 6))
    else:
        expect_eq(sorted(tree.muxed(bus)), [(pin, ALT0) for pin in fixed])
    lines = ({"SLAVE_SPI_CS": (bus, "cs-gpios"), "SLAVE_SPI_ACK": (chip, "ack-gpios")}
             if model == "dlpc200" else {"ASICREADY": (chip, "ready-gpios")})
    wiring = {signal: pin for pin, signal in fixed.items()}
    for signal, place in lines.items():
        controller, wiring[signal], flags = tree.gpio(*place)
        expect_eq((controller, flags), (tree.labelled("gpio"), signal == "SLAVE_SPI_CS"))
    return {signal: f"GPIO{pin}" for signal, pin in wiring.items()}, set(wiring.values())


def bone_wiring(tree, bus, chip, model):
    signals = ({"SPI0_SCLK": "SLAVE_SPI_CLK", "SPI0_D0": "SLAVE_SPI_MISO",
                "SPI0_D1": "SLAVE_SPI_MOSI", "SPI0_CS0": "SLAVE_SPI_CS", "GPMC_A1": "SLAVE_SPI_ACK"}
               if model == "dlpc200" else
               {"UART1_CTSN": "SDA", "UART1_RTSN": "SCL", "GPMC_BEN1": "ASICREADY"})
    expect_eq(dict([*tree.muxed(bus), *tree.muxed(chip)]), {pad: PADS[pad][2] for pad in signals})
    lines = {signal: (tree.labelled(f"gpio{PADS[pad][0]}"), PADS[pad][1])
             for pad, signal in signals.items()}
    signal, name = (("SLAVE_SPI_ACK", "ack-gpios") if model == "dlpc200" else
                    ("ASICREADY", "ready-gpios"))
    expect_eq(tree.gpio(chip, name), (*lines[signal], 0))
    if model == "dlpc200":
        expect_eq(tree.gpio(bus, "cs-gpios"), (*lines["SLAVE_SPI_CS"], 1))
    return {signal: tree.header_pin(*line) for signal, line in lines.items()}, set(signals)


def binding_of(model):
    return (TOP / f"dt-bindings/ti,{model}.yaml").read_text()


def follows_binding(properties, model):
    binding = binding_of(model)
    known = [*re.findall(r"^  ([\w,-]+):", binding, re.M), "pinctrl-names", "pinctrl-0", "phandle"]
    expect_eq(set(properties).difference(known), set())
    required = re.search(r"^required:\n((?:  - .*\n)+)", binding, re.M)[1].split()[1::2]
    expect_eq(set(required).difference(properties), set())


def applies(family, sources, overlays):
    """Both chips at once, since their overlays must not get in each other's way."""
    models = "dlpc200", "dlpc4422"
    run("fdtoverlay", "-i", base(sources), "-o", "applied.dtb", *map(compiled, overlays))
    tree, wiring = Tree("applied.dtb"), {}
    wiring_of = pi_wiring if family == "raspberry-pi" else bone_wiring
    for model in models:
        chip, = (node for node in tree.nodes if tree.words(node, "compatible") == [f"ti,{model}"])
        bus = chip.rpartition("/")[0]
        assert tree.enabled(chip), f"{chip} is not enabled"
        follows_binding(tree.nodes[chip], model)
        pins, taken = wiring_of(tree, bus, chip, model)
        wiring |= pins
        for other in filter(tree.enabled, tree.nodes.keys() - {bus, chip}):
            assert not taken.intersection(pin for pin, _ in tree.muxed(other)), f"{other} has a pin"
            if other.rpartition("/")[0] == bus:
                assert tree.cells(other, "reg") != tree.cells(chip, "reg"), f"{other} is in the way"
    expect_eq(wiring, table(family))


def parameters_fit(name):
    """Each parameter is in the manual, and names a cell that is there or a switch that may be."""
    tree = Tree(compiled(name))
    binding = binding_of(re.search(r"dlpc\d+", name)[0])
    assert {"light_pin", "reset_pin", "interlock_pin"} < set(tree.nodes["/__overrides__"])
    for parameter, value in tree.nodes["/__overrides__"].items():
        assert f"`{parameter}" in MANUAL, f"{parameter} is not in the manual"
        node = tree.by_phandle[int.from_bytes(value[:4], "big")]
        target, _, rest = value[4:].partition(b"\0")
        prop, _, offset = target.decode().removesuffix("?").partition(":")
        assert f"\n  {prop}:" in binding or prop in ("sda-gpios", "scl-gpios"), prop
        if prop.endswith("-gpios"):
            expect_eq((offset, len(tree.cells(node, prop))), ("4", 3))
        fragment = re.fullmatch(r"/fragment@(\d+)/__dormant__", node)
        expect_eq(rest, b"\0\0\0\0+%s\0" % fragment[1].encode() if fragment else b"")


def bone_interlock_fits(sources, model, pin, pad):
    """The lines that the overlay keeps as comments add a pulled-down input on that pin."""
    text = (OVERLAYS / f"beaglebone-black-{model}.dtso").read_text()
    Path("lid.dtso").write_text(re.sub(r"^(\t+)// interlock: ", r"\1", text, flags=re.M))
    run("dtc", "-q", "-@", "-I", "dts", "-O", "dtb", "-o", "lid.dtbo", "lid.dtso")
    run("fdtoverlay", "-i", base(sources), "-o", "lid.dtb", "lid.dtbo")
    tree = Tree("lid.dtb")
    chip, = (node for node in tree.nodes if tree.words(node, "compatible") == [f"ti,{model}"])
    controller, line, flags = tree.gpio(chip, "interlock-gpios")
    expect_eq((tree.header_pin(controller, line), flags), (pin, 0))
    assert pin in MANUAL, f"{pin} is not in the manual"
    pads = tree.cells(tree.labelled(f"{model}_pins"), "pinctrl-single,pins")
    assert (pad, 0x20, 7) in zip(pads[0::3], pads[1::3], pads[2::3]), "the pad is not set up"


def check_dt(name):
    return subprocess.run(["make", "-s", "-C", TOP, "check-dt", f"DIR={Path.cwd()}", f"DTS={name}"],
                          text=True, capture_output=True)


def passes_check(name):
    done = check_dt(name)
    assert not done.returncode and "no fault" in done.stdout, done


def fails_check(whole):
    """It names each fault, in an overlay as in a board's compiled tree."""
    faults = {"ti,dark-mode": "<7>", "ti,read-delay-us": "<5>", "ti,fan": "<1>"}
    lines = "".join(f"{name} = {value};" for name, value in faults.items())
    Path("wrong.dtso").write_text((OVERLAYS / f"{PI_I2C}.dtso").read_text().replace(
        "label = ", f"{lines} label = ", 1))
    run("dtc", "-q", "-@", "-I", "dts", "-O", "dtb", "-o", "wrong.dtbo", "wrong.dtso")
    run("fdtoverlay", "-i", base((PIS[-1],)), "-o", "wrong.dtb", "wrong.dtbo")
    done = check_dt("wrong.dtb" if whole else "wrong.dtso")
    assert done.returncode and all(name in done.stderr for name in faults), done.stderr


for family, sources, overlays in BOARDS:
    check(f"{' and '.join(overlays)} fit {sources[-1].stem} and its wiring table",
          applies, family, sources, overlays)
bone = next(sources for family, sources, _ in BOARDS if family != "raspberry-pi")
check("a BeagleBone's DLPC200 takes an interlock",
      bone_interlock_fits, bone, "dlpc200", "P9_15", 0x40)
check("and so does its DLPC4422", bone_interlock_fits, bone, "dlpc4422", "P9_14", 0x48)
for overlay in sorted(OVERLAYS.glob("raspberry-pi-*")):
    check(f"the parameters of {overlay.stem} fit it", parameters_fit, overlay.stem)
check("make check-dt passes a board's tree with both controllers", passes_check, "applied.dtb")
check("and an overlay", passes_check, OVERLAYS / f"{PI_SPI}.dtso")
check("it fails a wrong overlay", fails_check, False)
check("and a wrong tree", fails_check, True)
check("each overlay was applied", expect_eq, {name for *_, names in BOARDS for name in names},
      {overlay.stem for overlay in OVERLAYS.iterdir()})
done_testing()
