"""Every set of reference vectors, through the binaries."""

import pytest

from support import FLIGHT, SHARED, hex_lines, json_lines, needs_shared, run, subset, vectors, with_crc, write

pytestmark = needs_shared
TARGETS = SHARED / "vectors/cosmos/targets"


def frame(options, payload_hex, code=0):
    write("payload", bytes.fromhex(payload_hex))
    return run(f"tc-frame {options} --file payload", code=code).lines


def unframe(options, frame_hex, code=0):
    return run(f"tc-frame --decode --format json {options}", frame_hex, code).records


def csp_options(case):
    options = " ".join(f"--{key} {case[key]}" for key in ("priority", "src", "dst", "dport", "sport", "flags") if key in case)
    if case.get("hmac_key_hex"):
        options += f" --hmac-key-file {write('hmac', case['hmac_key_hex'])}"
    return options


def test_cts1_signed():
    for case in vectors("cts1_signed"):
        write("key", case["key"] + "\n")
        words = ["tc-build", "--tssent", case["tssent"] or "none"]
        words += ["--tsexec", case["tsexec"]] if case["tsexec"] is not None else []
        words += ["--log-file", case["log_file"]] if case["log_file"] else []
        words += [case["name"], *case["args"]]
        assert run(words + ["--no-sign"]).lines == [case["unsigned"]]
        assert run(words + ["--key-file", "key"]).lines == [case["signed"]]
        expected = {**subset(case, ["name", "args", "tssent", "tsexec"]), "ok": True, "signature": "ok"}
        assert subset(run("tc-check --key-file key", case["signed"]).records[0], expected) == expected


def test_cts1_flight_parser():
    for case in vectors("cts1_flight_parser"):
        accepts = case["parser"] == "accepts"
        (found,) = run(f"tc-check {FLIGHT}", case["line"], 0 if accepts else 1).records
        assert (found["ok"], found["parser_code"]) == (accepts, case.get("parser_code", 0)), case
        if accepts:
            seen = [found["name"], ",".join(found["args"]), found["tssent"] or 0, found["tsexec"] or 0, found["resp_fname"] or ""]
            assert seen == [case[key] for key in ("name", "args", "tssent", "tsexec", "resp_fname")]


@pytest.mark.parametrize("dress", [bytes, with_crc])
def test_cts1_downlink(dress):
    for case in vectors("cts1_downlink"):
        records = run("tlm-decode", hex_lines(dress(bytes.fromhex(each)) for each in case["packets"])).records
        assert len(records) == len(case["expect"]), case["name"]
        # The vectors give duration_ms as 37 where their packets hold 00 00, so the packets decide that key.
        durations = {int.from_bytes(bytes.fromhex(each[28:32]), "little") for each in case["packets"]}
        for record, expected in zip(records, case["expect"]):
            assert expected.pop("duration_ms", None) is None or {record["duration_ms"]} == durations
            assert subset(record, expected) == expected


def test_cts1_beacons():
    fields = json_lines(SHARED / "data/cts1-beacons.jsonl")
    for case in vectors("cts1_beacons"):
        (raw,) = run("tlm-decode --values raw", case["packet"]).records
        assert (raw["type"], subset(raw["fields"], case["raw"])) == (case["type"], case["raw"])
        converted = run("tlm-decode", case["packet"]).records[0]["fields"]
        for field in (each for each in fields if each["layout"] == case["layout"] and each["name"] in case["raw"]):
            value = case["raw"][field["name"]]
            expected = None if value in field.get("no_reading", []) else field.get("states", {}).get(str(value), value)
            assert converted[field["name"]] == expected
        for bit in json_lines(SHARED / "data/cts1-adcs-state-bits.jsonl") if "extended" in case["layout"] else []:
            value = int.from_bytes(bytes.fromhex(case["packet"])[168:174], "little") >> bit["bit"] & (1 << bit["bits"]) - 1
            assert converted[bit["name"]] == bit.get("states", {}).get(str(value), value)


