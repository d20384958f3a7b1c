# SPDX-License-Identifier: MIT
"""A Device as a mapping of its settings."""

import errno
import os
from collections.abc import ItemsView, Iterator, Mapping, ValuesView

from . import _ext
from ._base import Controller
from ._errors import Error, UnknownSettingError
from ._images import Path
from ._values import Value, parse, to_text


def unknown_or(failure: Error) -> Error:
    return UnknownSettingError(*failure.args) if failure.errno == errno.ENOENT else failure


class Settings(Controller, Mapping[str, Value]):
    """Settings, by the names of sysfs and dlpctl."""

    def __getitem__(self, name: str) -> Value:
        """Read a setting: an int (0 or 1 for a switch), a float, a str or a tuple of numbers.

        It is None while the controller does not know the value.
        """
        try:
            return parse(name, _ext.get(self._handle, name))
        except Error as failure:
            if failure.errno == errno.ENODATA:
                return None
            raise unknown_or(failure) from None

    def __setitem__(self, name: str, value: Value) -> None:
        """Change a setting, as set() does."""
        self.set(name, value)

    def __iter__(self) -> Iterator[str]:
        """Iterate over the names of the settings that can be read."""
        return (name for name, flags in _ext.list_settings(self._handle)
                if flags & _ext.SETTING_READ)

    def __len__(self) -> int:
        return sum(1 for _ in self)

    def __contains__(self, name: object) -> bool:
        return isinstance(name, str) and name.lower() in iter(self)

    def set(self, name: str, value: Value, *, force: bool = False) -> None:
        """Change a setting to a number, a bool, a word or a tuple of numbers.

        It returns once the controller has accepted it. force takes a value that
        can harm the hardware, such as a high LED current.
        """
        try:
            _ext.set(self._handle, name, to_text(value), _ext.SET_FORCE * bool(force))
        except Error as failure:
            raise unknown_or(failure) from None

    def update(self, settings: Mapping[str, Value]) -> None:
        """Change several settings, in their order. A failure leaves the earlier ones set."""
        for name, value in settings.items():
            self.set(name, value)

    def choices(self, name: str) -> tuple[Value, ...]:
        """Return the values that a choice takes."""
        return tuple(self[f"{name}_available"])

    def settings(self) -> dict[str, Value]:
        """Read every setting. Those that cannot be read just now are None."""
        return {name: parse(name, text) for name, text in _ext.get_all(self._handle)}

    def items(self) -> ItemsView[str, Value]:
        """Return the items of settings()."""
        return self.settings().items()

    def values(self) -> ValuesView[Value]:
        """Return the values of settings()."""
        return self.settings().values()

    def save_settings(self, path: Path) -> None:
        """Write the settings file that `dlpctl get` prints."""
        text = _ext.save_settings(self._handle)
        with open(path, "wb") as file:
            file.write(text)

    def restore_settings(self, path: Path, *, force: bool = False, dark: bool = False) -> int:
        """Apply a settings file, and return how many of its lines were applied.

        One that was saved while lit gives light, with a warning. With dark it does not,
        and on() then brings what it had lit.
        """
        flags = _ext.SET_FORCE * bool(force) | _ext.RESTORE_DARK * bool(dark)
        return _ext.restore_settings(self._handle, os.fsencode(path), flags)
