# SPDX-License-Identifier: MIT
"""The LightCrafter's rows, measured on the host in real time, over loopback."""

import select
import socket
import subprocess
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from board import build
from board.machine import scratch
from board.lightcrafter import simulator

from .common import Row, duration, write_pictures

PATTERNS = 96
KINDS = ("bmp", "png")
RUNS = 5
LIMIT_SECONDS = 60
# Linux holds back an acknowledgement for 40 ms at least.
STALL_SECONDS = 0.035
# Once this much has been sent, the patterns are under way.
PREAMBLE_BYTES = 10000


@dataclass
class Conversation:
    sent: bytearray = field(default_factory=bytearray)
    answered: int = 0
    stalls: int = 0


def connect(port: int) -> socket.socket:
    peer = socket.create_connection(("127.0.0.1", port), LIMIT_SECONDS)
    peer.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return peer


def relay(listener: socket.socket, port: int) -> Conversation:
    """Pass one connection on to the simulator, and return what went by."""
    heard = Conversation()
    with listener.accept()[0] as client, connect(port) as device:
        client.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        while True:
            start = time.monotonic()
            source = select.select([client, device], [], [])[0][0]
            if not (data := source.recv(1 << 20)):
                return heard
            if len(heard.sent) > PREAMBLE_BYTES and time.monotonic() - start > STALL_SECONDS:
                heard.stalls += 1
            if source is client:
                heard.sent += data
                device.sendall(data)
            else:
                heard.answered += len(data)
                client.sendall(data)


def stream(port: int, heard: Conversation) -> None:
    """Send it all without waiting for any answer, then read the answers."""
    with connect(port) as device:
        device.sendall(heard.sent)
        if len(device.makefile("rb").read(heard.answered)) != heard.answered:
            raise build.Failure("the simulator did not answer the stream")


def best(*actions: Callable[[], object]) -> list[float]:
    """Return the best time of each. They take turns, so that all meet the same load on the host."""
    def timed(action: Callable[[], object]) -> float:
        start = time.monotonic()
        action()
        return time.monotonic() - start

    runs = [[timed(action) for action in actions] for _ in range(RUNS)]
    return [min(times) for times in zip(*runs)]


def rows() -> Iterator[Row]:
    tools = build.HOST.tools()
    with scratch() as folder:
        for kind in KINDS:
            write_pictures(Path(folder, kind), PATTERNS, (608, 684), 1, kind)

        def load(port: int, kind: str) -> None:
            subprocess.run([tools / "dlpctl", "-q", "-d", f"lightcrafter://127.0.0.1:{port}",
                            "load", "--depth", "1", Path(folder, kind)], check=True)

        with (simulator(tools) as port, socket.create_server(("127.0.0.1", 0)) as listener,
              ThreadPoolExecutor() as pool):
            listener.settimeout(LIMIT_SECONDS)
            listening = pool.submit(relay, listener, port)
            load(listener.getsockname()[1], KINDS[0])
            heard = listening.result()

        for link, rate in (("12 Mbit/s", 12000000), ("480 Mbit/s", 480000000), ("no limit", 0)):
            with simulator(tools, *(["--rate", str(rate)] if rate else [])) as port:
                raw, *loads = best(partial(stream, port, heard),
                                   *(partial(load, port, kind) for kind in KINDS))
                for kind, ours in zip(KINDS, loads):
                    yield Row(f"LightCrafter: {PATTERNS} 1-bit {kind.upper()}s, {link}",
                              duration(ours), f"streaming {duration(raw)} ({ours / raw:.2f}x)",
                              "1.5x" if rate else "", ours <= 1.5 * raw)
        yield Row("LightCrafter: delayed-ACK stalls", str(heard.stalls), "", "0", not heard.stalls)
