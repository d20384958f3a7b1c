# SPDX-License-Identifier: MIT
"""What every part of a Device builds on."""

from collections.abc import Callable
from typing import NamedTuple

from . import _ext
from ._values import Value, parse

# Called with the stage ("load", "verify", "erase", "write", "run", "check" or "expose"), how
# much of it is done, and its total. An exception stops the job, and is raised by the call.
Progress = Callable[[str, int, int], object]

STAGES = ("load", "verify", "erase", "write", "run", "expose")
HEALTH = ("ok", "warning", "fault")


class Status(NamedTuple):
    """An item of Device.status(). health is "ok", "warning" or "fault"."""

    value: Value
    health: str
    advice: str | None


class Check(NamedTuple):
    """A check of Device.selftest(), and what it found."""

    passed: bool
    finding: str


class SelfTest(NamedTuple):
    """The report of Device.selftest(). failed counts the checks that did not pass.

    device, settings and status are as from info(), settings() and status().
    """

    failed: int
    checks: dict[str, Check]
    host: dict[str, str]
    device: dict[str, Value]
    settings: dict[str, Value]
    status: dict[str, Status]


def with_stage_names(progress: Progress | None) -> Callable[[int, int, int], object] | None:
    if progress is None:
        return None
    report = progress
    return lambda stage, done, total: report(STAGES[stage], done, total)


class Controller:
    """The controller as a whole."""

    _handle: _ext.Handle
    name: str
    model: str

    def info(self) -> dict[str, Value]:
        """Return what the controller is: its model, size and versions."""
        return {name: parse(name, text) for name, text in _ext.info(self._handle)}

    def status(self) -> dict[str, Status]:
        """Return its state and faults by name, with advice for each that is not "ok"."""
        return {name: Status(parse(name, text), HEALTH[health], advice)
                for name, text, health, advice in _ext.status(self._handle)}

    def selftest(self) -> SelfTest:
        """Check the controller and its link, as `dlpctl selftest` does. It only reads.

        A check that fails raises nothing: look at the report's failed.
        """
        report = SelfTest(0, {}, {}, {}, {}, {})
        values = {"device": report.device, "settings": report.settings}
        for section, name, text, health, advice in _ext.selftest(self._handle):
            if section == "checks":
                report.checks[name] = Check(HEALTH[health] == "ok", text or "")
            elif section == "host":
                report.host[name] = text or ""
            elif section == "status":
                report.status[name] = Status(parse(name, text), HEALTH[health], advice)
            else:
                values[section][name] = parse(name, text)
        return report._replace(failed=sum(not check.passed for check in report.checks.values()))

    def find_link(self) -> list[list[str]]:
        """Try a DLPC200's SPI settings, and return the device tree properties of each that works.

        The plainest comes first. If the present settings work, no others are tried.
        """
        return [properties.split() for properties in _ext.find_link(self._handle)]

    def reset(self, *, line: bool = False) -> None:
        """Reset it, by command or by its reset line, and wait until it has booted.

        It loses its patterns and settings. A LightCrafter lacks this.
        """
        _ext.reset(self._handle, _ext.RESET_BY_LINE * bool(line))

    def cancel(self) -> None:
        """Make the long call that is running in another thread raise CancelledError.

        With no call running it does nothing.
        """
        _ext.cancel(self._handle)

    def raw(self, opcode: int, parameters: bytes = b"", *, read: int = 0) -> bytes:
        """Send any command to a DLPC4422, and return `read` bytes of its reply.

        Bytes are in wire order. A wrong command can hang the chip. Needs CAP_SYS_RAWIO.
        """
        return _ext.raw_command(self._handle, opcode, bytes([*parameters]), read)

    def write_register(self, address: int, value: int) -> None:
        """Write one of a DLPC200's registers. A wrong value can hang the chip."""
        _ext.write_register(self._handle, address, value)
