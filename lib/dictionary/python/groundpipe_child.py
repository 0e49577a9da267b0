"""Runs the conversions and the protocol classes of an OpenC3 target for groundpipe."""

import importlib
import importlib.machinery
import os
import re
import sys
import threading
import time
import traceback
import types
from typing import Any, Dict, List, Optional

import groundpipe_cosmos as cosmos
import groundpipe_protocols as protocols
import groundpipe_wire as wire


class Library(types.ModuleType):
    """Stands for any module of the package openc3."""

    def __getattr__(self, name: str) -> Any:
        for module in (cosmos, protocols):
            if not name.startswith("_") and hasattr(module, name):
                return getattr(module, name)
        raise AttributeError(f"{self.__name__}.{name} is not part of groundpipe")


class ErbLoader(importlib.machinery.SourceFileLoader):
    """Installing a plugin runs the ERB in its targets' classes too."""

    def get_code(self, fullname: str) -> types.CodeType:
        return self.source_to_code(wire.ask(["expand", self.path]), self.path)


class Scope:
    """A target's search path, and the finder of its modules."""

    def __init__(self, folder: str, plugin: Optional[List[Any]], erb_exempt: Optional[List[str]]):
        self.targets = os.path.join(plugin[0], "targets", "") if plugin else None
        self.erb_exempt = erb_exempt
        parent = os.path.dirname(folder)
        sys.path[:0] = [os.path.join(folder, "lib")]
        if os.path.basename(parent) == "targets":
            siblings = [os.path.join(parent, name, "lib") for name in sorted(os.listdir(parent))]
            sys.path[1:1] = [os.path.join(os.path.dirname(parent), "lib"), parent]
            sys.path += siblings
        sys.path.append(folder)
        sys.meta_path.insert(0, self)

    def find_spec(self, name: str, path: Any, target: Any = None) -> Optional[importlib.machinery.ModuleSpec]:
        if name.split(".")[0] == "openc3":
            return importlib.machinery.ModuleSpec(name, LibraryLoader(name, ""), is_package=True)
        spec = importlib.machinery.PathFinder.find_spec(name, path)
        if spec is None or spec.origin is None or not self.has_erb(spec.origin):
            return None
        spec.loader = ErbLoader(name, spec.origin)
        return spec

    def has_erb(self, path: str) -> bool:
        if self.targets is None or not path.startswith(self.targets) or not path.endswith(".py"):
            return False
        if self.erb_exempt is not None and any(re.search(each, path) for each in self.erb_exempt or [""]):
            return False
        with open(path, "rb") as file:
            return b"<%" in file.read()


class LibraryLoader(importlib.machinery.SourceFileLoader):
    def create_module(self, spec: importlib.machinery.ModuleSpec) -> types.ModuleType:
        return Library(spec.name)

    def exec_module(self, module: types.ModuleType) -> None:
        """It has no code of its own."""


scopes: Dict[str, Scope] = {}
conversions: Dict[str, cosmos.Conversion] = {}
runners: Dict[int, Any] = {}


def class_in(file: str) -> Any:
    """a/b_c.py is the module a.b_c, and has the class BC."""
    if os.path.isabs(file):
        folder = next((each for each in sys.path if file.startswith(os.path.join(each, ""))), None)
        if folder is None:
            folder = os.path.dirname(file)
            sys.path.append(folder)
        file = os.path.relpath(file, folder)
    module = re.sub(r"\.py$", "", file).replace("/", ".")
    name = "".join(word[:1].upper() + word[1:] for word in module.split(".")[-1].split("_"))
    return getattr(importlib.import_module(module), name)


def convert(file: str, line: int, code: str, klass: List[str], value: Any, data: bytearray) -> Any:
    key = repr((file, line, code, klass))
    if key not in conversions and klass:
        conversions[key] = class_in(klass[0])(*klass[1:])
    elif key not in conversions:
        conversions[key] = cosmos.GenericConversion(code, file=file, line=line + 1)
    return conversions[key].call(value, cosmos.PacketInHand(data), data)


def link(path: str, arguments: List[str], setup: List[List[str]], number: Optional[int], step: str, rest: List[Any],
         data: bytearray) -> Any:
    """An instance with a number keeps its state; one without is made afresh."""
    cosmos.Logger.complaints.clear()
    runner = runners.get(number) if number is not None else None
    if runner is None:
        os.environ.update((line[1], line[2]) for line in setup if line[0] == "ENV" and len(line) > 2)
        instance = class_in(path)(*arguments)
        is_interface = isinstance(instance, protocols.Interface)
        runner = (protocols.InterfaceRunner if is_interface else protocols.ProtocolRunner)(instance, setup)
    if number is not None:
        runners[number] = runner
    return [getattr(runner, step)(data, *rest), cosmos.Logger.complaints]


def explain(fault: BaseException, file: str, line: int) -> str:
    if isinstance(fault, wire.PacketError) and re.match(r".*:\d+: (Python|Ruby) ", str(fault)):
        return str(fault)
    places = [(frame.filename, frame.lineno) for frame in traceback.extract_tb(fault.__traceback__)]
    text = str(fault)
    if isinstance(fault, SyntaxError):
        places.append((fault.filename or file, fault.lineno))
        text = fault.msg
    places = [place for place in places if not place[0].startswith("<")]
    own_line = next((number for name, number in reversed(places) if name == file), line)
    inner = " (at {}:{})".format(*places[-1]) if places and places[-1][0] != file else ""
    first_line = text.split("\n")[0][:300]
    return f"{file}:{own_line}: Python {type(fault).__name__}: {first_line}{inner}"


def serve(request: List[Any], data: bytearray) -> List[Any]:
    verb, (_target, folder, _required, _openc3, plugin, erb_exempt), file, *rest = request
    try:
        if folder not in scopes:
            scopes[folder] = Scope(folder, plugin, erb_exempt)
        step: Any = convert if verb == "convert" else link
        result = step(file, *rest, data)
        wire.encode(result)
        return ["ok", result, data]
    except BaseException as fault:
        return ["error", explain(fault, file, rest[0] if verb == "convert" else 1), data]


def end_with_parent(parent: int) -> None:
    """Ends this process if groundpipe is killed while a definition loops."""
    while os.getppid() == parent:
        time.sleep(1)
    os._exit(1)


threading.Thread(target=end_with_parent, args=(os.getppid(),), daemon=True).start()
wire.servers.append(serve)
wire.talk(None)
