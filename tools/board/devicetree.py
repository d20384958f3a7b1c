# SPDX-License-Identifier: MIT
"""Compiling a user's device tree source, and reading a compiled tree."""

import re
import struct
from pathlib import Path

from .build import Failure, fetch, run

MAGIC = b"\xd0\x0d\xfe\xed"
BEGIN_NODE, END_NODE, PROPERTY, END = 1, 2, 3, 9
MODELS = "ti,dlpc200", "ti,dlpc4422"


class Tree:
    """A compiled device tree, as the properties of each path."""

    def __init__(self, path: Path | str) -> None:
        data = Path(path).read_bytes()
        at, strings = struct.unpack_from(">II", data, 8)
        self.nodes: dict[str, dict[str, bytes]] = {}
        names: list[str] = []
        while (token := struct.unpack_from(">I", data, at)[0]) != END:
            at += 4
            if token == BEGIN_NODE:
                names.append(data[at:data.index(0, at)].decode())
                self.nodes["/".join(names)] = {}
                at += len(names[-1]) + 4 & ~3
            elif token == END_NODE:
                names.pop()
            elif token == PROPERTY:
                size, offset = struct.unpack_from(">II", data, at)
                name = data[strings + offset:data.index(0, strings + offset)].decode()
                self.nodes["/".join(names)][name] = data[at + 8:at + 8 + size]
                at += 8 + size + 3 & ~3

    def cells(self, node: str, name: str) -> list[int]:
        return [cell for cell, in struct.iter_unpack(">I", self.nodes[node].get(name, b""))]

    def words(self, node: str, name: str) -> list[str]:
        return self.nodes[node].get(name, b"").decode(errors="replace").split("\0")[:-1]

    def enabled(self, node: str) -> bool:
        return not node or (self.words(node, "status") in ([], ["okay"], ["ok"])
                            and self.enabled(node.rpartition("/")[0]))

    def children(self, node: str) -> list[str]:
        return [path for path in self.nodes if path and path.rpartition("/")[0] == node]

    def model(self, node: str) -> str | None:
        return next((word for word in self.words(node, "compatible") if word in MODELS), None)

    def controllers(self) -> list[str]:
        return [node for node in self.nodes if self.model(node)]


def is_compiled(path: Path) -> bool:
    if not path.is_file():
        raise Failure(f"{path} is not a file")
    return path.read_bytes().startswith(MAGIC)


def preprocessed(source: Path) -> str:
    """Return a source as the kernel's build gives it to dtc, with the kernel's headers at hand."""
    return run("gcc", "-E", "-nostdinc", "-undef", "-D__DTS__", "-x", "assembler-with-cpp",
               f"-I{fetch('source')}/include", source)


def compiled(source: Path, folder: Path) -> Path:
    """Compile a tree, an overlay or a bare fragment in a folder, unless it is compiled already."""
    tree = folder / f"{source.stem}.dtb"
    if is_compiled(source):
        tree.write_bytes(source.read_bytes())
    else:
        text = preprocessed(source)
        # As an overlay, a fragment may name labels that it does not have.
        header = "" if re.search(r"/dts-v1/\s*;", text) else "/dts-v1/;\n/plugin/;\n"
        (folder / "source").write_text(f"{header}{text}\n")
        try:
            run("dtc", "-q", "-@", "-I", "dts", "-i", source.parent, "-o", tree, folder / "source")
        except Failure:
            raise Failure(f"{source} does not compile") from None
    if not Tree(tree).controllers():
        raise Failure(f"{source} has no node that is compatible with {' or '.join(MODELS)}")
    return tree
