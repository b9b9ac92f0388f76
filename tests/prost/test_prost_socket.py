"""`-s`, with a client on loopback."""

import math
import socket
import time
from concurrent.futures import ThreadPoolExecutor

import pytest
from support import read

TITLES = ("Weight in stock", "Weight in catch", "Maturity", "Natural Mortality")
# The deck's own rows.
ROWS = ("0.4 0.9 1.6 2.5", "0.5 1 1.7 2.6", "0.1 0.5 0.9 1", "0.3 0.2 0.2 0.2")


def client(port, lines):
    """Answers each prompt with the next line, and hangs up when they run out. Returns all that it heard."""
    for _ in range(250):
        try:
            connection = socket.create_connection(("127.0.0.1", port), timeout=10)
            break
        except ConnectionRefusedError:
            time.sleep(0.02)
    heard, lines = "", iter(lines)
    with connection:
        while part := connection.recv(4096):
            heard += part.decode()
            if heard.endswith("values). "):
                if (line := next(lines, None)) is None:
                    break
                connection.sendall(f"{line}\r\n".encode())
    return heard


@pytest.fixture
def talk(use, run):
    use("prost/layout")

    def call(lines):
        with socket.create_server(("127.0.0.1", 0)) as probe:
            port = probe.getsockname()[1]
        with ThreadPoolExecutor() as pool:
            heard = pool.submit(client, port, lines)
            return run(f"hcr stock.dat -i 2 -s {port}"), heard.result()

    return call


def row(path):
    return [float(cell) for cell in read(path).split("\n")[3].split(",")]


def test_the_decks_own_rows_give_prosts_figures(talk):
    outcome, heard = talk(ROWS * 14)
    assert row(outcome.folder / "ssb.csv") == pytest.approx(row("written/ssb.csv"), rel=1e-5)
    asked = "".join(f"Waiting for {title}. (4 values). OK.\n" for title in TITLES)
    assert heard.startswith(f"This is Prost.\nYear: 2020\n{asked}Stock numbers at start of 2021: 1500.0 670.32")
    assert heard.endswith("\nSimulation finished.\n")
    assert heard.count("Year: 2026\n") == 2


def test_the_catch_follows_the_new_m_and_a_rerun_needs_no_port(talk, run, monkeypatch):
    outcome, _ = talk([*ROWS[:3], "1 1 1 1"] * 14)
    by_age = zip((1000, 600, 300, 200), (0.1, 0.3, 0.45, 0.5), (0.5, 1, 1.7, 2.6), strict=True)
    catch = sum(n * f / (f + 1) * (1 - math.exp(-f - 1)) * weight for n, f, weight in by_age)
    assert row(outcome.folder / "catch.csv")[3] == pytest.approx(catch, rel=1e-6)
    monkeypatch.delattr(socket, "create_server")
    again = run("rerun out1")
    assert again.status == 0, again.stderr
    assert read(again.folder / "catch.csv") == read(outcome.folder / "catch.csv")


@pytest.mark.parametrize(
    ("lines", "said", "told"),
    [
        (["1 2 3"], "line 1: expected 4 numbers for Weight in stock in 2020, found 3", "Wrong number of values!\n"),
        (["1 2 x 4"], "found 'x'", "Not a valid value!\n"),
        ([*ROWS[:2], "0 1 2 1"], "each from 0 to 1.05, found '2'", "Not a valid value!\n"),
        (ROWS, "in 2021, found the connection closed", ""),
    ],
)
def test_faults_of_the_client(lines, said, told, talk):
    outcome, heard = talk(lines)
    assert outcome.status == 1
    assert said in outcome.stderr
    assert heard.endswith(told)


def test_a_port_in_use(use, run):
    use("prost/layout")
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert "Choose another port" in run(f"hcr stock.dat -s {taken.getsockname()[1]}").stderr


def test_a_socket_rules_out_a_cluster(use, run):
    use("prost/layout")
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        outcome = run(f"hcr stock.dat -s {port} --scheduler tcp://127.0.0.1:{port}")
    assert outcome.status == 2
    assert "Give only one" in outcome.stderr
