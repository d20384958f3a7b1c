# SPDX-License-Identifier: MIT
"""A simulated LightCrafter."""

import errno
import fcntl
import os
import signal
import subprocess
import tempfile
import time
import weakref

from . import _ext
from ._arrays import Array, to_array
from ._errors import error, invalid
from ._images import Sequence, canvas_of

PROGRAM = "lightcrafter-sim"


def end(process: "subprocess.Popen[str]", folder: "tempfile.TemporaryDirectory[str]",
        owner: int) -> None:
    if os.getpid() == owner:
        process.terminate()
        process.communicate()
        folder.cleanup()


class Simulator:
    """A simulated LightCrafter, from dlpc.simulate(). Use it in a `with` statement.

    Its attribute address is for dlpc.open(), dlpctl -d or $DLPC_DEVICE. Like the
    module it serves one connection at a time, so close one Device before you open
    the next. It keeps its state until it is closed, or this program ends.
    """

    def __init__(self, **options: object) -> None:
        folder = tempfile.TemporaryDirectory(prefix="dlpc-")
        self._mirrors = os.path.join(folder.name, "mirrors.bmp")
        self._state = os.path.join(folder.name, "state")
        program = os.path.join(os.path.dirname(__file__), PROGRAM)
        command = [program if os.path.exists(program) else PROGRAM, "--port=0"]
        for name in "mirrors", "state":
            if name in options:
                raise invalid(f"the option {name} is taken; use Simulator.mirrors() and .lit")
        options.update(mirrors=self._mirrors, state=self._state)
        for name, value in options.items():
            if value is not None and value is not False:
                command.append(f"--{name.replace('_', '-')}{'' if value is True else f'={value}'}")

        lifeline, held = os.pipe()
        with open(lifeline, "rb") as stdin:
            self._held = open(held, "wb")
            # Its own session keeps a terminal's Ctrl-C from it.
            self._process = subprocess.Popen(command, stdin=stdin, stdout=subprocess.PIPE,
                                             stderr=subprocess.PIPE, text=True,
                                             start_new_session=True)
            # However this program ends, the pipe closes, and the kernel then sends SIGTERM.
            fcntl.fcntl(stdin, fcntl.F_SETOWN, self._process.pid)
            fcntl.fcntl(stdin, fcntl.F_SETSIG, signal.SIGTERM)
            fcntl.fcntl(stdin, fcntl.F_SETFL, os.O_ASYNC)
        self._end = weakref.finalize(self, end, self._process, folder, os.getpid())

        assert self._process.stdout and self._process.stderr
        self.address: str = self._process.stdout.readline().strip()
        if not self.address.startswith("lightcrafter://"):
            said = self._process.stderr.readline().strip()
            self.close()
            raise invalid(said or f"{PROGRAM} did not start")

    def __enter__(self) -> "Simulator":
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"<dlpc.Simulator {self.address}>"

    def _check_running(self) -> None:
        if self._process.poll() is not None:
            raise error(errno.EBADF, "the simulator has ended")

    def close(self) -> None:
        """End the simulator."""
        self._end()
        self._held.close()

    def mirrors(self, *, color: bool = False) -> Array:
        """Return what the mirrors show now, as uint8 of (684, 608), or with color (684, 608, 3).

        It is up to date whenever a call of the Device has returned. A pattern is
        grey, whichever LED lights it.
        """
        self._check_running()
        sequence = Sequence(literal=True).add(self._mirrors)
        rows, columns, _, lattice = _ext.sequence_check(
            sequence.handle, canvas_of(None, _ext.DEPTH_RGB, False))
        return to_array(_ext.sequence_get(
            sequence.handle, 0, (rows, columns, _ext.DEPTH_RGB if color else 8, lattice)))

    @property
    def lit(self) -> bool:
        """Whether light leaves the projector now. mirrors() is the same in the dark."""
        self._check_running()
        with open(self._state) as state:
            return "lit 1\n" in state

    def trigger(self) -> None:
        """Send a pulse to the trigger input, and wait until the mirrors have followed it."""
        self._check_running()
        # The state's file is replaced last of all.
        with open(self._state) as before:
            self._process.send_signal(signal.SIGUSR1)
            while os.path.samestat(os.fstat(before.fileno()), os.stat(self._state)):
                self._check_running()
                time.sleep(0.001)


def simulate(**options: object) -> Simulator:
    """Start a simulated LightCrafter on the loopback address. It needs no hardware.

        with dlpc.simulate() as simulator, dlpc.open(simulator.address) as device:
            device.show(image)
            assert (simulator.mirrors() == image).all()

    The keywords are the options of lightcrafter-sim, such as these:

    firmware  the module's version ("4.0"); older ones lack commands
    camera    "rgb888", "gray8", "gray10", "uyvy", "rgb565" or "bayer". It sees the mirrors.
    record    a folder that gets every new picture
    log       a file that gets a line for each command
    delay     milliseconds before each answer
    cut       close each connection after this many bytes
    """
    return Simulator(**options)
