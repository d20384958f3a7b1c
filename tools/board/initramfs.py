# SPDX-License-Identifier: MIT
"""The board's file system: busybox, the tools, the modules, and what a caller adds."""

import lzma
import os
import re
import stat
import tempfile
from collections.abc import Iterable
from pathlib import Path, PurePosixPath

from .build import HERE, TOP, Architecture, Failure, Kernel, run

# The kernel's own modules that the board can load, where they are not built in.
KERNEL_MODULES = ("virtio_mmio", "virtio_console", "9pnet_virtio", "9p", "fixed", "spidev",
                  "i2c_dev", "uhid", "hid_generic", "spi_gpio", "i2c_gpio", "dummy_hcd",
                  "usb_f_hid", "usb_f_fs", "usbhid", "hid_cp2112", "virtio_gpu")


def module_name(path: Path) -> str:
    return path.name.split(".")[0].replace("-", "_")


def module_info(module: bytes, key: str) -> list[str]:
    return [value.decode() for value in re.findall(key.encode() + rb"=([ -~]*)\0", module)]


def module_bytes(arch: Architecture, path: Path) -> bytes:
    """Return a module as the kernel takes it, less the debug data that is most of it."""
    if path.suffix == ".xz":
        return lzma.decompress(path.read_bytes())
    with tempfile.TemporaryDirectory() as folder:
        run(arch.tool("strip"), "--strip-debug", "-o", f"{folder}/module", path)
        return Path(folder, "module").read_bytes()


class Initramfs:
    """An archive in the making. The checkout's files are under /dlpc."""

    def __init__(self, arch: Architecture, tools: Path) -> None:
        self.arch = arch
        self.entries: dict[str, tuple[int, bytes]] = {}
        self.library_folders = [tools, arch.libraries]

        self.add_program("bin/busybox", arch.sysroot / "usr/bin/busybox")
        self.add_library(arch.loader)
        # glibc opens this one by itself, to end a thread.
        self.add_library("libgcc_s.so.1")
        # And these, for iconv.
        for name in "gconv-modules", "UTF-16.so", "UTF-32.so":
            module = arch.libraries / "gconv" / name
            self.add(str(module.relative_to(arch.sysroot)), module.read_bytes())
        if (tools / "dlpctl").exists():
            self.add_program("bin/dlpctl", tools / "dlpctl")
        self.add("bin/dlpc-engines", (TOP / "packaging/dlpc-engines").read_bytes())
        self.add("bin/sh", b"busybox", stat.S_IFLNK | 0o777)
        self.add("init", (HERE / "guest/init").read_bytes())
        self.add("etc/passwd", b"root::0:0::/:/bin/sh\nnobody:*:65534:65534::/:/bin/sh\n")
        self.add("etc/group", b"root::0:\nnogroup::65534:\n")
        self.add_source(HERE / "guest")

    def add(self, name: str, data: bytes, mode: int = stat.S_IFREG | 0o755) -> None:
        for parent in reversed(PurePosixPath(name).parents[:-1]):
            self.entries.setdefault(str(parent), (stat.S_IFDIR | 0o755, b""))
        self.entries[name] = (mode, data)

    def add_source(self, path: Path) -> None:
        """Add a file or folder of the checkout, if it exists."""
        for file in (path, *path.rglob("*")):
            if file.is_file():
                self.add(f"dlpc/{file.relative_to(TOP)}", file.read_bytes())

    def add_program(self, name: str, path: Path) -> None:
        """Add an ELF file and the libraries that it needs."""
        self.add(name, path.read_bytes())
        dynamic = run(self.arch.tool("readelf"), "-d", path, env={"LC_ALL": "C"})
        for library in re.findall(r"\(NEEDED\).*\[(.*)\]", dynamic):
            self.add_library(library)

    def add_library(self, library: str) -> None:
        if f"lib/{library}" in self.entries:
            return
        for folder in self.library_folders:
            if (folder / library).exists():
                self.add_program(f"lib/{library}", folder / library)
                return
        raise Failure(f"the board lacks {library}: add it to tools/board/packages/sysroot.txt")

    def add_modules(self, kernel: Kernel, ours: Iterable[Path]) -> None:
        """Add modules, those they depend on, and the indexes that modprobe reads."""
        own = {module_name(path): path for path in ours}
        paths = {module_name(path): path for path in (kernel.folder / "modules").rglob("*.ko*")}
        paths.update(own)
        folder = f"lib/modules/{(kernel.folder / 'modules').resolve().name}"
        needs: dict[str, list[str]] = {}
        aliases: list[str] = []

        def add(name: str) -> list[str]:
            """Add a module; return it and all that it needs, each before what that needs."""
            if name not in needs:
                module = module_bytes(self.arch, paths[name])
                self.add(f"{folder}/{name}.ko", module)
                aliases.extend(f"alias {alias} {name}\n" for alias in module_info(module, "alias"))
                direct = module_info(module, "depends")[0].replace("-", "_").split(",")
                order = [need for other in direct if other for need in add(other)]
                needs[name] = [*reversed(dict.fromkeys(reversed(order)))]
            return [name, *needs[name]]

        for name in (*own, *KERNEL_MODULES):
            if name in paths:
                add(name)
        self.add(f"{folder}/modules.alias", "".join(aliases).encode())
        self.add(f"{folder}/modules.dep", "".join(
            f"{name}.ko:{''.join(f' {need}.ko' for need in needs[name])}\n"
            for name in needs).encode())
        for index, part in (("modules", "/drivers/dlpc/"), ("kunit-modules", "/tests/kunit/")):
            self.add(f"etc/{index}", "".join(
                f"{name}\n" for name in sorted(own, key=lambda name: len(needs[name]))
                if part in str(own[name])).encode())

    def write(self, path: Path) -> None:
        """Write the archive in cpio's "newc" format, with root as every file's owner."""
        with open(path, "wb") as out:
            entries = {**self.entries, "TRAILER!!!": (0, b"")}
            for inode, (name, (mode, data)) in enumerate(entries.items(), 1):
                encoded = os.fsencode(name) + b"\0"
                fields = (inode, mode, 0, 0, 1, 0, len(data), 0, 0, 0, 0, len(encoded), 0)
                out.write(b"070701" + b"".join(b"%08x" % value for value in fields))
                for part in (encoded, data):
                    out.write(part)
                    out.write(bytes(-out.tell() % 4))
