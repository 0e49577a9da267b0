tc-frame(1)

# NAME

tc-frame - put messages into frames, or take them out

# SYNOPSIS

*tc-frame* [*--as* _LAYER_[,_LAYER_...]] [*--decode*] [_options_] [_FILE_...]

# DESCRIPTION

Wraps each message in the layers, innermost first, and prints a frame a line. A payload too long
for a layer is refused, never cut. Frames are held until the input ends or pauses, so a bad line
stops a whole plan. An option of a layer that is not in use is an error.

Decoding undoes the same list. A frame that fails its check is reported and makes the exit
status 1, and the rest go on. Fragments may come in any order, repeated or interleaved; missing
ones are named.

# OPTIONS

*--mission*, *--dict*, *--interface*, *--var*, *--state-dir*
	See *groundpipe*(7). The mission gives the uplink's layers and their options.

*--as* _LAYER_[,_LAYER_...]
	Up to 16 of space-server, csp, kiss, ax25, hdlc, cosmos, ax100, ngham and gateway; or none. The
	built-in missions have space-server.

*--decode*
	Print the payloads. Bytes skipped between frames draw a warning.

*--format* lines|json
	With json, decoding prints *payload* (hex), *length* and each layer's header fields. The radio
	layers add *bit_offset*, *sync_errors*, *corrected* (bytes) and, if the bits were inverted,
	*polarity*. Where two layers share a key, the inner one's stands.

*--input* lines|raw|bits|packed-bits
	In the last three, decoding searches a stream for frames; ax100, ngham and hdlc are found at
	any bit, in either polarity. bits has one bit a byte, as 0 and 1 or as digits. In encoding,
	raw makes all input one payload.

*--file* _FILE_
	The same as *--input raw* _FILE_.

*--raw*
	Write bytes instead of lines.

## space-server

*--type* _TYPE_
	passthrough (100, the default), script (101), measure (102), shell (103), upload (104), 105,
	106, kill (107) or interactive (108). For all but 100, 102 and 104, an input line is the text
	itself.

*--source* serial|network, *--dest-port* _N_, *--byte-order* big|little
	The source bit (serial), PORT (0) and the header's byte order (big).

*--id* _N_
	The first TEL_ID. Without it, ids count from 0 to 243 and round again, across runs. 244 to 254
	are resumable transfers and do not count.

*--max-payload* _N_
	Refuse longer payloads.

*--clear* _N_
	Write the packet that clears resumable transfer _N_.

## csp

*--csp-version* 1|2
	The header's layout (1).

*--priority*, *--src*, *--dst*, *--dport*, *--sport*, *--flags* _N_
	The header. The defaults, 2, 10, 1, 7, 16 and 0, are CTS-SAT-1's uplink.

*--trailer* none|crc|hmac|hmac,crc
	What follows the data. The default is none.

*--trailer-covers* packet|data
	Header and data, as the AX100 radio has it (the default in version 1), or the data alone, as
	libcsp has it (the default in version 2).

*--hmac-key-file* _FILE_
	The key, in hex digits.

## kiss

*--kiss-port* _N_
	The TNC's port to send on, 0 to 15 (0). Decoding takes every port.

*--no-tnc*
	A TNC drops a frame of under 15 bytes, so one draws a warning unless this says that the peer is
	not a TNC.

## ax25

Decoding adds *source*, *destination*, *via*, *control* and *pid*.

*--from* _CALL_[-_SSID_], *--to* _CALL_[-_SSID_], *--via* _CALL_[,_CALL_...]
	The station, the satellite, and up to 8 digipeaters. Sending needs the first two.

*--pid* _N_
	The protocol identifier (0xF0).

## hdlc

Its frames are packed bits, for a modem that is not a TNC.

*--g3ruh*
	Scrambled, as is usual at 9600 baud.

*--lead-flags* _N_, *--tail-flags* _N_
	Flags before (9) and after (4).

## cosmos

*--protocol* '_NAME ARG_...'
	What follows an INTERFACE's own arguments in COSMOS, or a whole PROTOCOL line; up to 32, in the
	file's order. _NAME_ is LENGTH, TERMINATED, FIXED, BURST, CRC, SLIP, COBS, or a class in a lib folder
	of the definitions; see *groundpipe-definitions*(5).

*--target* _NAME_
	Whose definitions FIXED and a CRC's item use, if not all. It picks a project's interface too.

## ax100

*--preamble* _N_, *--tail* _N_
	Bytes of AA before (32) and after (1).

*--no-rs*, *--no-randomize*
	Leave out Reed-Solomon, or the randomiser. Without Reed-Solomon this layer has no check of its
	own.

*--golay-flags*
	State those two settings in the Golay word, for the older U482C.

## ngham

*--crc-only*
	Accept a good CRC under bad parity. The default for FloripaSat.

*--ngham-flags* _N_, *--four-level*
	The header's flags, and the preamble and sync word of four-level modulation.

# EXAMPLES

```
$ echo 'CTS1+hello_world()!' | tc-frame | tc-frame --decode
CTS1+hello_world()!
$ echo 0107d032 | tc-frame --as ax25,kiss --from N0CALL --to SAT-1
$ echo 0107d032 | tc-frame --as cosmos --protocol SLIP --protocol 'CRC nil true'
$ tc-frame --as csp,ax100 --trailer hmac --hmac-key-file HMAC_KEY pass.built
$ tc-frame --type upload --id 244 --file patch.bin
$ tc-frame --decode --as ax100 --input bits --format json recording.bits
```

# SEE ALSO

*groundpipe*(7), *groundpipe-formats*(5), *groundpipe-mission*(5)
