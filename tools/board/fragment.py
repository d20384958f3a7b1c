# SPDX-License-Identifier: MIT
"""A user's device tree on the board: each controller in it gets a simulated bus and chip."""

import re
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from . import devicetree
from .build import Failure
from .devicetree import Tree

# Of a GPIO's flags, the simulated light follows active low, open drain and open source.
LIGHT_FLAGS = 7
# These refer to the user's board, or are written anew.
OF_THE_BOARD = re.compile(r"reg|status|(linux,)?phandle|pinctrl-.*|.*-supply|.*-gpios")
# A simulated DLPC200 has the other order of bits, and its host selects it with a low level.
OF_THE_WIRE = "ti,lsb-first", "spi-lsb-first", "spi-cs-high", "ti,pixels-msb-first"


@dataclass(frozen=True)
class Bus:
    """A simulated bus: its own properties, the chip's address, and each line's number and flags."""

    properties: str
    address: int
    lines: dict[str, tuple[int, int]]


BUSES = {
    "ti,dlpc200": Bus('compatible = "dlpc,sim-spi";', 0, {
        "ack-gpios": (0, 0), "reset-gpios": (1, 1), "light-gpios": (8, 0),
        "interlock-gpios": (12, 0), "trigger-in-gpios": (16, 0), "trigger-out-gpios": (20, 0)}),
    "ti,dlpc4422": Bus('compatible = "dlpc,sim-i2c"; dlpc,as-described;', 0x1a, {
        "ready-gpios": (0, 0), "reset-gpios": (1, 1), "light-gpios": (2, 0),
        "interlock-gpios": (5, 0), "trigger-in-gpios": (6, 0), "trigger-out-gpios": (7, 0)}),
}


def as_source(name: str, value: bytes) -> str:
    return f"{name} = [{value.hex()}];" if value else f"{name};"


def chip_properties(tree: Tree, node: str, bus: Bus, host: str) -> Iterator[str]:
    for name, value in tree.nodes[node].items():
        if name in bus.lines:
            line, flags = bus.lines[name]
            if name == "light-gpios" and len(value) >= 12:
                flags = value[-1] & LIGHT_FLAGS
            yield f"{name} = <&{host} {line} {flags}>;"
        elif name in OF_THE_WIRE or name.endswith("-gpios"):
            print(f"{node.rpartition('/')[2]}: the board leaves {name} out", file=sys.stderr)
        elif not OF_THE_BOARD.fullmatch(name):
            yield as_source(name, value)


def on_own_bus(tree: Tree, node: str, number: int) -> Iterator[str]:
    bus, host = BUSES[str(tree.model(node))], f"rehearsal{number}"
    yield f"/ {{ {host}: rehearsal-{number} {{ {bus.properties}"
    yield "#address-cells = <1>; #size-cells = <0>; gpio-controller; #gpio-cells = <2>;"
    yield f"dlp@{bus.address:x} {{ reg = <{bus.address}>; dlpc,may-fail;"
    yield from chip_properties(tree, node, bus, host)
    for child in tree.children(node):
        yield f"{child.rpartition('/')[2]} {{"
        yield from (as_source(name, value) for name, value in tree.nodes[child].items()
                    if not name.endswith("phandle"))
        yield "};"
    yield "}; }; };"


def for_the_board(source: Path, folder: Path) -> Path:
    """Return a fragment, in a folder, that has the controllers of the user's file."""
    fragment = folder / "fragment.dtsi"
    text = "" if devicetree.is_compiled(source) else devicetree.preprocessed(source)
    # One that was written for the simulators is added as it is.
    if re.search(r'"dlpc,sim-|&sim_', text):
        fragment.write_text(re.sub(r"/(dts-v1|plugin)/\s*;", "", text) + "\n")
        return fragment

    tree = Tree(devicetree.compiled(source, folder))
    nodes = [node for node in tree.controllers() if tree.enabled(node)]
    if not nodes:
        raise Failure(f"each controller in {source} is disabled, or on a bus that is")
    fragment.write_text("".join(f"{line}\n" for number, node in enumerate(nodes)
                                for line in on_own_bus(tree, node, number)))
    return fragment
