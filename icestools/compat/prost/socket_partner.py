"""Prost's socket: another program on this computer gives each year's biology and gets the stock numbers."""

import io
import select
import socket
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

import numpy as np

from icestools.compat.prost.population import highest_of
from icestools.core import limits
from icestools.core.arrays import Array
from icestools.errors import InputError
from icestools.formats.text import numbers
from icestools.runs import files
from icestools.simulation.blocks import Progress
from icestools.simulation.population import Population

_LOOPBACK = "127.0.0.1"
# What Prost asks for, and our names for those tables.
_TABLES = {
    "Weight in stock": "stock_weight",
    "Weight in catch": "landings_weight",
    "Maturity": "maturity",
    "Natural Mortality": "m",
}
_POLL_SECONDS = 0.3
_LONGEST_LINE = 65_536
# All that is received goes into the log, which a rerun must be able to read.
_MOST_VALUES = 4_000_000
_MOST_BYTES = limits.FILE_BYTES * 2 // 3


class SocketPartner:
    """The conversation, over a connection or with the lines that a log holds. `received` keeps those lines."""

    def __init__(
        self, *, port: int, age_count: int, read_line: Callable[[int], bytes], write: Callable[[bytes], object]
    ) -> None:
        self.received = bytearray()
        self._port = port
        self._age_count = age_count
        self._read_line = read_line
        self._write = write
        self._line_number = 0

    def send(self, text: str) -> None:
        # A connection that has gone shows at the next read, where it can be told what was missing.
        with suppress(OSError):
            self._write(text.encode())

    def tables_for(self, year: int) -> Mapping[str, Array]:
        """Ask for the year's tables, each by (age, simulation) and the catch weights by fleet too."""
        self.send(f"Year: {year}\n")
        tables = {name: self._ask(title, year, highest_of(name))[:, None] for title, name in _TABLES.items()}
        tables["landings_weight"] = tables["landings_weight"][None]
        return tables

    def take_numbers(self, year: int, numbers: Array) -> None:
        """Send the numbers on 1 January, given by (age, simulation)."""
        self.send(f"Stock numbers at start of {year}: {' '.join(map(repr, numbers[:, 0].tolist()))}\n")

    def _ask(self, title: str, year: int, highest: float) -> Array:
        self.send(f"Waiting for {title}. ({self._age_count} values). ")
        self._line_number += 1
        try:
            line = self._read_line(_LONGEST_LINE)
        except OSError:
            line = b""
        where = f"Port {self._port}, line {self._line_number}"
        expected = f"{where}: expected {self._age_count} numbers for {title} in {year}"
        way_out = "Send one line with a number for each age, and blanks between them."
        if not line.endswith(b"\n"):
            if len(line) < _LONGEST_LINE:
                raise InputError(f"{expected}, found the connection closed.\nKeep it open until 'Simulation finished.'")
            raise InputError(f"{expected}, found a line of {_LONGEST_LINE:,} characters or more.\n{way_out}")
        words = line.decode("utf-8-sig", "replace").split()
        if len(words) != self._age_count:
            self.send("ERROR: Wrong number of values!\n")
            raise InputError(f"{expected}, found {len(words)}.\n{way_out}")
        values = [numbers.parse(word) for word in words]
        for word, value in zip(words, values, strict=True):
            if value is None or not 0 <= value <= highest:
                self.send("ERROR: Not a valid value!\n")
                raise InputError(f"{expected}, each from 0 to {highest:g}, found {word[:60]!r}.\n{way_out}")
        self.received += f"{' '.join(words)}\n".encode()
        limits.require_within(len(self.received), _MOST_BYTES, f"bytes on port {self._port}", "Send fewer digits.")
        self.send("OK.\n")
        return np.array(values, dtype=float)


@contextmanager
def serving(
    port: int, population: Population, *, simulations: int, folder: Path, progress: Progress | None = None
) -> Iterator[SocketPartner]:
    """Wait for the other program, and talk to it for as long as the `with` lasts.

    What arrives is recorded like an input file in `folder`. A rerun reads that, and opens no port.
    """
    disk, age_count = files.current(), len(population.ages)
    record = folder / f"received-on-port-{port}.txt"
    values = simulations * len(population.years) * len(_TABLES) * age_count
    limits.require_within(values, _MOST_VALUES, "values over the socket", "Ask for fewer simulations.")
    if isinstance(disk, files.RecordedFiles):
        lines = io.BytesIO(disk.read(record))
        yield SocketPartner(port=port, age_count=age_count, read_line=lines.readline, write=lambda text: None)
        return
    with _accept(port, progress) as connection, connection.makefile("rb") as incoming:
        partner = SocketPartner(port=port, age_count=age_count, read_line=incoming.readline, write=connection.sendall)
        partner.send("This is Prost.\n")
        yield partner
        partner.send("Simulation finished.\n")
    disk.seen[disk.full_name(record)] = bytes(partner.received)


def _accept(port: int, progress: Progress | None) -> socket.socket:
    """The first connection to the port."""
    stage = f"Waiting on {_LOOPBACK}:{port}"
    try:
        with socket.create_server((_LOOPBACK, port)) as server:
            # Polling shows the wait, and lets Ctrl-C end it on every platform.
            while not select.select([server], [], [], _POLL_SECONDS)[0]:
                if progress:
                    progress(stage, 0, 1)
            connection, _ = server.accept()
        # Short messages go at once, instead of waiting to be bundled.
        connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    except OSError as error:
        raise InputError(
            f"-s: expected port {port} of {_LOOPBACK} to be free, found: {error.strerror}.\nChoose another port."
        ) from None
    if progress:
        progress(stage, 1, 1)
    return connection
