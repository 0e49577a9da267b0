groundpipe-auto(1)

# NAME

groundpipe-auto - fly every pass from cron

# SYNOPSIS

*groundpipe-auto* *--dir* _DIR_ [_options_] [*--* _tc-send options_]++
*groundpipe-auto* *--dir* _DIR_ *--status*|*--release*

# DESCRIPTION

Flies the pass that is in progress or starts within the lead, and otherwise does nothing. Run it as
often as you like: a pass is flown once, and a run that crashed is taken up by the next.

From before acquisition of signal (AOS) to loss of signal (LOS), it keeps the port open, records
the downlink, and steers any rotator and radio as *sat-track*(1) does. From AOS it sends
every-pass.plan and then the queue, as *groundpipe-pass*(1) would. Afterwards it rebuilds files and
writes the report.

[[ *In DIR*
:[ *Holds*
|  every-pass.plan
:  Built afresh for each pass, and sent first
|  queue/
:  Plans, each flown once, in order of name, over as many passes as it takes
|  done/
:  Those plans afterwards; a name that is taken gains .1, .2 and so on
|  passes/_AOS_/
:  report.html, summary.txt, records.jsonl and the raw downlink
|  files/
:  Downlinked files

# SETTING UP

The files named here are among the examples, in share/doc/groundpipe.

. Copy config.toml to ~/.config/groundpipe, and put in your mission, port, station and satellite.
. Run the curl line of crontab once, with your satellite's number. *sat-passes --format text* now
  lists your passes.
. Run *groundpipe-auto --dir ~/ops* once, which makes the folder and checks the settings, and then
  with *--status*.
. Install crontab, or the two systemd timers. Cron has none of your shell's variables, so keep the
  settings in the file. Make sure that its mail reaches you, and that the clock is kept by NTP.
. Move a plan into ~/ops/queue.

# THE QUEUE

Names are compared character by character, so 10 comes before 2 and Z before a. A plan that has begun
goes first, and none passes one that is faulty or still being written. Hidden files and backups,
such as those that end in ~, .bak, .old, .new, .tmp or .part, are ignored; *--status* lists them.

A file counts as whole once no program has it open for writing and it has been unchanged for 5 s,
or for 30 s if it changed during the run. A writer that closes it and pauses for longer cannot be
told from one that has finished, so write a plan elsewhere and *mv* it in.

A plan is built when its turn comes, and again in each pass until a command of it goes out. So
*AOS* means the pass in which it first goes out. From then on it may be renamed or taken out, but
not edited, as its commands could run twice: queue what is left under a new name. A plan that was
taken out is remembered until its folder in plans/open is deleted. Put back, it goes on where it
stopped; a new plan that is much like it, and would repeat what has run, is refused.

A plan is done when each command has had its turn on a link that answered. A command that stays
unconfirmed, or is too late to go, is reported and holds nothing up. With *-- --stop-on
unconfirmed*, the queue stands at that command until it is confirmed or its plan is taken out.

A failed command of any queued plan holds the queue, even if it was scheduled and its plan is done.
*--release*, or deleting _DIR_/failed, lets that plan go on after the failed command; to drop its
rest, take it out of the queue first. every-pass.plan still goes while the queue is held. If it
fails or does not finish, the queue waits for the next pass; if it does not build, it is left out.

# WHAT CRON HEARS

[[ *When*
:[ *What*
|  After a pass
:  A command that failed, is unconfirmed, went late, could not go or was wiped by a reboot; no signal, or a plan that got no further; a port, rotator or radio that was still lost at LOS; a crash that no run took up
|  Once, as soon as it is seen
:  A plan that is faulty, has warnings, or has been left open for 10 minutes; a doubtful order of names
|  Once a day
:  Elements that are stale or unreadable; less than 50 MiB of disk; a queue that is still held

A plan that carries over, an outage that ended, a reboot, the satellite's errors, values out of
limits and unfinished files are only in the report. On a terminal, what still stands is always
told. The exit status is that of the gravest thing told, as *groundpipe*(7) lists, and is never 0
while no pass can be predicted. A faulty setting is an error on every run.

If the elements cannot be read, the last good ones are used. Past *--max-age* nothing is flown. A
pass during which the machine was off leaves no trace. The guarantees and their limits are in
*groundpipe-passes*(7).

# REHEARSING

Under *sat-sim*(1) a pass is a rehearsal, which counts for nothing on a real port. Until the first
real pass it uses _DIR_ as usual. The first run on a real port then puts the rehearsed plans back
into the queue, says so, and moves the rest to _DIR_/rehearsal. Later rehearsals work there, and
leave the queue alone. A rehearsal does steer the rotator and the radio, unless they are set to
none. To try one plan at once, use *groundpipe-pass*(1).

# OPTIONS

*--dir* _DIR_
	The folder, which is made if need be. Each satellite needs its own, and its own *--state-dir*
	after *--*; where two share a port, the first to open it has the pass.

*--lead* _DURATION_
	How early a run takes a pass: 6m, and at most 1d. It must be longer than the time between runs.

*--status*
	Only show what needs attention, the queue, and the next and last passes.

*--release*
	Only release the queue.

*--fetch-gaps*, *--blob-version* v2|v3
	When the queue has nothing more to send, ask once a pass for what earlier passes left missing, as *tlm-files*(1)
	does with *--request*; and do so through that blob.

*--plot* _FIELD_[,_FIELD_...]
	See *groundpipe-report*(1).

*--files*, *--frame*, *--allow*, *--hazardous-ok*
	As for *groundpipe-pass*(1). Consent holds for every plan. So do the options after *--*, where
	*--listen* ends the pass early once there has been nothing to send for that long.

*--elements*, *--satellite*, *--station*, *--min-elevation*, *--max-age*
	See *groundpipe*(7).

*--rotator*, *--rotator-limits*, *--radio*, *--downlink-hz*, *--uplink-hz*
	See *groundpipe*(7).

*--mission*, *--port*, *--key-file*, *--dict*, *--interface*, *--var*, *--callsign*
	See *groundpipe*(7).

# EXAMPLES

```
*/5 * * * * groundpipe-auto --dir ~/ops
```

# SEE ALSO

*groundpipe-report*(1), *groundpipe-passes*(7), *groundpipe-state*(5), *sat-passes*(1)
