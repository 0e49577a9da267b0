"""A ground station and its satellite in one, written without the project's code."""

import os
import re
import select
import socket
import struct
import threading
import tty
from contextlib import contextmanager

from support import kiss, packet, response, start

GUARD = "config_set_int_var"
GUARD_ANSWER = b"SUCCESS: Set config var: TCMD_require_unique_tssent to: 1"
COMMAND = re.compile(rb"CTS1\+(\w+)\([^)]*\)(?:@tssent=(\d+))?[^!]*!")


def beacon(uptime, clock=0):
    return packet(1, b"CTS1\0\0" + struct.pack("<IIQ", uptime, 0, clock) + bytes(107))


class Station:
    """Notes each command in `heard`, and sends the packets that `answer` gives for it."""

    def __init__(self):
        self.heard = []
        self.failing = set()
        self.answer = self.usual_answer
        self.watched = {}
        self.running = True
        self.thread = threading.Thread(target=self.serve)
        self.thread.start()

    def usual_answer(self, name, tssent):
        return [response(tssent, GUARD_ANSWER if name == GUARD else b"real", int(name in self.failing))]

    def names(self):
        """The commands with a tssent."""
        return [name for name, tssent in self.heard if tssent]

    def react(self, data):
        packets = []
        for found in COMMAND.finditer(data):
            command = found[1].decode(), int(found[2] or 0)
            self.heard.append(command)
            packets += self.answer(*command)
        return packets

    def serve(self):
        while self.running:
            for source in select.select(list(self.watched), [], [], 0.02)[0]:
                self.watched[source]()

    def terminal(self):
        master, slave = (open(fd, "r+b", buffering=0) for fd in os.openpty())
        tty.setraw(slave)
        self.slave = slave
        self.watched[master] = lambda: master.write(b"".join(map(kiss, self.react(master.read(65536)))))
        return os.ttyname(slave.fileno())

    def tcp(self, server):
        def talk(connection):
            try:
                data = connection.recv(65536)
                connection.sendall(b"".join(map(kiss, self.react(data))))
            except ConnectionError:
                data = b""
            if not data:
                del self.watched[connection]
                connection.close()

        def accept():
            connection = server.accept()[0]
            self.watched[connection] = lambda: talk(connection)

        self.watched[server] = accept

    def udp(self, server):
        def talk():
            data, sender = server.recvfrom(65536)
            for each in self.react(data):
                server.sendto(each, sender)

        self.watched[server] = talk

    def close(self):
        self.running = False
        self.thread.join()
        for source in self.watched:
            source.close()


def bound_socket(kind=socket.SOCK_STREAM, port=0):
    """On loopback, with its address as --port takes it."""
    made = socket.socket(type=kind)
    made.bind(("127.0.0.1", port))
    return made, f"{'tcp' if kind == socket.SOCK_STREAM else 'udp'}://127.0.0.1:{made.getsockname()[1]}"


@contextmanager
def udp_listener(command, first):
    """Starts `command` on a UDP port and repeats the datagrams `first` until it prints. Gives it, and a way to send."""
    spare, port = bound_socket(socket.SOCK_DGRAM)
    with spare:
        address = spare.getsockname()
    process = start(f"{command} --port {port}")
    with socket.socket(type=socket.SOCK_DGRAM) as sender:
        while process.poll() is None and not select.select([process.stdout], [], [], 0.05)[0]:
            for datagram in first:
                sender.sendto(datagram, address)
        yield process, lambda datagram: sender.sendto(datagram, address)
