# SPDX-License-Identifier: MIT
"""Which of Debian's kernels can be had whole.

The meta-packages cannot tell. Debian uploads a kernel unsigned and signs it days later; meanwhile
they name the version before, whose headers have left the archive.

This reads package records, as "apt-cache show" prints them. It prints a line for each way to get
a kernel, the best first: the image, both header packages and kbuild, as apt takes their names.
"""

import argparse
import functools
import re
import subprocess
import sys
from collections.abc import Iterator
from dataclasses import dataclass


@dataclass(frozen=True)
class Package:
    name: str
    arch: str
    version: str
    depends: str

    def __str__(self) -> str:
        return f"{self.name}{'' if self.arch == 'all' else f':{self.arch}'}={self.version}"

    @property
    def series(self) -> list[str]:
        return re.findall(r"\d+", self.version)[:2]

    def needs(self, pattern: str) -> str:
        """Return the name of the first dependency that matches, or nothing."""
        found = re.search(pattern, self.depends)
        return found[0] if found else ""


def parse(text: str) -> set[Package]:
    records = (dict(re.findall(r"^(\S+): (.*)$", part, re.M)) for part in text.split("\n\n"))
    return {Package(fields["Package"], fields["Architecture"], fields["Version"],
                    fields.get("Depends", "")) for fields in records if "Package" in fields}


def compare(one: Package, other: Package) -> int:
    if one.version == other.version:
        return 0
    older = subprocess.call(["dpkg", "--compare-versions", one.version, "lt", other.version]) == 0
    return -1 if older else 1


def named(packages: set[Package], pattern: str, arch: str) -> list[Package]:
    """Return the packages whose names match, the newest first."""
    found = [package for package in packages
             if re.fullmatch(pattern, package.name) and package.arch in (arch, "all")]
    return sorted(found, key=functools.cmp_to_key(compare), reverse=True)


def kernels(packages: set[Package], series: str, arch: str, host: str) -> Iterator[list[Package]]:
    flavour = "armmp" if arch == "armhf" else arch
    if series.endswith("-rt"):
        series, flavour = series.removesuffix("-rt"), f"rt-{flavour}"
    numbers = r"\d+\.\d+" if series == "default" else re.escape(series)
    found = named(packages, rf"linux-headers-{numbers}\.\d+(-\d+)?(\+[\w+]+)?-{flavour}", arch)
    if series == "default":
        usual = [meta.series for meta in named(packages, f"linux-image-{flavour}", arch)]
        found.sort(key=lambda headers: headers.series not in usual)

    for headers in found:
        image = re.escape(headers.name.replace("headers", "image"))
        images = named(packages, image, arch) + named(packages, f"{image}-unsigned", arch)
        shared = headers.needs(r"linux-headers-\S+-common(-rt)?")
        commons = named(packages, re.escape(shared), arch)
        commons = [common for common in commons if common.version == headers.version]
        # In 6.1, one kbuild serves all versions up to its own.
        kbuilds = named(packages, re.escape(headers.needs(r"linux-kbuild[^\s,]+")), host)
        kbuilds = [kbuild for kbuild in kbuilds if compare(kbuild, headers) >= 0]
        if commons and kbuilds:
            yield from ([one, headers, commons[0], kbuilds[-1]] for one in images
                        if one.version == headers.version)


def choose() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("what", choices=("kernel", "source"))
    parser.add_argument("series", help="as in 6.12 or 6.12-rt; default prefers the release's own")
    parser.add_argument("arch")
    parser.add_argument("host", help="the architecture that kbuild must run on")
    options = parser.parse_args()
    packages = parse(sys.stdin.read())
    if options.what == "source":
        for source in named(packages, re.escape(f"linux-source-{options.series}"), options.arch):
            print(source)
    else:
        for kernel in kernels(packages, options.series, options.arch, options.host):
            print(*kernel)


if __name__ == "__main__":
    choose()
