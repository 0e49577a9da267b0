"""The conversation with groundpipe. ruby_child.hpp describes the messages, and ruby.cpp their order."""

import datetime
import json
import numbers
import os
import struct
from typing import Any, Callable, Iterator, List, Optional

CHANNEL = 3
incoming = open(CHANNEL, "rb")
outgoing = open(CHANNEL, "wb", closefd=False)
os.set_inheritable(CHANNEL, False)

# Answers a request of groundpipe's, given its content and the packet's bytes.
servers: List[Callable[[List[Any], bytearray], List[Any]]] = []


class PacketError(RuntimeError):
    """groundpipe's own refusal of a question."""


def encode(value: Any) -> str:
    if value is None:
        return "n"
    if isinstance(value, numbers.Integral):
        return f"i{int(value)}"
    if isinstance(value, numbers.Number):
        return "f" + struct.pack(">d", value).hex()
    if isinstance(value, (bytes, bytearray, memoryview)):
        return "b" + value.hex()
    if isinstance(value, (list, tuple)):
        return " ".join([f"a{len(value)}", *map(encode, value)])
    if isinstance(value, datetime.datetime):
        return encode(value.astimezone(datetime.timezone.utc).strftime("%Y-%m-%dT%H:%M:%S.%fZ"))
    if isinstance(value, dict):
        return encode(json.dumps(value, default=str))
    if hasattr(value, "tolist"):
        return encode(value.tolist())
    return "s" + str(value).encode(errors="surrogateescape").hex()


def decode(tokens: Iterator[str]) -> Any:
    token = next(tokens)
    kind, body = token[0], token[1:]
    if kind == "a":
        return [decode(tokens) for _ in range(int(body))]
    if kind == "i":
        return int(body)
    if kind == "f":
        return struct.unpack(">d", bytes.fromhex(body))[0]
    if kind == "s":
        return bytes.fromhex(body).decode(errors="surrogateescape")
    return bytearray.fromhex(body) if kind == "b" else None


def talk(message: Optional[List[Any]]) -> List[Any]:
    """Sends a triple, then serves requests until a reply comes."""
    while True:
        if message is not None:
            outgoing.write(encode(message).encode() + b"\n")
            outgoing.flush()
        line = incoming.readline()
        if not line:
            os._exit(0)
        verb, content, data = decode(iter(line.decode().split()))
        if verb != "run":
            return [verb, content, data]
        message = servers[0](content, data)


def ask(call: List[Any], data: Optional[bytearray] = None) -> Any:
    """Asks groundpipe, which may change `data`."""
    data = bytearray() if data is None else data
    verb, content, changed = talk(["run", call, data])
    if verb == "error":
        raise PacketError(content)
    data[:] = changed
    return content
