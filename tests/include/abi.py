# SPDX-License-Identifier: MIT
"""What compiled programs rely on is just what abi.txt lists, on the host, arm64 and 32-bit arm.

For something new, add the line that this prints.
Documentation/development/releasing.md has the rules.
"""

import os
import re
import shutil
from pathlib import Path

from tap import check, done_testing, expect_eq, run

TOP = Path(os.environ["DLPC_TEST_TOP"])
FROZEN = {line for line in (TOP / "tests/include/abi.txt").read_text().splitlines()
          if line and not line.startswith("#")}
SYSROOT = run(TOP / "tools/board/fetch.sh", "root", "sysroot", "arm64").stdout.strip()
COMPILERS = ["gcc"], ["aarch64-linux-gnu-gcc", f"--sysroot={SYSROOT}"], ["arm-linux-gnueabihf-gcc"]


def declarations(include):
    """Yield each fact of the headers: a format, and the C expressions that fill it."""
    text = "".join(path.read_text() for path in sorted(include.rglob("*.h")))
    text = re.sub(r"/\*.*?\*/", "", text, flags=re.S)
    for name in re.findall(r"^#define (DLPC(?!_API\b)\w+) ", text, re.M):
        yield f"{name} = {{}}", [name]
    for body in re.findall(r"^enum \w* ?\{(.*?)\};", text, re.M | re.S):
        for name in re.findall(r"^\t(\w+)", body, re.M):
            yield f"{name} = {{}}", [name]
    for tag, body in re.findall(r"^struct (\w+) \{(.*?)^\};", text, re.M | re.S):
        yield f"struct {tag}: {{}} bytes", [f"sizeof(struct {tag})"]
        for member in body.split(";")[:-1]:
            kind, name, length = re.fullmatch(r"\s*([\w *]+?) ?(\w+)(\[.*\])?", member).groups()
            yield (f"struct {tag}: {name} is {kind}{length or ''} at {{}}",
                   [f"__builtin_offsetof(struct {tag}, {name})"])
    for prototype in re.findall(r"^(?:DLPC_API |(?=typedef ))([^;]*);", text, re.M):
        # The names of parameters are free to change.
        yield re.sub(r"(?<=[ *])\w+(?=[,)])", "", " ".join(prototype.split())
                     ).replace(" ,", ",").replace(" )", ")"), []


def measure(include, compiler, expressions):
    """Have the compiler work the values out, so that nothing needs to run."""
    Path("probe.c").write_text("#include <dlpc.h>\n#include <linux/dlpc.h>\n" + "".join(
        f"const unsigned short value{number}[] = {{ " + ", ".join(
            f"(unsigned long long)({expression}) >> {shift} & 0xffff" for shift in (0, 16, 32, 48))
        + " };\n" for number, expression in enumerate(expressions)))
    run(*compiler, "-c", "-fno-toplevel-reorder", "-fno-zero-initialized-in-bss",
        f"-I{include}", f"-I{include}/uapi", "probe.c")
    run(compiler[0].replace("gcc", "objcopy"), "-Obinary", "-j.rodata", "probe.o", "values")
    data = Path("values").read_bytes()
    expect_eq(len(data), 8 * len(expressions))
    return [int.from_bytes(data[at:at + 8], "little") for at in range(0, len(data), 8)]


def header_lines(include):
    facts = list(declarations(include))
    expressions = [expression for _, needed in facts for expression in needed]
    host, wide, narrow = (measure(include, compiler, expressions) for compiler in COMPILERS)
    expect_eq(host, wide)
    values = iter(f"{a:#x}" if a == b else f"{a:#x} ({b:#x} on 32 bits)"
                  for a, b in zip(wide, narrow))
    return [form.format(*(next(values) for _ in needed)) for form, needed in facts]


def library_lines():
    library = Path(os.environ["DLPC_TEST_BUILD"], "libdlpc.so")
    symbols = run("nm", "-D", "--defined-only", "--format=just-symbols", library).stdout.split()
    soname = re.search(r"soname: \[(.*)\]", run("readelf", "-d", library).stdout)[1]
    return [f"exports {symbol}" for symbol in symbols] + [f"soname {soname}"]


def nothing(what, lines):
    assert not lines, "\n".join([what, *lines])


def notices(header, old, new, lost):
    shutil.copytree(TOP / "include", "changed", dirs_exist_ok=True)
    path = Path("changed", header)
    path.write_text(path.read_text().replace(old, new, 1))
    gone = FROZEN - {*header_lines(Path("changed")), *library}
    assert any(line.startswith(lost) for line in gone), gone


def exports_match_headers():
    declared = {match[1] for line in present if (match := re.match(r"(?!typedef).*?(\w+)\(", line))}
    expect_eq(declared ^ set(re.findall(r"exports (\w+)@", "\n".join(library))), set())


def one_layout():
    kernel = re.findall(r"^struct (\w+) \{", (TOP / "include/uapi/linux/dlpc.h").read_text(), re.M)
    starts = ("DLPC_IOC_", *(f"struct {tag}:" for tag in kernel))
    nothing("these differ:", [line for line in present
                              if line.startswith(starts) and "32 bits" in line])


library = library_lines()
present = header_lines(TOP / "include") + library
check("all that was released is still there", nothing, "changed or gone:",
      sorted(FROZEN.difference(present)))
check("all that is there is frozen", nothing, "add to abi.txt:",
      [line for line in present if line not in FROZEN])
check("the library exports just what its headers declare", exports_match_headers)
check("the ioctls are the same on 32 and 64 bits", one_layout)
check("a new number for an ioctl is noticed", notices,
      "uapi/linux/dlpc.h", "0x11, struct", "0x1f, struct", "DLPC_IOC_ORDER =")
check("two members that change places are noticed", notices, "uapi/linux/dlpc.h",
      "__u16 status;\n\t__u16 reason;", "__u16 reason;\n\t__u16 status;", "struct dlpc_result: st")
check("a name in the middle of an enum is noticed", notices, "dlpc/pattern.h",
      "\tDLPC_AXIS_ROWS,", "\tDLPC_AXIS_NEW,\n\tDLPC_AXIS_ROWS,", "DLPC_AXIS_ROWS =")
check("a new type for a parameter is noticed", notices, "dlpc/flash.h",
      "uint32_t size)", "uint64_t size)", "int dlpc_flash_erase(")
done_testing()
