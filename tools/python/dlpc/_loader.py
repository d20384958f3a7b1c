# SPDX-License-Identifier: MIT
"""Importing the extension, with advice if a C library that it needs is missing."""

import importlib
import re


def debian_package(library: str, version: str) -> str:
    if (library, version) == ("libjpeg", "62"):
        return "libjpeg62-turbo"
    if library == "libjpeg":
        return f"libjpeg-turbo{version}"
    return f"{library}{'-' if library[-1].isdigit() else ''}{version}"


try:
    importlib.import_module("._ext", __package__)
except ImportError as error:
    missing = re.match(r"(lib[\w-]+)\.so\.(\d+): cannot open", str(error))
    if not missing:
        raise
    raise ImportError(f"dlpc needs the C library {missing[1]}.so.{missing[2]}. On Debian or "
                      f"Ubuntu: sudo apt install {debian_package(missing[1], missing[2])}",
                      name=error.name, path=error.path) from None
