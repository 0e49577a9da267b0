"""Runs a project's own protocol and interface classes. framing/cosmos/script.cpp is the other side."""

import sys
from typing import Any, Callable, Dict, List, Optional, Sequence

from groundpipe_cosmos import ConfigParser, Logger, Packet, PacketInHand
from groundpipe_wire import ask

MOST_PACKETS = 100_000


def words(arguments: Sequence[Any]) -> List[str]:
    return [str(each) for each in arguments]


def first_of(result: Any) -> Any:
    return result[0] if isinstance(result, (tuple, list)) else result


class Protocol:
    def __init__(self, allow_empty_data: Any = None):
        self.interface: Optional[Interface] = None
        self.allow_empty_data = ConfigParser.handle_true_false_none(allow_empty_data)
        self.reset()

    def reset(self) -> None:
        self.extra = None

    def connect_reset(self) -> None:
        self.reset()

    def disconnect_reset(self) -> None:
        self.reset()

    def read_data(self, data: Any, extra: Any = None) -> Any:
        return data if data else "STOP", extra

    def write_data(self, data: Any, extra: Any = None) -> Any:
        return data, extra

    def read_packet(self, packet: Packet) -> Any:
        return packet

    def write_packet(self, packet: Packet) -> Any:
        return packet

    def post_write_interface(self, packet: Packet, data: Any, extra: Any = None) -> Any:
        return packet, data, extra


class BurstProtocol(Protocol):
    """For classes that derive from COSMOS's own protocols, whose work groundpipe does."""

    KIND = "BURST"

    def __init__(self, *arguments: Any):
        self._words = [self.KIND, *words(arguments)]
        self.discard_leading_bytes, sync, fill = self._native("opening")
        self.sync_pattern = sync or None
        self.fill_fields = bool(fill)
        super().__init__()

    def _native(self, step: str, data: Optional[bytearray] = None) -> Any:
        return ask(["protocol", step, self._words], data)

    def reset(self) -> None:
        super().reset()
        self.data = b""

    def read_data(self, data: Any, extra: Any = None) -> Any:
        self.data += data
        packet = self.handle_sync_pattern() or first_of(self.reduce_to_single_packet())
        return packet if isinstance(packet, str) else packet[self.discard_leading_bytes:], extra

    def handle_sync_pattern(self) -> Optional[str]:
        start = self.data.find(self.sync_pattern) if self.sync_pattern else 0
        skipped = start if start >= 0 else max(len(self.data) - len(self.sync_pattern or b"") + 1, 0)
        if skipped > 0:
            Logger.warn(f"{skipped} bytes before the sync pattern were skipped")
        self.data = self.data[skipped:]
        return "STOP" if start < 0 else None

    def reduce_to_single_packet(self) -> Any:
        size, packet = self._native("cut", bytearray(self.data))
        self.data = self.data[size:]
        return packet if size > 0 else "STOP", self.extra

    def write_packet(self, packet: Packet) -> Any:
        self._native("fill", packet.buffer_no_copy())
        return packet

    def write_data(self, data: Any, extra: Any = None) -> Any:
        wrapped = bytearray(data)
        self._native("wrap", wrapped)
        return wrapped, extra


class Starved(BaseException):
    """A class has asked for more than has come."""


class Interface:
    """The port is groundpipe's, so a class can only pass on what goes through it."""

    def __init__(self) -> None:
        self.options: Dict[str, List[str]] = {}
        self.read_protocols: List[Protocol] = []
        self.write_protocols: List[Protocol] = []
        self.groundpipe_protocols: List[List[str]] = []

    def add_protocol(self, protocol_class: Any, arguments: Sequence[Any], direction: str) -> None:
        is_ours = protocol_class.__module__ == __name__
        file = protocol_class.KIND if is_ours else sys.modules[protocol_class.__module__].__file__
        self.groundpipe_protocols.append(words([direction.replace("PARAMS", "READ_WRITE"), file, *arguments]))

    def groundpipe_set_up(self, setup: List[List[str]]) -> None:
        for keyword, *rest in setup:
            if keyword == "NAME":
                self.name = rest[0]
            elif keyword == "TARGETS":
                self.target_names = self.cmd_target_names = self.tlm_target_names = rest
            elif keyword == "OPTION":
                self.set_option(rest[0], rest[1:])

    def set_option(self, name: str, values: List[str]) -> None:
        self.options[name.upper()] = values

    def connected(self) -> bool:
        return True

    def write_interface(self, data: Any, extra: Any = None) -> None:
        raise RuntimeError("a protocol cannot send anything of its own here")


class LinkInterface(Interface):
    OWN_ARGUMENTS = 0

    def __init__(self, *arguments: Any):
        super().__init__()
        self.groundpipe_taken: List[Any] = []
        self.groundpipe_given: List[Any] = []
        protocol = words(arguments[self.OWN_ARGUMENTS:])
        if protocol and ConfigParser.handle_none(protocol[0]):
            self.groundpipe_protocols.append(["READ_WRITE", *protocol])

    def connect(self) -> None:
        """The port is open already."""

    def write(self, packet: Packet) -> None:
        self.groundpipe_taken.append(packet.buffer)

    def write_interface(self, data: Any, extra: Any = None) -> None:
        self.groundpipe_taken.append(data)

    def read(self) -> Any:
        if not self.groundpipe_given:
            raise Starved()
        return self.groundpipe_given.pop()

    def read_interface(self) -> Any:
        return LinkInterface.read(self), None


