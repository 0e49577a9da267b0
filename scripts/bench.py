"""Measures groundpipe against other programs in the same run, on data that it generates.

Usage: bench.py BUILD [decode|layers|build|deframe|scale|files|orbit|pass]...
"""

import json
import os
import random
import struct
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

SCRIPTS = Path(__file__).resolve().parent
CAPTURES = Path(__file__).resolve().parents[2] / "shared/captures/frontiersat"
DEFINITIONS = """COMMAND EPS HEATER BIG_ENDIAN
  APPEND_ID_PARAMETER APID 16 UINT 0 2047 100
  APPEND_PARAMETER SEQUENCE 16 UINT 0 65535 0
  APPEND_PARAMETER LENGTH 16 UINT 9 9 9
  APPEND_PARAMETER MODE 8 UINT 0 1 0
    STATE OFF 0
    STATE ON 1
  APPEND_PARAMETER SETPOINT 32 FLOAT -40 85 20
    POLY_WRITE_CONVERSION 273.15 1
  APPEND_PARAMETER DURATION 32 UINT MIN MAX 0
  APPEND_PARAMETER SPARE 8 UINT 0 0 0
"""


def shell(command: str) -> None:
    subprocess.run(["bash", "-o", "pipefail", "-c", command], check=True)


def seconds(command: str) -> float:
    start = time.perf_counter()
    subprocess.run(command.split(), stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL, check=True)
    return time.perf_counter() - start


def report(work: str, value: float, unit: str, target: float | None = None) -> None:
    verdict = "" if target is None else f"(at most {target}: {'met' if value <= target else 'MISSED'})"
    print(f"{work:<52}{value:>7.2f} {unit} {verdict}", flush=True)


def compare(work: str, ours: str, theirs: str, name: str, target: float | None, runs: int = 5) -> None:
    """The two take turns, and each counts with its best time."""
    times = [(seconds(ours), seconds(theirs)) for _ in range(runs)]
    report(work, min(a for a, _ in times) / min(b for _, b in times), f"x {name}", target)


def peak_mib(command: str) -> float:
    shell(f"env time -f %M -o peak {command} >/dev/null")
    return int(Path("peak").read_text()) / 1024


