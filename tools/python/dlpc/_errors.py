# SPDX-License-Identifier: MIT
"""Exceptions and warnings. The extension calls error() and warn()."""

import errno
import functools
import os
import sys
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from types import FrameType
from typing import Any


class Error(OSError):
    """A failure, with libdlpc's errno and its message as strerror.

    Where Python has a class for the errno, such as TimeoutError or
    FileNotFoundError, the exception is one of those too.

    result is what the call had done by then, for the calls that say so; else None.
    upper_bound says that the time of an exposure in it is only the most that it can have been.
    """

    result: Any = None
    upper_bound: bool = False


class OutcomeUnknownError(Error):
    """The command may or may not have run (ECOMM). Look before you repeat it."""


class CancelledError(Error):
    """The call was cancelled, or its confirm callback said no (ECANCELED)."""


class UnsupportedError(Error):
    """This controller or its firmware lacks the call (EOPNOTSUPP), or this build does (ENOSYS)."""


class InvalidError(Error, ValueError):
    """An argument, a value or an image is wrong (EINVAL) or out of range (ERANGE)."""


class UnknownSettingError(Error, KeyError):
    """The controller has no setting of that name (ENOENT)."""


class Notice(UserWarning):
    """The call goes on, but something is lost or assumed, or may not do what was meant."""


CLASSES: dict[int, type[Error]] = {
    errno.ECOMM: OutcomeUnknownError,
    errno.ECANCELED: CancelledError,
    errno.EOPNOTSUPP: UnsupportedError,
    errno.ENOSYS: UnsupportedError,
    errno.EINVAL: InvalidError,
    errno.ERANGE: InvalidError,
}


@functools.cache
def class_for(number: int) -> type[Error]:
    builtin = type(OSError(number, ""))
    if number in CLASSES or builtin is OSError:
        return CLASSES.get(number, Error)

    def reduce(self: Error) -> tuple[object, ...]:
        return error, self.args, vars(self)

    return type(builtin.__name__, (Error, builtin), {"__module__": "dlpc", "__reduce__": reduce})


def error(number: int, message: str) -> Error:
    return class_for(number)(number, message)


def invalid(message: str) -> Error:
    return error(errno.EINVAL, message)


def warn(message: str) -> None:
    """Issue a notice, from the line that called the package."""
    folder = os.path.dirname(__file__)
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame and os.path.dirname(frame.f_code.co_filename) == folder:
        frame = frame.f_back
        level += 1
    warnings.warn(message, Notice, level)


def choice(keyword: str, word: str | None, words: Sequence[str | None]) -> int:
    """Return the value of an enum, given its members' words in their order."""
    if word not in words:
        raise invalid(f"{keyword} is one of {', '.join(filter(None, words))}, not {word!r}")
    return words.index(word)


@contextmanager
def reporting(result: Callable[[list[Any]], object]) -> Iterator[list[Any]]:
    """Yield a list for the extension to report in, and give an Error the result made of it."""
    done: list[Any] = []
    try:
        yield done
    except Error as failure:
        failure.result = result(done) if done else None
        raise
