groundpipe(7)

# NAME

groundpipe - what all the tools share

# TOOLS

Up: *tc-build*(1), *tc-check*(1), *tc-frame*(1), *tc-send*(1), *tc-log*(1). Down:
*tlm-decode*(1), *tlm-files*(1). The sky: *sat-passes*(1), *sat-track*(1). For rehearsal:
*sat-sim*(1). Chaining them: *groundpipe-auto*(1), *groundpipe-pass*(1), *groundpipe-report*(1),
*groundpipe-plot*(1), *groundpipe-sync-clock*(1).

Data goes to standard output, and is flushed whenever the input runs dry. Diagnostics go to
standard error, with the file and line of bad input. Success is silent. Every tool takes *-q*
(*--quiet*), *-v* (*--verbose*), *--help* and *--version*. A closed pipe ends a tool quietly.

# EXIT STATUS

[[ 0
:[ Done
|  1
:  Input was refused, or a command failed aboard
|  2
:  Usage or configuration, which includes key files and definitions
|  3
:  A port, the network or the disk failed
|  4
:  Something is unconfirmed or incomplete

# SETTINGS

A flag beats the environment, which beats $XDG_CONFIG_HOME/groundpipe/config.toml. For
*--key-file* the variable is GROUNDPIPE_KEY_FILE and the key in the file is key_file; the others
follow suit. In the file, a relative path starts at the file's folder.

*--mission* _NAME_
	cts1 (the default) is CTS-SAT-1's published specification, and cts1-flight its firmware in
	orbit. floripasat is FloripaSat's 28-byte format, and floripasat-flight its final one. Any
	other satellite is the path of its mission file; see *groundpipe-mission*(5). So is the
	folder of a COSMOS 4 project or an OpenC3 plugin; see *groundpipe-definitions*(5).

*--port* _PORT_
	A serial device, tcp://_HOST_:_PORT_ or udp://_HOST_:_PORT_. tcp-listen://_HOST_:_PORT_ waits
	on that address alone for a peer to connect. With udp://_HOST_:_PORT_?read=_PORT_ the downlink
	comes to a port of its own, which takes datagrams from _HOST_ alone.

*--baud* _N_, *--parity* none|even|odd, *--stop-bits* 1|2, *--flow-control* none|rtscts
	Of a serial device: 115200, none, 1 and none. It has 8 data bits.

*--key-file* _FILE_
	Holds the key's bytes; one trailing LF or CRLF is not part of it. A file that others can read
	draws a warning.

*--dict* _PATH_
	COSMOS definitions; see *groundpipe-definitions*(5). Repeatable; a list in the file, and
	separated by colons in the environment.

*--interface* _NAME_, *--var* _NAME_=_VALUE_
	Which of a project's interfaces to use, and the value of a plugin's VARIABLE. The second is
	repeatable; a list in the file, and one a line in the environment.

*--callsign* _CALL_
	The station's, for commands that hold it, as FloripaSat's do.

*--state-dir* _DIR_
	The default is $XDG_STATE_HOME/groundpipe; see *groundpipe-state*(5).

*--elements* _FILE_, *--satellite* _NUMBER_|_NAME_
	Orbital elements, in any form that *sat-passes*(1) lists, and which of their satellites is
	meant. The default is the mission file's, or else all. A name may have any letter case.

*--station* _LAT_,_LON_,_HEIGHT_M_
	Degrees, with north and east positive, and metres.

*--min-elevation* _DEG_, *--max-age* _DURATION_|none
	Where a pass begins and ends, from -10 to 90 (0); and how far the elements may be from the
	time that is asked about (30d).

*--rotator* tcp://_HOST_:_PORT_, *--radio* tcp://_HOST_:_PORT_
	Hamlib's rotctld and rigctld, or none; see *sat-track*(1).

*--rotator-limits* _MIN_AZ_,_MAX_AZ_,_MIN_EL_,_MAX_EL_
	The mast's range in degrees, where it is narrower than rotctld says.

*--downlink-hz* _HZ_, *--uplink-hz* _HZ_
	The carriers, or none. The default is the mission file's.

```
mission = "cts1-flight"
port = "/dev/serial/by-id/usb-radio"
baud = 9600
station = "50.8688,-114.291,1279"
elements = "~/ops/elements"
satellite = 69015
```

# TIMES

A time is Unix milliseconds, ISO 8601 (UTC unless it has an offset), *now* or *+*_DURATION_. A
number of ten digits looks like seconds and is refused. A duration is like 250ms, 2s, 5m, 1h30m,
7d or 0. Output is in UTC, whatever TZ says.

# PIPES AND FILES

An uplink pipe has one message a line: a CTS1 command as its text, and anything else as hex. A
comment starts at a # that begins the line or follows white space outside parentheses.

Text input may be UTF-8, UTF-16 or UTF-32, with LF, CRLF or CR. JSON output is valid UTF-8, with
U+FFFD for bad bytes and exact 64-bit integers. Text output shows control characters as escapes.

# LIMITS

Past a limit the uplink refuses, and the downlink reports and goes on.

[[ *What*
:[ *Limit*
|  A line, or an element of a JSON array
:  1 MiB
|  A plan
:  128 MiB and 1,000,000 commands
|  A frame
:  65,536 bytes; Space Server 23,460, ax100 223 and ngham 220 of payload; cosmos 1 MiB
|  An upload, or raw input to send
:  16 MiB
|  A file of elements
:  128 MiB
|  A definition file
:  64 MiB
|  A defined packet
:  16 MiB and 20,000 items; 1,048,576 elements in an array
|  A step of Ruby or Python
:  10 s, or GROUNDPIPE_RUBY_TIMEOUT and GROUNDPIPE_PYTHON_TIMEOUT
|  A COSMOS packet log
:  17 MiB an entry; 65,536 targets and packets
|  Open reassemblies
:  128 responses; one Space Server message for each TEL_ID
|  Packets that --unique remembers
:  500,000
|  Downlinked files
:  256 MiB each; 1,000 unfinished in a folder
|  Downlink awaiting a stalled reader
:  64 MiB

# SEE ALSO

*groundpipe-passes*(7), *groundpipe-mission*(5), *groundpipe-formats*(5),
*groundpipe-performance*(7), *groundpipe-development*(7)