def bench_decode() -> None:
    shell("bench-helper hex 200000 >mix.hex; bench-helper kiss 200000 >mix.kiss; bench-helper hex 2000000 >ten.hex")
    compare("tlm-decode, 200,000 hex packets", "tlm-decode mix.hex", "xxd -r -p mix.hex", "xxd -r -p", 0.25)
    compare("tlm-decode, the same as KISS", "tlm-decode mix.kiss", "tlm-decode mix.hex", "hex input", 1, 15)
    compare("tlm-decode, ten times the input", "tlm-decode ten.hex", "tlm-decode mix.hex", "the first", 11)
    report("tlm-decode, memory at 200,000", peak_mib("tlm-decode mix.hex"), "MiB", 16)
    report("tlm-decode, memory at 2,000,000", peak_mib("tlm-decode ten.hex"), "MiB", 16)
    Path("ten.hex").unlink()
    if not CAPTURES.is_dir():
        print("tlm-decode, real packets: skipped, as the captures are absent")
        return
    lines = [line for path in sorted(CAPTURES.glob("*.hex")) for line in path.read_text().split()]
    Path("real.hex").write_text("\n".join(lines * (200_000 // len(lines))) + "\n")
    compare("tlm-decode, real packets repeated", "tlm-decode real.hex", "xxd -r -p real.hex", "xxd -r -p", 0.5)


def write_space_packets(count: int) -> None:
    """Of 71 bytes and 27 fields: a header of 7, then integers, states and floats as housekeeping has them."""
    header = [("VERSION", 3), ("TYPE", 1), ("SECONDARY", 1), ("APID", 11), ("FLAGS", 2), ("COUNT", 14), ("LENGTH", 16)]
    body = ["32 UINT"] * 7 + ["16 INT"] * 3 + ["8 UINT"] * 3 + ["32 FLOAT"] * 7
    lines = ["TELEMETRY SAT HK BIG_ENDIAN"]
    lines += [f"APPEND_ID_ITEM APID {bits} UINT 11" if name == "APID" else f"APPEND_ITEM {name} {bits} UINT" for name, bits in header]
    lines += [f"APPEND_ITEM VALUE_{index} {kind}" for index, kind in enumerate(body)]
    Path("sat.txt").write_text("\n".join(lines) + "\n")
    draw = random.Random(1)
    packets = [
        struct.pack(">HHH", 0x800 | 11, 0xC000 | index, 64)
        + draw.randbytes(37)
        + struct.pack(">7f", *(draw.uniform(-7e6, 7e6) for _ in range(7)))
        for index in range(10_000)
    ]
    Path("packets").write_bytes(b"".join(packets) * (count // len(packets)))


def bench_layers() -> None:
    write_space_packets(1_000_000)
    ccsds = "tlm-decode --dict sat.txt --input ccsds packets"
    compare("tlm-decode, a million space packets", ccsds, "xxd -p packets", "xxd -p", 1.5)
    report("tlm-decode, memory for those", peak_mib(ccsds), "MiB", 16)
    draw = random.Random(1)
    Path("frames.hex").write_text("".join(draw.randbytes(200).hex() + "\n" for _ in range(100_000)))
    shell("tc-frame --as hdlc --g3ruh --raw frames.hex >bits")
    hdlc = "tc-frame --decode --as hdlc --g3ruh --input packed-bits bits"
    shell(f"{hdlc} | cmp - frames.hex")
    compare("tc-frame, HDLC with G3RUH", hdlc, "xxd -p bits", "xxd -p", 2)
    report("tc-frame, memory for that", peak_mib(hdlc), "MiB", 16)


def bench_build() -> None:
    shell("umask 077; echo key >key")
    signed = "tc-build --key-file key"
    compare("tc-build, one signed command", f"{signed} hello_world", "openssl version", "openssl version", 1.5, 200)
    flight = "tc-build --mission cts1-flight hello_world"
    compare("tc-build, with the flight dictionary", flight, "openssl version", "openssl version", 2, 200)
    Path("eps.txt").write_text(DEFINITIONS)
    shell("mkdir -p plugin/targets/EPS/cmd_tlm; cp eps.txt plugin/targets/EPS/cmd_tlm")
    Path("plugin/plugin.txt").write_text("TARGET EPS EPS\nINTERFACE A udp_interface.rb 127.0.0.1 1 2\nMAP_TARGET EPS\n")
    of_plugin = "tc-build --mission plugin EPS HEATER"
    compare("tc-build, from a plugin", of_plugin, "openssl version", "openssl version", 2, 200)
    plans = {
        "signed": (signed, "echo_back_args(pass,{0})\n"),
        "COSMOS": ("tc-build --dict eps.txt", "EPS HEATER with MODE ON, SETPOINT 21.5, DURATION {0}\n"),
    }
    for name, (tool, line) in plans.items():
        Path("plan").write_text("".join(line.format(n) for n in range(200_000)))
        shell(f"{tool} --plan plan >built")
        compare(f"tc-build, 200,000 commands, {name}", f"{tool} --plan plan", "sha256sum built", "sha256sum", 8, 9)


def bench_deframe() -> None:
    for layer in ("ax100", "ngham"):
        shell(f"bench-helper {layer} 50000 >frames")
        ours = f"tc-frame --decode --as {layer} --input packed-bits frames"
        compare(f"tc-frame, deframing {layer}", ours, f"bench-helper libfec-{layer} frames", "libfec alone", 1.5)


def bench_scale() -> None:
    for name, chunks in (("small", 52_000), ("large", 520_000)):
        shell(f"bench-helper chunks {chunks} | tlm-decode --mission cts1-flight >{name}.jsonl")
    times = [[seconds(f"tlm-files --dir {name}{run} {name}.jsonl") for run in range(3)] for name in ("small", "large")]
    report("tlm-files, 100 MB of shuffled chunks", min(times[1]) / min(times[0]), "x a tenth of them")
    shell("rm -r small* large*; bench-helper journal 100000 >small; bench-helper journal 1000000 >large")
    compare("tc-log, a million entries", "tc-log --journal large", "tc-log --journal small", "a tenth of them", None, 3)


def bench_files() -> None:
    best = []
    for count in (100, 1000):
        shell(f"bench-helper files {count} | tlm-decode --mission cts1-flight >files{count}.jsonl")
        best.append(min(seconds(f"tlm-files --dir files{count}-{run} files{count}.jsonl") for run in range(5)))
    report("tlm-files, 1,000 files", best[1] / best[0], "x 100 files", 11)


def write_elements() -> None:
    """The real sets if they are there, and otherwise invented low orbits."""
    real = CAPTURES.parent / "elements"
    if real.is_dir():
        history = (real / "frontiersat-history.tle").read_text().splitlines()
        at = next(index for index, line in enumerate(history) if " 26222.69" in line)
        Path("one.tle").write_text("\n".join(history[at - 1 : at + 2]) + "\n")
        Path("many.tle").write_text((real / "bench-1000.tle").read_text())
        return
    print("sat-passes: with invented elements, as the captures are absent")
    draw = random.Random(1)
    lines = []
    for number in range(10_000, 11_000):
        angles = f"{draw.uniform(50, 99):8.4f} {draw.uniform(0, 360):8.4f} 0010000  90.0000 {draw.uniform(0, 360):8.4f}"
        pair = [f"1 {number}U 26001A   26227.00000000  .00000000  00000-0  10000-3 0  999"]
        pair += [f"2 {number} {angles} {draw.uniform(14, 15.5):11.8f}  100"]
        lines += ["INVENTED"] + [line + str(sum(int(c) if c.isdigit() else c == "-" for c in line) % 10) for line in pair]
    Path("one.tle").write_text("\n".join(lines[:3]) + "\n")
    Path("many.tle").write_text("\n".join(lines) + "\n")


def bench_orbit() -> None:
    write_elements()
    works = [
        ("30 days of one satellite", "one.tle", "2026-08-11", "2026-09-10", 1.8, 200),
        ("a day of 1,000 satellites", "many.tle", "2026-08-17", "2026-08-18", 40, 30),
    ]
    for work, elements, first, last, target, runs in works:
        ours = f"sat-passes -q --max-age none --elements {elements} --station 50.8688,-114.291,1279"
        ours += f" --from {first}T00:00Z --to {last}T00:00Z"
        theirs = f"{sys.executable} -B {SCRIPTS}/bench_ephem.py {elements} {first} {last}"
        compare(f"sat-passes, {work}", ours, "openssl version", "openssl version", target, runs)
        yardstick = min(seconds("openssl version") for _ in range(30))
        report("python3-ephem, the same", min(seconds(theirs) for _ in range(2)) / yardstick, "x openssl version")
        found = [subprocess.check_output(command.split(), text=True) for command in (ours, theirs)]
        rises = sum(json.loads(line)["aos"] >= first for line in found[0].splitlines())
        print(f"  rises found: {rises} by sat-passes, {len(found[1].splitlines())} by python3-ephem")


def fly(name: str, link: str, options: str) -> tuple[float, int, int]:
    """Sends 100 commands in real time. Gives the time, the air time in ms, and how many commands ran."""
    send = f"env time -f %e -o {name}.time tc-send --journal {name}.journal {options} pass.built"
    shell(f"sat-sim --latency 500ms {link} --trace {name}.trace -- {send} >/dev/null 2>&1 || [ $? = 4 ]")
    logged = subprocess.check_output(["tc-log", "--journal", f"{name}.journal"], text=True).splitlines()
    checked = subprocess.check_output(["tc-check", "pass.built"], text=True).splitlines()
    air = sum(json.loads(entry)["attempts"] * json.loads(check)["air_time_ms"] for entry, check in zip(logged, checked))
    ran = Path(f"{name}.trace").read_text().count("\n")
    return float(Path(f"{name}.time").read_text().split()[-1]), air, ran


def bench_pass() -> None:
    shell("seq -f 'echo_back_args(%g)' 100 | tc-build --no-sign >pass.built")
    runs = {
        "blind": ("", ""),
        "await": ("", "--await --window 8"),
        "--await --window 8": ("--loss 0.2", "--await --window 8"),
        "--repeat 3": ("--loss 0.2", "--repeat 3"),
        "--repeat 5": ("--loss 0.2", "--repeat 5"),
    }
    with ThreadPoolExecutor(len(runs)) as pool:
        flights = {name: pool.submit(fly, f"run{index}", *runs[name]) for index, name in enumerate(runs)}
    once = flights["blind"].result()
    report("tc-send --await --window 8, 500 ms each way", flights["await"].result()[0] / once[0], "x blind", 1.1)
    for name in list(runs)[2:]:
        elapsed, air, ran = flights[name].result()
        detail = f"x the air time of one copy; {elapsed / once[0]:.2f} x its duration; {ran} of 100 ran"
        report(f"tc-send {name}, 20% loss", air / once[1], detail)


def main() -> None:
    parts: dict[str, Callable[[], None]] = {
        "decode": bench_decode,
        "layers": bench_layers,
        "build": bench_build,
        "deframe": bench_deframe,
        "scale": bench_scale,
        "files": bench_files,
        "orbit": bench_orbit,
        "pass": bench_pass,
    }
    build = Path(sys.argv[1]).resolve()
    for name in [name for name in os.environ if name.startswith("GROUNDPIPE_")]:
        del os.environ[name]
    with tempfile.TemporaryDirectory(dir=build) as work:
        os.chdir(work)
        os.environ.update(XDG_STATE_HOME=work, XDG_CONFIG_HOME=work, PATH=f"{build}/bin:{build}/tests:{os.environ['PATH']}")
        for part in sys.argv[2:] or parts:
            parts[part]()


if __name__ == "__main__":
    main()
