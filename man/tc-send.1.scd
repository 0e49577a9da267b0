tc-send(1)

# NAME

tc-send - send messages to a port, and confirm them

# SYNOPSIS

*tc-send* [_options_] [_FILE_]

# DESCRIPTION

Writes each message's bytes to the port, with no line ending. Whatever the port receives goes to
standard output, from the moment it opens. Each attempt is in the journal, on disk, before its
first byte goes; if the journal cannot be written, nothing is sent.

A serial device is opened raw, and exclusively; other ports are locked against other
senders. A sender that is refused leaves the holder's settings alone. DTR stays up at close.
Exit status 0 means that the port has drained. If it fails midway, or takes no bytes for 10 s,
the status is 3, and the summary says how many messages went out. A TCP peer that vanishes is
noticed in about 10 s, and one that closes during *--listen* draws a warning.

By default frames are 250 ms apart, and no 400 ms hold more than 255 bytes. A longer frame goes
in one piece and is given as many such windows as it fills. After a download request the plan
waits while chunks come, since the next request would abort it.

SIGINT and SIGTERM finish the message in hand and give the summary. A run that goes well is
silent, except on a terminal.

A reader of standard output that stalls does not hold up the pass. If the output is closed or
full, the run ends and the undelivered bytes are saved in the state folder.

# OPTIONS

*--port*, *--baud*, *--parity*, *--stop-bits*, *--flow-control*, *--mission*, *--dict*, *--interface*, *--var*, *--state-dir*
	See *groundpipe*(7). A listening port waits for its peer as long as an outage may last.

*--as* _LAYER_[,_LAYER_...]
	The layers that the input and the downlink are in, if not the mission's. Their options are those
	of *tc-frame*(1). tc-send adds none; it refuses a command that is in them twice, and with
	*--await* a frame that lacks them.

*--input* lines|raw
	Raw input is cut at commands and at Space Server, KISS and gateway frames, and otherwise every
	255 bytes.

*--output* auto|raw|kiss
	A file would lose the bounds of UDP datagrams, so auto writes one that is a whole packet of the
	mission as a KISS frame, and kiss does so with all. All else, and everything under raw, is
	written unchanged.

*--gap* _DURATION_
	The time between frames. It replaces the mission's gap, and the default pacing.

*--listen* _DURATION_
	Go on receiving for this long at the end, but not past *--until*.

*--repeat* _N_
	Send each message _N_ times in a row. See REPEATS.

*--scheduled-copies* _N_, *--max-late* _DURATION_
	See SCHEDULED COMMANDS.

*--at* _TIME_, *--until* _TIME_
	Send nothing before, or after, even across a suspend or a step of the clock. What was left is
	listed.

*--reconnect*, *--probe* _FILE_
	See OUTAGES.

*--wait-lock* _DURATION_
	Wait this long for another program to release the port.

*--ready-fd* _N_
	Write a line to this descriptor once the port is open and *--at* has come, for input that must
	be fresh.

*--dry-run*
	Print the frames that would go if none were lost, and change neither port nor journal. With
	*--resume* it reads the journal, and names what could not go again.

*--list-ports*
	List the serial devices.

*--journal* _FILE_
	The default is journal.jsonl in the state folder.

*--resume*, *--release*, *--plan-id* _NAME_
	See RESUMING. A name has at most 200 bytes.

*--await*
	Wait for each response, and retry with the same bytes where that is safe.

*--expect* _CONDITION_, *--fail-on* _CONDITION_, *--target* _NAME_
	What shows that a command has run or failed, in place of the mission's conditions, and whose
	definitions describe the packets. See *groundpipe-mission*(5).

*--downlink* _FORMAT_
	The format of the responses, as *--input* of *tlm-decode*(1).

