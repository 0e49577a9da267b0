groundpipe-mission(5)

# NAME

groundpipe-mission - describe a satellite in a file

# FROM NOTHING TO A CONFIRMED COMMAND

Write down a command, and the packet that shows that it ran, as *groundpipe-definitions*(5)
describes:

```
$ cat > sat.txt << 'END'
COMMAND SAT SET_MODE BIG_ENDIAN "Change the operating mode"
  APPEND_ID_PARAMETER OPCODE 8 UINT 2 2 2
  APPEND_PARAMETER MODE 8 UINT 0 1 0
    STATE SAFE 0
    STATE NOMINAL 1
TELEMETRY SAT HK BIG_ENDIAN "Housekeeping"
  APPEND_ID_ITEM KIND 8 UINT 0x81
  APPEND_ITEM ACCEPTED 8 UINT "Commands that have run"
END
```

Say what the link is, and what confirms a command:

```
$ cat > sat.toml << 'END'
version = 1
definitions = ["sat.txt"]
uplink.layers = ["ax25", "kiss"]
downlink.layers = ["ax25", "kiss"]
layers.ax25 = { from = "N0CALL", to = "SAT-1" }
confirm.ok = "SAT HK ACCEPTED rises"
END
```

Try it against the stand-in, and see what the journal made of it:

```
$ export GROUNDPIPE_MISSION=$PWD/sat.toml
$ sat-sim -- sh -c 'tc-build SAT SET_MODE MODE=SAFE | tc-frame | tc-send --await | tlm-decode'
$ tc-log --format text
```

For the real satellite, leave out *sat-sim* and give *tc-send* the TNC, such as *--port
tcp://127.0.0.1:8001* for direwolf. *groundpipe-pass*(1) flies a whole plan. The folder satellite
among the examples, in share/doc/groundpipe, has a fuller mission.

A team that has a COSMOS project needs no file: its folder is the mission, as
*groundpipe-definitions*(5) describes.

# KEYS

The file is TOML, of at most 1 MiB. A path starts at its folder. Every key is optional, and an
unknown one is refused. The port and keys belong to the station, and so never stand here.

*version*
	1.

*definitions*, *target*
	A list of paths, as *--dict*, which adds to them; and as *--target* of *tlm-decode*(1).

*satellite*
	The catalogue number, which picks it from a file of elements.

*[uplink]*, *[downlink]*
	*layers* lists up to 16, innermost first, as *--as* of *tc-frame*(1); [] is none. If it is left
	out, *tc-frame* adds none, with a warning, and the other tools work them out. *frequency_hz* is the
	carrier's, for *sat-track*(1).

	The uplink also has *gap*, as in *tc-send*(1), and *any_framing*, which makes its layers only
	the default of *tc-frame*. The downlink has *ngham_header*, for stations that leave that byte in
	front of a packet.

*[layers.*_LAYER_*]*
	That layer's flags, without the dashes; a switch is true or false. *[uplink.*_LAYER_*]* and
	*[downlink.*_LAYER_*]* override them for one direction, and the command line for one run.

*[confirm]*
	*ok* and *failed* are conditions. *repeatable* says that a command is harmless to run twice; no
	other is ever sent again. *timeout* is the default of *tc-send*'s. *probe* is a harmless command,
	as *tc-build*(1) takes it, with which *groundpipe-pass* asks whether the link answers.

	In AX.25, only frames from the callsign that commands go to count. *heard_from* lists others in
	its place, or is "any".

*[confirm.commands."*_TARGET COMMAND_*"]*
	*ok*, *failed* and *repeatable* for one command. With an *ok*, it replaces both conditions of
	\[confirm]. ok = "none" is for a command that nothing can confirm: it stays sent, with a warning.

*[built_in]*
	The four built-in missions are such files too. *commands* and *telemetry* list compiled-in
	definitions, and *code* (cts1 or cts1-flight) takes that firmware's text commands and responses
	in place of conditions.

# CONDITIONS

[[ _TARGET PACKET_
:[ That packet arrives
|  _TARGET PACKET ITEM_ rises
:  A counter goes up
|  _TARGET PACKET ITEM OP VALUE_
:  _OP_ is ==, !=, <, <=, > or >=

_VALUE_ is a converted value, a state, text in quotes, or $_NAME_ for the value of the command's
own parameter, as in "SAT HK MODE == $MODE". A condition has at most 1,000 characters. Only a
packet that begins after the command has gone counts, and *failed* outweighs *ok*.

Nothing in such a packet names its command, so one command is in flight at a time. After one that
was not answered, the next waits out the _settling time_, four times the timeout and at least 5 s,
so that a late answer goes to the command that caused it.

A counter needs a value from the last minute before a command goes. Without one the command waits,
for the timeout times the attempts and at least the settling time, and is then not sent; with
*--reconnect* it waits until *--until*. A counter may wrap by up to 16. A longer fall, or one to
zero that the command cannot account for, is a reset and proves nothing. A rise beyond what the
commands of this run can have caused draws a warning.

# LIMITS

- Set *timeout* above the time between the packets that a condition looks at, plus the link's
  delay. An answer that comes after the settling time can be taken for that of a later command
  which was lost, and so can a rise that another station caused.
- A condition that is true anyway, such as a beacon's arrival, confirms nothing in truth.
- A satellite that sends its counter only when asked gives no first value. Confirm by its answers.

# SEE ALSO

*groundpipe*(7), *groundpipe-formats*(5), *tc-frame*(1), *tc-send*(1), *sat-sim*(1)