def test_cts1_debug_uart():
    records = run(["tlm-decode", "--strict", SHARED / "vectors/cts1_debug_uart.log"]).records
    texts = [record["text"] for record in records]
    assert len(texts) == len(set(texts)) == 16
    responses = [(each["tssent"], each["code"]) for each in records if each["type"] == "response"]
    assert responses == [(1797744272509, 0), (1797744272510, 0), (0, 0)]
    assert texts[-1] == "SUCCESS: Echo Args: 'tn7npv'\n"


def test_the_flight_dictionary_has_every_command():
    listed = {line.split()[0]: line for line in run(f"tc-build {FLIGHT} --list").lines}
    known = json_lines(SHARED / "data/cts1-commands.jsonl")
    assert list(listed) == [command["name"] for command in known]
    ruled = {rule["command"] for rule in json_lines(SHARED / "data/cts1-rules.jsonl")}
    unruled = [command for command in known if command["name"] not in ruled]
    assert all(("[hazardous]" in listed[command["name"]]) == bool(command["hazard"]) for command in unruled)
    samples = {"uint": 1, "int": -1, "float": 0.5, "string": "a", "hex": "00", "base64": "AA=="}
    plan = "".join(
        "{}({})\n".format(each["name"], ",".join(str(arg.get("max", arg.get("values", [samples.get(arg["type"])])[-1])) for arg in each["args"]))
        for each in unruled
    )
    assert len(run(f"tc-build {FLIGHT} --hazardous-ok | tc-check {FLIGHT}", plan).records) == 242 - 84


def test_space_server():
    for case in vectors("space_server"):
        header = subset(case, ["type", "source", "dest_port", "id", "byte_order"])
        options = " ".join(f"--{key.replace('_', '-')} {value}" for key, value in header.items())
        assert frame(options, case["payload_hex"]) == case["packets"]
        (found,) = unframe("", "\n".join(reversed(case["packets"])))
        assert (found["payload"], subset(found, header)) == (case["payload_hex"], header)


def test_ngham():
    for case in vectors("ngham_encode"):
        options = f"--as ngham --ngham-flags {case['flags']}" + " --four-level" * case["four_level"]
        expected = [case["frame_hex"]] if case["expect"] == "frame" else []
        assert frame(options, case["payload_hex"], 0 if expected else 1) == expected
        assert not expected or unframe("--as ngham", expected[0])[0]["payload"] == case["payload_hex"]
    for case in vectors("ngham_decode"):
        if case["expect"] == "accept":
            expected = {"payload": case["payload_hex"], "flags": case["flags"], "corrected": case["rs_corrected_bytes"]}
            assert subset(unframe("--as ngham", case["frame_hex"])[0], expected) == expected
        else:
            assert unframe("--as ngham", case["frame_hex"], 1) == []
        if "crc_only" in case["expect"]:
            assert unframe("--as ngham --crc-only", case["frame_hex"])[0]["payload"] == case["payload_hex"]


def test_ax100():
    def options(case):
        return "--as ax100 --preamble 0 --tail 0" + " --no-rs" * (not case["reed_solomon"]) + " --no-randomize" * (not case["randomiser"])

    for case in vectors("ax100_encode"):
        expected = [case["frame_from_sync_hex"]] if case["expect"] == "frame" else []
        flags = " --golay-flags" * case["flags_in_golay"]
        assert frame(options(case) + flags, case["data_hex"], 0 if expected else 1) == expected
    for case in vectors("ax100_decode"):
        expected = [(case["data_hex"], case["rs_corrected_bytes"])] if case["expect"] == "accept" else []
        found = unframe(options(case), case["frame_from_sync_hex"], 0 if expected else 1)
        assert [(each["payload"], each["corrected"]) for each in found] == expected


def test_ax100_csp_link():
    for case in vectors("ax100_csp_link"):
        options = f"--as csp,ax100 --preamble 0 --tail 0 --trailer {case['radio_trailer'].removesuffix('32c')} {csp_options(case)}"
        good = case["expect"] == "frame"
        if "encode" in case["direction"]:
            assert frame(options, case["data_hex"], 0 if good else 1) == [case["frame_from_sync_hex"]] * good
        if "decode" in case["direction"]:
            found = unframe(options, case["frame_from_sync_hex"], 0 if good else 1)
            assert [each["payload"] for each in found] == [case.get("data_hex")] * good


