tlm-decode(1)

# NAME

tlm-decode - decode downlinked packets

# SYNOPSIS

*tlm-decode* [_options_] [_FILE_...]++
*tlm-decode* [_options_] *--port* _PORT_

# DESCRIPTION

Prints a record as soon as its packet is complete, in input order. Damage becomes an error
record, and decoding goes on. A response with missing parts appears at the end of the input, or
when too many are open. The same input always gives the same output.

An input of which nothing could be read is named on standard error, with the cause, whatever
*--type* hides. That alone does not change the exit status.

Only packets with CTS-SAT-1's CSP header are read as its telemetry. Others are matched against
the mission's definitions and *--dict*, and are otherwise unknown.

# OPTIONS

*--mission*, *--dict*, *--interface*, *--var*, *--port*, *--baud*, *--parity*, *--stop-bits*, *--flow-control*, *--state-dir*
	See *groundpipe*(7). A port from the environment or the configuration is read only with
	*--listen*, or when standard input is a terminal. udp:// names the local address to listen on.
	When a TCP peer closes, reading ends with a warning; that alone does not change the exit status.
	Without *--mission*, the file-chunk layout is worked out from the stream.

*--listen* _DURATION_
	Read the port for this long.

*--input* _FORMAT_
	auto (the default), or one of those below.

*--as* _LAYER_[,_LAYER_...]
	The layers to take off, if not those of the mission's downlink. Their options are those of
	*tc-frame*(1). A recording of a frame at a time may lack the outer ones that only carry it, such
	as kiss and hdlc.

*--format* json|text|csv
	Text is a line a record, in colour on a terminal unless NO_COLOR is set. In CSV, text that a
	spreadsheet would run as a formula gets a leading apostrophe.

*--type* _T_[,_T_...], *--fields* _A_[,_B_...]
	Only these types; only these keys, fields, or paths such as csp.src.

*--values* converted|raw|formatted
	After conversions and states (the default); before them and placeholders; or as text with
	units.

*--crc* auto|require|none
	Whether CTS-SAT-1 packets end in a CRC. See *groundpipe-formats*(5).

*--target* _NAME_
	This target's definitions describe each packet from its first byte.

*--commands*
	Read packets only as built commands. Without it, a command is recognised by its IDs where no
	telemetry packet fits better.

*--packets*
	A record a packet, with no reassembly. A response then has *part*.

*--unique*
	Merge several stations' copies of a pass: leave out a packet that another station or file
	already gave, with or without its CRC and at whatever time. What one station heard twice in one
	file is given twice, since it was sent twice. Error records are all kept. After 500,000 packets
	the comparison starts afresh, with a warning.

*--stats*
	Count the packets by type on standard error. The counts add up to the input; lines of UART text
	count as packets, and so do the copies that *--unique* leaves out.

*--strict*
	Exit 1 after any error record.

# INPUT

[[ hex
:[ A packet a line. Bytes may have blanks, colons, commas or dashes between them, or 0x on each
|  kiss
:  With gr-satellites' time frames, if there are any
|  satnogs
:  A SatNOGS DB export: TIME|HEX, then perhaps |OBSERVATION|STATION. Also as a spreadsheet saves it
|  uart
:  The debug UART, with or without a terminal's time before each line. What it prints both as a packet and as text is reported once
|  hexdump
:  gr-satellites' --hexdump, also with log lines mixed in
|  jsonl
:  Objects with data_hex, frame or data_base64, and perhaps timestamp and station: one a line, in an array, or in the "results" array of a page
|  gateway
:  The GNU Radio gateway's stream, of whole packets or bare payloads
|  raw
:  One packet a file, or a datagram; with layers, their stream
|  ccsds
:  Space packets end to end, in none of the mission's layers
|  cosmos-log
:  A packet log of COSMOS 4 or a raw one of OpenC3, in none of the mission's layers
|  bits, packed-bits
:  A demodulator's output, as in *tc-frame*(1)

A file may be gzipped. A log's packets are decoded by their logged names, so one that the
definitions lack is unknown, and one that lacks its definition's IDs is an error. They have
*received*, perhaps *stored*, and from OpenC3 the packet's own *time*. A cut log gives all that is
whole; damage costs the rest of that log.

Each datagram is a packet, unless it is plainly part of a stream.

With auto, a stream may begin with noise or in the middle of a frame, or lose bytes later. What
is skipped becomes an error record, and the whole frames after it are read, whatever the first
bytes looked like. *groundpipe-formats*(5) has the rules and their limits.

Space Server packets are unwrapped and their fragments joined, whether they come as a stream of
their own (with auto), as datagrams, or inside any format above. A missing fragment and a message
of the server's own are error records. A packet that *--dict* defines by its IDs is left as it is.

# RECORDS

Each has *type*, and where the input gives them *csp* (*priority*, *src*, *dst*, *dport*,
*sport*, *flags*), *crc* (ok or absent), *received* and *station*. Any four bytes can be read as a
CSP header, so *csp* needs proof: CTS-SAT-1's header, a good CRC, or a CTS1 command after it.
A packet that came in AX.25 has *ax25* (*source*, *destination*, *via*, *control*, *pid*), with
or without *--as*.

*response*
	*tssent*, *code*, *duration_ms*, *parts*, *complete*, *missing*, *text*. From the debug UART's
	text, *tssent* is 0 and *command* has the name.

*log*
	*text*; where it parses, *time*, *time_source*, *context*, *system*, *severity*, *message*.

*file_chunk*
	*layout*, *offset*, *length*, *data*; *seq* and *total* when sequenced; *layout_guessed* when
	nothing settled the layout.

*beacon*, *beacon_extended*, *beacon_peripheral*, *gnss_sample*
	*layout*, *time* and *fields* where a layout is known, else *hex*. States are names, a
	placeholder is null, and bytes are "0x" and hex. *stored* marks an old beacon sent again. A
	GNSS sample whose own CRC fails has *log_damaged* and *hex* too; its *time* takes GPS time to
	be 18 s ahead of UTC.

*telemetry*, *command*
	*target*, *packet*, *fields*, *limits*; *extra* for bytes past the definition. A field that
	cannot be read is null, with the cause in *problems*. A value marked as a key or with OBFUSCATE is null.

*unknown*
	*hex*; and *payload* where that still has an AX.25 header, or *target* and *packet* from a log.

*error*
	*error*, *hex*, *file*, and *line* or *byte*.

# EXAMPLES

```
$ tlm-decode --format text downlink.kiss
$ tlm-decode --type beacon --fields time,eps_battery_voltage_mV --format csv satnogs.csv
$ echo 0107d032 | tlm-decode --dict config/targets --target EPS
```

# SEE ALSO

*groundpipe*(7), *groundpipe-formats*(5), *groundpipe-mission*(5), *tlm-files*(1)
