"""Prost's socket: another program on this computer gives each year's biology and gets the stock numbers."""

import io
import select
import socket
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

import numpy as np

from icestools.commands.hcr.evaluation import Evaluation
from icestools.compat.prost.population import highest_of
from icestools.core import limits
from icestools.core.arrays import Array
from icestools.errors import InputError
from icestools.formats.text import numbers
from icestools.runs import files

_LOOPBACK = "127.0.0.1"
_TABLES = {
    "Weight in stock": "stock_weight",
    "Weight in catch": "landings_weight",
    "Maturity": "maturity",
    "Natural Mortality": "m",
}
_SPELL_SECONDS = 0.3
_LONGEST_LINE = 65_536
# All that is received goes into the log, which a rerun must be able to read.
_MOST_VALUES = 4_000_000
_MOST_BYTES = limits.FILE_BYTES * 2 // 3


class Exchange:
    """The conversation, over a connection or with the lines that a log holds. `received` keeps those lines."""

    def __init__(self, port: int, ages: int, read: Callable[[int], bytes], write: Callable[[bytes], object]) -> None:
        self._port, self._ages, self._read, self._write = port, ages, read, write
        self.received, self._lines = bytearray(), 0

    def say(self, text: str) -> None:
        # A connection that has gone shows at the next read, where it can be told what was missing.
        with suppress(OSError):
            self._write(text.encode())

    def tables_for(self, year: int) -> Mapping[str, Array]:
        self.say(f"Year: {year}\n")
        tables = {name: self._ask(title, year, highest_of(name))[:, None] for title, name in _TABLES.items()}
        return tables | {"landings_weight": tables["landings_weight"][None]}

    def take_numbers(self, year: int, numbers: Array) -> None:
        self.say(f"Stock numbers at start of {year}: {' '.join(map(repr, numbers[:, 0].tolist()))}\n")

    def _ask(self, title: str, year: int, highest: float) -> Array:
        self.say(f"Waiting for {title}. ({self._ages} values). ")
        self._lines += 1
        try:
            line = self._read(_LONGEST_LINE)
        except OSError:
            line = b""
        expected = f"Port {self._port}, line {self._lines}: expected {self._ages} numbers for {title} in {year}"
        way_out = "Send one line with a number for each age, and blanks between them."
        if not line.endswith(b"\n"):
            if len(line) < _LONGEST_LINE:
                raise InputError(f"{expected}, found the connection closed.\nKeep it open until 'Simulation finished.'")
            raise InputError(f"{expected}, found a line of {_LONGEST_LINE:,} characters or more.\n{way_out}")
        words = line.decode("utf-8-sig", "replace").split()
        if len(words) != self._ages:
            self.say("ERROR: Wrong number of values!\n")
            raise InputError(f"{expected}, found {len(words)}.\n{way_out}")
        values = [numbers.parse(word) for word in words]
        for word, value in zip(words, values, strict=True):
            if value is None or not 0 <= value <= highest:
                self.say("ERROR: Not a valid value!\n")
                raise InputError(f"{expected}, each from 0 to {highest:g}, found {word[:60]!r}.\n{way_out}")
        self.received += f"{' '.join(words)}\n".encode()
        limits.require_within(len(self.received), _MOST_BYTES, f"bytes on port {self._port}", "Send fewer digits.")
        self.say("OK.\n")
        return np.array(values, dtype=float)


@contextmanager
def serving(evaluation: Evaluation, folder: Path, port: int) -> Iterator[Exchange]:
    """What arrives is recorded like an input file in `folder`. A rerun reads that, and opens no port."""
    population, disk = evaluation.system.population, files.current()
    ages, record = len(population.ages), folder / f"received-on-port-{port}.txt"
    values = evaluation.count * len(population.years) * len(_TABLES) * ages
    limits.require_within(values, _MOST_VALUES, "values over the socket", "Ask for fewer simulations.")
    if isinstance(disk, files.RecordedFiles):
        yield Exchange(port, ages, io.BytesIO(disk.read(record)).readline, len)
        return
    progress, stage = evaluation.run.workers.progress or (lambda *_: None), f"Waiting on {_LOOPBACK}:{port}"
    with ExitStack() as stack:
        try:
            with socket.create_server((_LOOPBACK, port)) as server:
                # In short spells, so that the wait shows and Ctrl-C ends it on every platform.
                while not select.select([server], [], [], _SPELL_SECONDS)[0]:
                    progress(stage, 0, 1)
                connection = stack.enter_context(server.accept()[0])
            # Short messages go at once, instead of waiting to be bundled.
            connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        except OSError as error:
            raise InputError(
                f"-s: expected port {port} of {_LOOPBACK} to be free, found: {error.strerror}.\nChoose another port."
            ) from None
        progress(stage, 1, 1)
        exchange = Exchange(port, ages, stack.enter_context(connection.makefile("rb")).readline, connection.sendall)
        exchange.say("This is Prost.\n")
        yield exchange
        exchange.say("Simulation finished.\n")
    disk.seen[disk.full_name(record)] = bytes(exchange.received)