def test_csp():
    for case in vectors("csp_v1_packets"):
        trailer = {0: "none", 1: "crc", 8: "hmac", 9: "hmac,crc"}[case["flags"] & 9]
        options = f"--as csp --trailer {trailer} --trailer-covers data {csp_options(case)}"
        assert frame(options, case["data_hex"]) == [case["packet_hex"]]
        expected = {**subset(case, ["priority", "src", "dst", "dport", "sport", "flags"]), "payload": case["data_hex"]}
        assert subset(unframe(options, case["packet_hex"])[0], expected) == expected
    for case in vectors("csp_kiss"):
        options = "--as csp,kiss --trailer crc --trailer-covers data"
        packet = case.get("packet_after_kiss_rx_hex")
        found = unframe(options, case["kiss_hex"], 0 if packet else 1)
        assert [each["payload"] for each in found] == ([packet[8:]] if packet else [])
        if "data_hex" in case:
            assert frame(f"{options} {csp_options(case)}", packet[8:]) == [case["kiss_hex"]]


def test_floripasat():
    names = {"pg": "PING", "dw": "DOWNLOAD", "sd": "SHUTDOWN", "cr": "CHARGE_RESET"}
    names.update({0x20: "PING", 0x21: "DOWNLOAD", 0x22: "HIBERNATE", 0x23: "WAKE", 0x24: "CHARGE_RESET"})
    parameters = {"flags": "FLAGS", "count_byte": "COUNT", "reference_byte": "REFERENCE", "offset_signed": "OFFSET", "minutes": "MINUTES"}
    for case in vectors("floripasat_telecommands"):
        flown = case["format"] == "flown"
        write("key", case.get("invented_key", "unused"))
        words = ["tc-build", "--mission", "floripasat" + "-flight" * flown, "--callsign", case["callsign"], "--key-file", "key", "--hazardous-ok"]
        words += [names[case.get("action") or case["packet_id"]], *(f"{name}={case[key]}" for key, name in parameters.items() if key in case)]
        built = run(words)
        size = "" if flown else "_28_byte"
        assert built.lines == [case[f"payload{size}_hex"]]
        assert ("255" in built.err) == (case.get("count_byte") == 0)
        assert run("tc-frame --as ngham", built.out).lines == [case[f"ngham_frame{size}_hex"]]


@pytest.mark.parametrize("target", ["OBC", "EPS", "ADCS", "RADIO", "CAM"])
def test_cosmos_commands(target):
    causes = {"range": "range", "overflow": "overflows", "required": "required", "disabled": "disabled", "unknown_command": "no command"}
    for case in (each for each in vectors("cosmos/cases") if each["target"].upper() == target):
        words = ["tc-build", "--dict", TARGETS, case["target"], case["command"], *(f"{name}={value}" for name, value in case["args"].items())]
        words += [] if case["range_check"] else ["--no-range-check"]
        if "expect_error" in case:
            refused = run(words + ["--hazardous-ok"], code=1)
            assert refused.out == "" and causes.get(case["expect_error"], case["command"]) in refused.err
            continue
        if case["hazardous"]:
            assert "hazardous" in run(words, code=1).err
        assert run(words + ["--hazardous-ok"] * case["hazardous"]).lines == [case["expect_hex"]], case["id"]


def test_cosmos_telemetry():
    for case in vectors("cosmos/tlm_cases"):
        for values, key in {"raw": "raw", "converted": "converted", "formatted": "with_units"}.items():
            (record,) = run(["tlm-decode", "--dict", TARGETS, "--target", case["target"], "--values", values], case["hex"]).records
            assert (record.get("packet"), record.get("limits", {})) == (case["packet"], case["limits"]), case["id"]
            assert subset(record.get("fields", {}), case.get(key, {})) == case.get(key, {})


def test_the_example_of_the_cosmos_specification():
    text = (SHARED / "specs/cosmos-commands.txt").read_text()
    write("cmd.txt", text[text.index("COMMAND TARGET COLLECT_DATA") :])
    built = run("tc-build --dict cmd.txt", "TARGET SETTINGS with SETTING4 5\nTARGET COLLECT_DATA MODE=DIAG\n")
    assert built.lines == ["1066c000000000000000000000000005", "1064c00000040000000001"]
