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

*--mission*, *--state-dir*
	See *groundpipe*(7).

*--as* _LAYER_[,_LAYER_...]
	space-server (the default), csp, kiss, ax100, ngham or gateway.

*--decode*
	Print the payloads.

*--format* lines|json
	With json, decoding prints *payload* (hex), *length* and each layer's header fields. The radio
	layers add *bit_offset*, *sync_errors* and *corrected* (bytes). Where two layers share a key,
	the inner one's stands.

*--input* lines|raw|bits|packed-bits
	In the last three, decoding searches a stream for frames; ax100 and ngham are found at any bit.
	bits has one bit a byte, as 0 and 1 or as digits. In encoding, raw makes all input one payload.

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

*--priority*, *--src*, *--dst*, *--dport*, *--sport*, *--flags* _N_
	The header. The defaults, 2, 10, 1, 7, 16 and 0, are CTS-SAT-1's uplink.

*--trailer* none|crc|hmac|hmac,crc
	What follows the data. The default is none.

*--trailer-covers* packet|data
	Header and data, as the AX100 radio has it (the default), or the data alone, as libcsp has it.

*--hmac-key-file* _FILE_
	The key, in hex digits.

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
$ tc-frame --as csp,ax100 --trailer hmac --hmac-key-file HMAC_KEY pass.built
$ tc-frame --type upload --id 244 --file patch.bin
$ tc-frame --decode --as ax100 --input bits --format json recording.bits
```

# SEE ALSO

*groundpipe*(7), *groundpipe-formats*(5)
