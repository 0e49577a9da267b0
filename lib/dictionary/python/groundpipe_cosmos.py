"""The little of OpenC3 that conversions lean on."""

import datetime
import re
import textwrap
from typing import Any, Dict, List, NamedTuple, Optional

from groundpipe_wire import ask

UTC = datetime.timezone.utc


class Item(NamedTuple):
    name: str
    bit_offset: int
    bit_size: int
    data_type: str
    array_size: Optional[int]


class Packet:
    """What a script sees as a packet. The definitions stay on the other side."""

    def __init__(self, target_name: Optional[str] = None, packet_name: Optional[str] = None,
                 default_endianness: Any = None, description: Any = None, buffer: Any = None, kind: str = "TLM"):
        self.target_name = target_name
        self.packet_name = packet_name
        self.stored = False
        self.extra = None
        self._data = bytearray(buffer or b"")
        self._kind = kind

    def _ask(self, *call: Any) -> Any:
        if not self.identified():
            raise RuntimeError("this packet has not been identified")
        return ask(["of", self._kind, self.target_name, self.packet_name, call], self._data)

    def identified(self) -> bool:
        return self.target_name is not None and self.packet_name is not None

    @property
    def buffer(self) -> bytearray:
        return self._data[:]

    @buffer.setter
    def buffer(self, data: bytes) -> None:
        self._data[:] = data

    def buffer_no_copy(self) -> bytearray:
        return self._data

    def length(self) -> int:
        return len(self._data)

    def read(self, name: str, value_type: str = "CONVERTED", buffer: Any = None) -> Any:
        value = self._ask("read", name, value_type)
        # A time travels as text.
        may_be_time = isinstance(value, str) and re.fullmatch(r"\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d+Z", value)
        if may_be_time and self.get_item(name).data_type != "STRING":
            return datetime.datetime.fromisoformat(value[:-1]).replace(tzinfo=UTC)
        return value

    def write(self, name: str, value: Any, value_type: str = "CONVERTED", buffer: Any = None) -> None:
        self._ask("write", name, value_type, value)

    def read_item(self, item: Item, *rest: Any) -> Any:
        return self.read(item.name, *rest)

    def write_item(self, item: Item, *rest: Any) -> None:
        self.write(item.name, *rest)

    @property
    def sorted_items(self) -> List[Item]:
        return [Item(*each) for each in self._ask("items")]

    @property
    def items(self) -> Dict[str, Item]:
        return {item.name: item for item in self.sorted_items}

    def get_item(self, name: str) -> Item:
        if name.upper() not in self.items:
            raise RuntimeError(f"no item {name}")
        return self.items[name.upper()]

    @property
    def defined_length(self) -> int:
        return int(self._ask("about")[2])

    @property
    def given_values(self) -> Dict[str, Any]:
        return dict(self._ask("given"))


class PacketInHand(Packet):
    """The one whose definition groundpipe has in hand."""

    def __init__(self, data: bytearray):
        self._data = data
        self.stored = False
        self.extra = None

    def _ask(self, *call: Any) -> Any:
        return ask(list(call), self._data)

    def identified(self) -> bool:
        return True

    def __getattr__(self, name: str) -> Any:
        if name in ("target_name", "packet_name"):
            return self._ask("about")[name == "packet_name"]
        if name == "packet_time" and "PACKET_TIME" in self.items:
            return self.read("PACKET_TIME")
        if name in ("packet_time", "received_time"):
            return datetime.datetime.fromtimestamp(self._ask("received"), UTC)
        if name == "received_count":
            return self.read("RECEIVED_COUNT")
        raise AttributeError(f"a packet has no {name} here")


class Conversion:
    def __init__(self) -> None:
        self.converted_type = self.converted_bit_size = self.converted_array_size = self.params = None

    def call(self, value: Any, packet: Packet, buffer: bytearray) -> Any:
        raise RuntimeError(f"{type(self).__name__} defines no call method")


