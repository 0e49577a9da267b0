"""Downlinks that start badly or come wrapped, peers that leave, and folders that are in use."""

import fcntl
import json
import os
import signal
import socket
import struct

import pytest

from station import udp_listener
from support import chunks, commands, finish, hex_lines, kiss, log, read_line, response, run, start, statuses, write

LINE = b"1797000000000+0000000000_T [A:EPS:INFO]: Battery 87 percent\n"
TAIL = kiss(chunks(LINE * 4)[0])[30:]
LONG = response(1, b"x" * 150)


def server(payload, order=">"):
    """The Space Server packets that pass `payload` through, all with TEL_ID 0."""
    pieces = [payload[at:at + 92] for at in range(0, len(payload), 92)]
    layout = order + "HBBBBBIHB21x92s"
    return [
        struct.pack(layout, 60002, 124, 228, len(pieces) > 1, number, len(pieces), 0, len(piece), 0, piece)
        for number, piece in enumerate(pieces, 1)
    ]


def types(result):
    return [record["type"] for record in result.records]


@pytest.fixture
def held_folder():
    os.mkdir("files")
    folder = os.open("files", os.O_RDONLY)
    fcntl.flock(folder, fcntl.LOCK_EX)
    yield folder
    os.close(folder)


def test_the_tail_of_a_frame_is_one_error():
    result = run("tlm-decode --strict", TAIL + kiss(LONG), code=1)

    assert types(result) == ["error", "response"]


def test_megabytes_of_noise_are_one_error():
    result = run("tlm-decode", b"\x81\xfe\n" * 1_000_000 + hex_lines([LONG]).encode())

    assert types(result) == ["error", "response"]


def test_lines_after_noise_keep_their_numbers():
    result = run("tlm-decode", b"\x81\r\n\x81\r\n" + hex_lines([LONG]).encode() + b"zz\n")

    assert result.records[-1]["line"] == 4


def test_a_raw_chunk_of_a_log_file_is_one_packet():
    result = run("tlm-decode --strict", chunks(b"\n" + LINE * 4)[0])

    assert types(result) == ["file_chunk"]


@pytest.mark.parametrize("answer", [TAIL + kiss(LONG), b"".join(server(LONG))], ids=["joined", "space-server"])
def test_a_command_is_confirmed(peer, answer):
    process = start("tc-send --await --timeout 1m", stdin=write("plan", commands(1)).open())
    peer.command()

    peer.send(answer)

    finish(process, 0)
    assert statuses() == ["ok"]


@pytest.mark.parametrize("order", "<>")
@pytest.mark.parametrize("form", ["auto", "raw"])
def test_a_space_server_stream_is_unwrapped(order, form):
    result = run(f"tlm-decode --strict --input {form}", b"".join(server(LONG, order)))

    assert [record["text"] for record in result.records] == ["x" * 150]


@pytest.mark.parametrize("form", ["auto", "raw"])
def test_space_server_datagrams_are_joined(form):
    with udp_listener(f"tlm-decode --type response --input {form}", server(LONG)) as (process, _):
        record = json.loads(read_line(process.stdout))
    process.terminate()

    finish(process, 0)
    assert record["text"] == "x" * 150


def test_a_defined_packet_is_not_taken_for_space_servers():
    write("a.txt", "TELEMETRY T P BIG_ENDIAN\nAPPEND_ID_ITEM ID 16 UINT 60002\nAPPEND_ITEM REST 1000 BLOCK\n")

    result = run("tlm-decode --dict a.txt --target T", hex_lines(server(b"data")))

    assert types(result) == ["telemetry"]


def test_a_port_that_falls_silent_gives_up_its_text(peer):
    process = start(f"tlm-decode --port {peer.path}")

    peer.send(b"percent\n" + LINE)

    assert json.loads(read_line(process.stdout))["text"] == "percent"
    process.terminate()
    finish(process, 0)


@pytest.mark.parametrize("listen", ["", "--listen 1h"])
def test_a_peer_that_closes_is_reported(listen):
    with socket.create_server(("127.0.0.1", 0)) as station:
        port = f"tcp://127.0.0.1:{station.getsockname()[1]}"
        process = start(f"tlm-decode --port {port} {listen}")

        with station.accept()[0] as connection:
            connection.sendall(kiss(log(b"x")))

    assert f"{port} closed the connection" in finish(process, 0)[1]


def test_tlm_files_says_that_it_waits_and_then_goes_on(held_folder):
    process = start("tlm-files --dir files")
    notice = read_line(process.stderr)

    fcntl.flock(held_folder, fcntl.LOCK_UN)

    assert b"waiting for files" in notice
    finish(process, 0)


def test_a_signal_ends_the_wait_for_a_folder(held_folder):
    process = start("tlm-files --dir files")
    read_line(process.stderr)

    process.terminate()

    finish(process, -signal.SIGTERM)


def test_wait_lock_gives_up_on_a_folder(held_folder):
    result = run("tlm-files --dir files --wait-lock 50ms", code=3)

    assert "files is locked: another tlm-files" in result.err
    assert os.listdir("files") == []
