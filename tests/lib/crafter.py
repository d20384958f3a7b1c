# SPDX-License-Identifier: MIT
"""LightCrafters for host suites in Python: the simulator, and a stand-in with set answers."""

import atexit
import select
import signal
import socket
import struct
import subprocess
import tempfile
import threading
import time
from collections.abc import Callable
from pathlib import Path

from tap import run

SIZE = 608, 684
BUSY, ERROR, WRITE, WRITE_RESPONSE, READ, READ_RESPONSE = range(6)


def packet(kind: int, code: int, data: bytes = b"", flag: int = 0) -> bytes:
    body = struct.pack(">BHB", kind, code, flag) + struct.pack("<H", len(data)) + data
    return body + bytes([sum(body) % 256])


def receive(connection: socket.socket) -> tuple[int, int, bytes, int]:
    """The next packet, as the arguments of packet()."""
    head = connection.recv(6, socket.MSG_WAITALL)
    if len(head) < 6:
        raise EOFError
    rest = connection.recv(int.from_bytes(head[4:], "little") + 1, socket.MSG_WAITALL)
    fields = head[0], int.from_bytes(head[1:3], "big"), rest[:-1], head[3]
    assert packet(*fields) == head + rest, "wrong checksum"
    return fields


def package(*parts: tuple[bytes, bytes, bytes], later_checksums: bool = True) -> bytes:
    """An install package of parts, each a name, a version and its contents."""
    data = struct.pack("<4s32sB3x", b"IPKG", b"7.1", len(parts))
    for number, (name, version, contents) in enumerate(parts):
        data += struct.pack("<4s32sI", name, version, len(contents))
        data += bytes(4 if later_checksums or not number else 0) + contents
    return data


def wait_for(condition: Callable[[], object]) -> None:
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.005)


class Peer:
    address: str

    @property
    def record(self) -> Path:
        """The file in which one keeper leaves the next what it knew."""
        return Path("/dev/shm", "dlpc-" + self.address.split("//")[1])

    def keeper(self) -> int | None:
        """The process that holds the connection for the host."""
        with socket.socket(socket.AF_UNIX, socket.SOCK_SEQPACKET) as probe:
            if probe.connect_ex(self.keeper_name):
                return None
            return int(struct.unpack("3i", probe.getsockopt(
                socket.SOL_SOCKET, socket.SO_PEERCRED, 12))[0])

    @property
    def keeper_name(self) -> str:
        return "\0dlpc/" + self.address.split("//")[1]

    def forget(self) -> None:
        """Remove what the host knows of this port, which another module may have next."""
        for path in self.record, Path(f"{self.record}.log"):
            path.unlink(missing_ok=True)

    def __call__(self, *arguments: object, status: int = 0) -> str:
        """Run dlpctl on it. Returns standard output, or standard error after a failure."""
        done = run("dlpctl", "-d", self.address, *arguments, status=status)
        return done.stderr if status else done.stdout.rstrip("\n")

    def says(self, arguments: str) -> str:
        """Standard error of a command that succeeds."""
        return run("dlpctl", "-d", self.address, *arguments.split()).stderr

    def start(self, *arguments: object) -> "subprocess.Popen[str]":
        """Start dlpctl on it, as the leader of a process group."""
        return subprocess.Popen(["dlpctl", "-d", self.address, *map(str, arguments)], text=True,
                                stdout=subprocess.PIPE, stderr=subprocess.PIPE, process_group=0)

    def refuses(self, arguments: str, *words: str, status: int = 1) -> None:
        said = self(*arguments.split(), status=status)
        assert all(word in said for word in words), said


class Simulator(Peer):
    def __init__(self, *options: object) -> None:
        self.folder = Path(tempfile.mkdtemp())
        self.mirrors = self.folder / "mirrors.bmp"
        self.process = subprocess.Popen(
            ["lightcrafter-sim", "--port=0", "--log=log", "--state=state", "--light=light",
             *map(str, options)],
            cwd=self.folder, stdout=subprocess.PIPE, text=True)
        assert self.process.stdout
        self.address = self.process.stdout.readline().strip()
        self.log = open(self.folder / "log")

    def __enter__(self) -> "Simulator":
        return self

    def __exit__(self, *_: object) -> None:
        self.process.terminate()
        assert self.process.wait() == 0

    def restart(self) -> None:
        self.process.send_signal(signal.SIGUSR2)

    def is_lit(self) -> bool:
        return self.state("lit") == "1"

    def is_dark(self) -> bool:
        return not self.is_lit()

    def state(self, name: str) -> str:
        return dict(line.split() for line in (self.folder / "state").read_text().splitlines())[name]

    def spells(self) -> list[int]:
        """How long each spell of light that has ended lasted, in microseconds."""
        return [int(line.split()[1]) for line in (self.folder / "light").read_text().splitlines()]

    def writes(self) -> list[tuple[str, int, str]]:
        """The code, length and first bytes of each write since the last call."""
        lines = [line.split() for line in self.log.readlines()]
        return [(code, int(size), data) for kind, code, size, data, _ in lines if kind == "write"]

    def connect(self) -> socket.socket:
        return socket.create_connection(("127.0.0.1", int(self.address.rsplit(":", 1)[1])))

    def occupy(self) -> socket.socket:
        """A connection that the module is serving, as another vendor's program would have."""
        connection = self.connect()
        connection.sendall(packet(READ, 0x0101))
        assert select.select([connection], [], [], 30)[0], "the module is not free"
        receive(connection)
        return connection


def watched(*options: object) -> Simulator:
    """A simulator that keeps its picture in self.mirrors."""
    return Simulator("--mirrors=mirrors.bmp", *options)


class StandIn(Peer):
    """Sends what `answer` makes of a packet. For b"" it hangs up; for None it is a sound device."""

    def __init__(self, answer: Callable[[int, int, bytes], bytes | None], version: bytes = b"4.0"):
        self.listener = socket.create_server(("127.0.0.1", 0))
        self.address = f"lightcrafter://127.0.0.1:{self.listener.getsockname()[1]}"
        self.seen: list[tuple[int, int, bytes, int]] = []
        self.answer = answer
        self.forget()
        atexit.register(self.forget)
        timing = struct.pack("<BBIIIB", 0, 0, 0, 9000, 9000, 1)
        self.values = {0x0100: version, 0x0402: b"\1", 0x0400: b"\1\1" + timing,
                       0x0480: b"\1\1\0" + timing + b"\1", 0x0104: b"\x12\1" * 3}
        threading.Thread(target=self.serve, daemon=True).start()

    def respond(self, connection: socket.socket) -> bool:
        self.seen.append(receive(connection))
        kind, code, data, _ = self.seen[-1]
        reply = self.answer(kind, code, data)
        if reply is None:
            reply = packet(kind + 1, code, self.values[code] if kind == READ else b"")
        connection.sendall(reply)
        return bool(reply)

    def serve(self) -> None:
        while True:
            with self.listener.accept()[0] as connection:
                try:
                    while self.respond(connection):
                        pass
                except (EOFError, ConnectionError):
                    pass