*--timeout* _DURATION_, *--retries* _N_
	How long to wait (the mission's time, or 3s), and how many further attempts to make (4).

*--window* _N_
	Commands in flight at once. Only 1, the default, keeps their order. Conditions allow no more.

*--stop-on* failed|unconfirmed|never
	What ends the run early. The default is failed; unconfirmed includes it.

*--assume-guard*
	Take the guard (see REPEATS) to be on, until a reboot is known.

# STATUSES

[[ *ok*, *failed*
:[ A response came, with code 0 or another; or that condition came true
|  *received*
:  The satellite dropped a repeat, so it had the command already
|  *scheduled*
:  Sent with a tsexec in the future. It has a _receipt_ if a repeat was dropped
|  *sent*
:  Sent without *--await*, or with ok = "none"
|  *unconfirmed*
:  Silence. It may or may not have run
|  *not sent*
:  It never left this machine

The exit status is 1 if a command of the plan has failed. Otherwise it is 4 if one is
unconfirmed or not sent, or is scheduled and still lacks copies or has been wiped by a reboot.

Evidence counts only where nothing else could have caused it. Responses are matched by tssent.
The log line for a dropped repeat names no command, so it counts only if one alone was in
question, and never if that tssent was used before. The debug UART shows only names, so its
answers are given out in order, once there is one for each command of that name. A failure that
does not say whose it is stops the plan. One that is heard without *--await*, or that belongs to
another plan, draws a warning and holds that plan.

# REPEATS

A command that is confirmed by a condition is repeated only if its mission marks it repeatable.

CTS-SAT-1 drops a command whose tssent it has seen. In flight it does so only behind _the
guard_, a harmless setting that *tc-build --guard* puts first and that each reboot clears.
Retries, copies and *--resume* never send a command again if it could then run twice. That is so
when:

- it has no tssent, or it reboots the computer or turns the guard off;
- under cts1-flight, the guard is not confirmed;
- a reboot is known since its first attempt, from a beacon, from *tc-log --update*, or because
  one was sent or scheduled (from 5 s before its time);
- 750 other commands have followed it.

A command of an earlier run, or from before a silence of 10 s, is repeated only after a beacon,
which shows any reboot. If none comes in 45 s, it is left. Under cts1 that applies if a beacon
has been heard since an hour before the command.

The mission is taken to be cts1-flight if the plan has the guard or a flight tag, if the journal
has the plan under it, or if the downlink has a packet that only flight sends. With no mission
named, the basic beacon, flight's file chunks or any real flight pass in the journal are enough.
A command that was repeated before such a sign gives the status 4.

The guard is sent again after a reboot, on *--resume*, and when the link answers after it was
lost. Under cts1 and cts1-flight, *--repeat* trusts the user with bytes that hold no CTS1
command. Repeats that stand in the input go out as written, except that with
*--await* retries take their place.

# SCHEDULED COMMANDS

A scheduled command draws no answer until it runs, so it waits until the link has answered the
guard, a probe or another command. For that, later commands may go before it, unless they act
on the agenda or the clock, or reboot. If the link stays silent it is not sent. If nothing could
ask, it goes, with a warning under *--await*.

*--scheduled-copies* _N_ sends it up to _N_ times (1), stopping at its receipt, and warns if it
could not be repeated. Receipts need radio logs, and take about three round trips each. They are
not waited for when the rest of the plan would then miss *--until* or its own times.

A command whose tsexec has passed runs on arrival, so it draws a warning. If it is later than
*--max-late* it is not sent, and the plan goes on unless *--stop-on* is unconfirmed.

# OUTAGES

Without *--reconnect*, a lost port ends the run. So do 6 silent commands in a row (4 if nothing
has been answered yet) with at least 8 attempts among them, unless a beacon shows that the
satellite still hears the uplink.

With it, a port that is lost, locked or not yet there is tried four times a second, and each
outage draws a warning. After a silence, the link is probed until it answers, and no attempt is
spent meanwhile. Scheduled commands are followed by a probe, and get their copies again if six
probes in a row are lost. All that lasts until *--until*; without it, each outage may last as
long as *--listen*, or else 30 s. The status is 3 if the port was still lost at the end and that
has cost a command.

The probe is the plan's guard, or else the one message in the file given to *--probe*: a harmless
command, built with *--tssent none* and framed like the plan. With neither, the silent command
itself is repeated if that is safe, and otherwise the plan waits to hear the satellite.

# RESUMING

Given the same built commands, in any framing, *--resume* skips those that the journal shows to
be scheduled, received or answered, and without *--await* also those that were sent. It warns if
there is no journal, or nothing left to send. Without it, all is sent anew.

A command with a tssent is the same one wherever it stands. Any other message belongs to its
plan, which is known by a hash of all its messages or by *--plan-id*. A file that was edited
stays the same plan if it shares a tssent with what was sent. Under *--plan-id*, an edit that has
moved a sent message without a tssent is refused.

What went to *sat-sim*(1) counts only there. A plan that was begun under another mission file is
refused, unless *--plan-id* names it.

A failed command holds its plan, even if its line is taken out: *--resume* sends none of it until *--release* is given once, or
*--stop-on* is never.

*groundpipe-passes*(7) states the limits of these guarantees.

# EXAMPLES

```
$ tc-build --key-file KEY hello_world | tc-frame | tc-send --listen 1s | tlm-decode
$ tc-send --mission cts1-flight --await --reconnect --until +10m pass.built > downlink.kiss
$ tc-send --mission cts1-flight --await --resume --dry-run pass.built
$ tc-send --mission cts1-flight --await --resume pass.built >> downlink.kiss
```

# SEE ALSO

*groundpipe*(7), *groundpipe-passes*(7), *groundpipe-mission*(5), *tc-log*(1)