class GenericConversion(Conversion):
    """All lines but the last are run, and the last gives the result."""

    def __init__(self, code: str, *_types: Any, file: str = "conversion", line: int = 1):
        super().__init__()
        *statements, result = textwrap.dedent(code).rstrip().split("\n")
        self.statements = compile("\n" * (line - 1) + "\n".join(statements), file, "exec")
        self.result = compile("\n" * (line - 1 + len(statements)) + result, file, "eval")

    def call(self, value: Any, packet: Packet, buffer: bytearray) -> Any:
        names = {"value": value, "packet": packet, "myself": packet, "buffer": buffer}
        exec(self.statements, names)
        return eval(self.result, names)


class PolynomialConversion(Conversion):
    def __init__(self, *coefficients: Any):
        super().__init__()
        self.coeffs = [float(each) for each in coefficients]

    def call(self, value: Any, packet: Packet, buffer: bytearray) -> Any:
        return sum(factor * float(value) ** power for power, factor in enumerate(self.coeffs))


class UnixTimeConversion(Conversion):
    def __init__(self, seconds: str, micros: Optional[str] = None, seconds_type: str = "RAW", micros_type: str = "RAW"):
        super().__init__()
        self.seconds = (seconds, seconds_type)
        self.micros = (micros, micros_type) if micros and ConfigParser.handle_none(micros) else None

    def call(self, value: Any, packet: Packet, buffer: bytearray) -> Any:
        micros = packet.read(*self.micros) if self.micros else 0
        return datetime.datetime.fromtimestamp(packet.read(*self.seconds), UTC) + datetime.timedelta(0, 0, micros)


class ConfigParser:
    @staticmethod
    def handle_none(value: Any) -> Any:
        return None if isinstance(value, str) and value.upper() in ("", "NONE", "NIL", "NULL") else value

    @staticmethod
    def handle_true_false(value: Any) -> Any:
        return {"TRUE": True, "FALSE": False}.get(str(value).upper(), value)

    @staticmethod
    def handle_true_false_none(value: Any) -> Any:
        return ConfigParser.handle_true_false(ConfigParser.handle_none(value))


class Logger:
    """What a class complains of goes into the report of the packet that it drops."""

    complaints: List[str] = []

    @staticmethod
    def info(*_text: Any, **_options: Any) -> None:
        """Only complaints are kept."""

    @staticmethod
    def warn(text: Any, *_rest: Any, **_options: Any) -> None:
        Logger.complaints[:] = [*Logger.complaints[-2:], str(text)]

    debug = info
    error = fatal = warning = warn


class Crc:
    BITS, DEFAULT_POLY, DEFAULT_SEED = 16, 0x1021, 0xFFFF

    def __init__(self, poly: Optional[int] = None, seed: Optional[int] = None, xor: Optional[bool] = None,
                 reflect: Optional[bool] = None):
        self.poly = self.DEFAULT_POLY if poly is None else poly
        self.seed = self.DEFAULT_SEED if seed is None else seed
        self.xor = self.BITS > 16 if xor is None else xor
        self.reflect = self.BITS > 16 if reflect is None else reflect

    def calc(self, data: Any, seed: Optional[int] = None) -> int:
        ones = (1 << self.BITS) - 1
        crc = self.seed if seed is None else seed
        for byte in data.encode() if isinstance(data, str) else data:
            crc ^= self._reflected(byte, 8) << (self.BITS - 8)
            for _ in range(8):
                crc = (crc << 1 ^ (crc >> (self.BITS - 1)) * self.poly) & ones
        return self._reflected(crc, self.BITS) ^ (ones if self.xor else 0)

    def _reflected(self, value: int, bits: int) -> int:
        return int(f"{value:0{bits}b}"[::-1], 2) if self.reflect else value


class Crc8(Crc):
    BITS, DEFAULT_POLY, DEFAULT_SEED = 8, 0xD5, 0


class Crc16(Crc):
    pass


class Crc32(Crc):
    BITS, DEFAULT_POLY, DEFAULT_SEED = 32, 0x04C11DB7, 2**32 - 1


class Crc64(Crc):
    BITS, DEFAULT_POLY, DEFAULT_SEED = 64, 0x42F0E1EBA9EA3693, 2**64 - 1


def hex_to_byte_string(text: str) -> bytearray:
    digits = re.sub("^0[xX]", "", text)
    return bytearray.fromhex("0" * (len(digits) % 2) + digits)