for _name in ("Length", "Terminated", "Fixed", "Slip", "Cobs", "Crc"):
    globals()[f"{_name}Protocol"] = type(f"{_name}Protocol", (BurstProtocol,), {"KIND": _name.upper()})
for _name, _count in (("TcpipClient", 5), ("TcpipServer", 4), ("Serial", 7), ("Udp", 99)):
    globals()[f"{_name}Interface"] = type(f"{_name}Interface", (LinkInterface,), {"OWN_ARGUMENTS": _count})


class Definitions:
    def __init__(self, kind: str):
        self.kind = kind

    def packet(self, target: str, name: str) -> Packet:
        return Packet(target, name, buffer=ask(["blank", self.kind, target, name]), kind=self.kind)

    def identify(self, data: bytes, target_names: Optional[List[str]] = None) -> Optional[Packet]:
        names = ask(["identify", self.kind, target_names], bytearray(data))
        return Packet(names[0], names[1], buffer=data, kind=self.kind) if names else None

    identify_and_set_buffer = identify


class System:
    commands = Definitions("CMD")
    telemetry = Definitions("TLM")


def sent(result: Any) -> Any:
    if result is None or isinstance(result, str):
        raise RuntimeError(f"it stopped the command ({result})")
    return result


def received(packet: Any) -> Any:
    return [packet.buffer, packet.target_name, packet.packet_name] if isinstance(packet, Packet) else None


def overrides(instance: Any, base: type, step: str) -> bool:
    return getattr(type(instance), step) is not getattr(base, step)


class ProtocolRunner:
    STEPS = ("write_packet", "write_data", "post_write_interface", "read_data", "read_packet")

    def __init__(self, protocol: Protocol, setup: List[List[str]]):
        self.protocol = protocol
        protocol.interface = Interface()
        protocol.interface.groundpipe_set_up(setup)
        protocol.interface.read_protocols.append(protocol)
        protocol.interface.write_protocols.append(protocol)
        protocol.connect_reset()

    def describe(self, _data: bytearray) -> Any:
        return [step for step in self.STEPS if overrides(self.protocol, Protocol, step)], []

    def write_packet(self, data: bytearray) -> Any:
        return sent(self.protocol.write_packet(PacketInHand(data))).buffer

    def write_data(self, data: bytearray) -> Any:
        return sent(first_of(self.protocol.write_data(data)))

    def post_write_interface(self, data: bytearray, frame: bytearray) -> None:
        self.protocol.post_write_interface(PacketInHand(data), frame)

    def read_data(self, data: bytearray) -> Any:
        packets: List[bytes] = []
        try:
            self.drain(bytes(data), packets)
        except Exception as fault:
            self.protocol.connect_reset()
            if not packets:
                raise
            Logger.error(fault)
        return packets

    def drain(self, data: bytes, packets: List[bytes]) -> None:
        """A class gives what it has buffered when it is asked with no data."""
        result = first_of(self.protocol.read_data(data))
        while result and not isinstance(result, str):
            if len(packets) == MOST_PACKETS:
                raise RuntimeError(f"it gives more than {MOST_PACKETS} packets at once")
            packets.append(bytes(result))
            result = first_of(self.protocol.read_data(b""))
        if result == "DISCONNECT":
            raise RuntimeError("it asked to disconnect")

    def read_packet(self, data: bytearray, target: Optional[str], name: Optional[str]) -> Any:
        return received(self.protocol.read_packet(Packet(target, name, buffer=data)))


class InterfaceRunner:
    STEPS = {"write": "write_packet", "write_interface": "write_data", "read_interface": "read_data",
             "read": "read_packet"}
    NOT_RUN = {"convert_packet_to_data": "write_packet", "convert_data_to_packet": "read_packet"}

    def __init__(self, interface: Interface, setup: List[List[str]]):
        if not isinstance(interface, LinkInterface):
            raise RuntimeError("it has a link of its own, not TCP, UDP or a serial line")
        self.interface = interface
        interface.groundpipe_set_up(setup)
        interface.connect()
        if interface.groundpipe_taken:
            raise RuntimeError("it writes when it connects, which is not done here")

    def describe(self, _data: bytearray) -> Any:
        steps = [step for own, step in self.STEPS.items() if overrides(self.interface, LinkInterface, own)]
        steps += [step for own, step in self.NOT_RUN.items() if hasattr(self.interface, own)]
        return steps, self.interface.groundpipe_protocols

    def refuse(self, step: str) -> None:
        if hasattr(self.interface, step):
            raise RuntimeError(f"it has a method {step}, which is not run here")

    def write_packet(self, data: bytearray) -> Any:
        self.refuse("convert_packet_to_data")
        return self.taken(self.interface.write, PacketInHand(data))

    def write_data(self, data: bytearray) -> Any:
        return self.taken(self.interface.write_interface, data)

    def read_packet(self, data: bytearray, target: Optional[str], name: Optional[str]) -> Any:
        self.refuse("convert_data_to_packet")
        return received(self.given(self.interface.read, Packet(target, name, buffer=data)))

    def read_data(self, data: bytearray) -> Any:
        result = first_of(self.given(self.interface.read_interface, bytes(data)))
        return [result] if result else []

    def taken(self, step: Callable[[Any], None], argument: Any) -> Any:
        self.interface.groundpipe_taken = []
        step(argument)
        if len(self.interface.groundpipe_taken) != 1:
            raise RuntimeError(f"it writes {len(self.interface.groundpipe_taken)} times for one command")
        return self.interface.groundpipe_taken[0]

    def given(self, step: Callable[[], Any], argument: Any) -> Any:
        self.interface.groundpipe_given = [argument]
        try:
            return step()
        except Starved:
            return None
