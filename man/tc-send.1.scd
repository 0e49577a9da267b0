tc-send(1)

# NAME

tc-send - send messages to a port, and confirm them

# SYNOPSIS

*tc-send* [_options_] [_FILE_]

# DESCRIPTION

Writes each message's bytes to the port, with no line ending. Whatever the port receives goes to
standard output unchanged, from the moment it opens. Each attempt is in the journal, on disk,
before its first byte goes; if the journal cannot be written, nothing is sent.

The port is opened once, as raw 8N1, and locked against other senders. DTR stays up at close.
Exit status 0 means that the port has drained. If it fails midway the status is 3, and the
summary says how many messages went out.

By default frames are 250 ms apart, and no 400 ms hold more than 255 bytes. A longer frame goes
in one piece and is given as many such windows as it fills. After a download request the plan
waits while chunks come, since the next request would abort it.

SIGINT and SIGTERM finish the message in hand and give the summary. A run that goes well is
silent, except on a terminal.

A reader of standard output that stalls does not hold up the pass. If the output is closed or
full, the run ends and the undelivered bytes are saved in the state folder.

# OPTIONS

*--port*, *--baud*, *--mission*, *--state-dir*
	See *groundpipe*(7).

*--input* lines|raw
	Raw input is cut at commands and at Space Server, KISS and gateway frames, and otherwise every
	255 bytes.

*--gap* _DURATION_
	The time between frames. It replaces the default pacing.

*--listen* _DURATION_
	Go on receiving for this long at the end, but not past *--until*.

*--repeat* _N_
	Send each message _N_ times in a row. See REPEATS.

*--at* _TIME_, *--until* _TIME_
	Send nothing before, or after. What was left is listed.

*--wait-lock* _DURATION_
	Wait this long for another sender to release the port.

*--dry-run*
	Print the frames that would go, and touch neither port nor journal.

*--list-ports*
	List the serial devices.

*--journal* _FILE_
	The default is journal.jsonl in the state folder.

*--resume*
	Given the same built commands, in any framing, skip those that the journal shows to be
	scheduled, received or answered. Without *--await*, also those that were sent. Without
	*--resume*, the journal is not consulted.

*--await*
	Wait for each response, and retry with the same bytes. Responses are matched by tssent; on the
	debug UART, by name and order.

*--timeout* _DURATION_, *--retries* _N_
	How long to wait (3s), and how many further attempts to make (4).

*--window* _N_
	Commands in flight at once. Only 1, the default, keeps their order.

*--stop-on* failed|unconfirmed|never
	What ends the run early. The default is failed; unconfirmed includes it.

*--assume-guard*
	Take the guard to be on, until a beacon shows a reboot.

# STATUSES

[[ *ok*, *failed*
:[ A response came, with code 0 or another
|  *received*
:  The satellite logged that it had this tssent already
|  *scheduled*
:  Sent once, with a tsexec in the future. Receipt is not known
|  *sent*
:  Sent without *--await*
|  *unconfirmed*
:  Silence. It may or may not have run

The exit status is 1 if a command failed, and otherwise 4 if one is unconfirmed or was not sent.
The link counts as dead, and the run ends, after 6 silent commands in a row (4 if nothing has
been answered yet) with at least 8 attempts among them, unless a beacon shows that the satellite
still hears the uplink.

# REPEATS

Retries, *--repeat* and *--resume* never send a command again if it could then run twice. That
is so when:

- it has no tssent, or it reboots the computer or turns the guard off;
- under cts1-flight, the guard is not confirmed;
- a beacon has shown a reboot since its first attempt;
- 750 other commands have followed it.

The guard itself is harmless, and is sent again after a reboot and on *--resume*. *--repeat*
trusts the user with bytes that hold no CTS1 command, except under the FloripaSat missions.
Repeats that stand in the input go out as written, except that with *--await* retries take their
place.

*groundpipe-passes*(7) states the limits of these guarantees.

# EXAMPLES

```
$ tc-build --key-file KEY hello_world | tc-frame | tc-send --listen 1s | tlm-decode
$ tc-send --mission cts1-flight --await --until +10m pass.built > downlink.kiss
$ tc-send --mission cts1-flight --await --resume pass.built >> downlink.kiss
```

# SEE ALSO

*groundpipe*(7), *groundpipe-passes*(7), *tc-log*(1)
