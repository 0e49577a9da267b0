groundpipe-passes(7)

# NAME

groundpipe-passes - passes, from plan to report

# BY HAND

The plan here is pass.plan from the examples, which are installed in share/doc/groundpipe. To
rehearse, run these inside *sat-sim --mission cts1-flight -- bash*, which counts for nothing on
a real port; otherwise set GROUNDPIPE_PORT.

Build the plan once, and read it over. It starts with _the guard_, the setting that makes the
satellite drop a command that it has already had, and so makes repeats safe:

```
$ export GROUNDPIPE_MISSION=cts1-flight
$ tc-build --guard --aos now --plan pass.plan > pass.built
$ tc-check --format text pass.built
```

Frame it for the station, and send it. Keep the raw downlink, as a packet may never come again:

```
$ tc-frame pass.built > pass.frames
$ tc-send --await --reconnect --scheduled-copies 4 --until +10m pass.frames | tee downlink.kiss | tlm-decode --format text
```

If the pass ended early or the machine went down, go on with the same file. After a failed
command, that takes *--release* too:

```
$ tc-send --await --resume --dry-run pass.frames
$ tc-send --await --resume pass.frames >> downlink.kiss
```

Afterwards add what other stations heard, see each command's fate, and rebuild the files:

```
$ tlm-decode downlink.kiss satnogs.csv > records.jsonl
$ tc-log --update records.jsonl --format text
$ tlm-files --dir files records.jsonl
$ tlm-files --dir files --request < /dev/null > fetch.plan
```

# UNATTENDED

*groundpipe-pass*(1) does all of that for one plan and the times that it is given.
*groundpipe-auto*(1) predicts the passes, and flies a queue of plans in them from cron.

# WHAT IS GUARANTEED

For *groundpipe-pass* and *groundpipe-auto*, over any number of passes, crashes and outages:

. No command runs twice, unless its mission marks it repeatable, and those that run on arrival do
  so in order.
. Once a failure has been heard, nothing more of its plan is sent until the operator releases it.
. No command goes after its time without a warning, and none later than *--max-late*.
. Exit status 0 in silence means that every command was answered or shown to be received, or is
  scheduled and went out as often as asked on a link that answered. For *groundpipe-auto*, that
  holds of each plan that reaches done with no word to cron.

# THE LIMITS

Those of conditions are in *groundpipe-mission*(5).

- A reboot clears the satellite's tssents, and shows only in a later beacon. If one falls
  between two attempts of one pass, with less than 10 s of silence and no beacon between, the
  command can run twice. Under cts1 the same holds between passes if no beacon has been heard.
  For a command that must not, give *--retries 0* and do not resume it.
- A lost response cannot be fetched again, so a failure can go unheard, and the plan then goes
  on. Where a command depends on the one before, give *--stop-on unconfirmed*; a command that is
  only received still lets the plan go on. Commands that are already in the agenda run anyway.
- Radio logs are off after boot, so a command that ran can stay unconfirmed, and a scheduled one
  without a receipt. log_set_sink_enabled_state(1,1) turns them on.
- received and scheduled do not prove execution. A reboot empties the agenda, which is reported
  only if it is known when the plan is next run. At 20% loss, four copies are all lost for 1
  command in 625, and a fade too short to lose six probes can take them too; such a command has no
  receipt.
- *--resume* does not send a command once a later one has arrived, or was in flight at a crash.
  It does send again the silent commands at the end of a run, taking the link to have gone; if
  only the downlink had, an earlier one can run after a later. With *--reconnect* and a probe
  there is only one such command.
- Order and evidence need *--timeout* to be longer than the link's longest delay. Times are those
  of the station's clock; see *groundpipe-sync-clock*(1).
- Name the mission. If none is named, and nothing has shown the flight firmware yet, repeats do
  not wait for the guard; copies of a scheduled command then draw a warning.
- Only stations that share a journal know of one another's commands.
- A rehearsal is known by *sat-sim*'s own terminal. Behind a bridge to TCP it counts as real, and
  what version 1 of the journal holds counts on both links.

# HOW THIS IS TESTED

The tests fly 1,000 seeded campaigns against the simulator, on an injected clock. Each is a plan
of immediate and scheduled commands over up to four passes, with up to 25% loss each way and, at
random, a rehearsal, a missed pass, a late start, fades, port outages, a failed command, reboots
between passes, a crash and a lost journal. The four rules are held against what ran aboard, and
each is shown to break when its safeguard is taken away. A few such campaigns go through the
real *groundpipe-pass*, over TCP. 1,000 more hold the same rules for a mission that is confirmed
by counters or answers.

Simulated weeks of *groundpipe-auto* hold the same rules, on an injected clock with a run every five
minutes. They add overlapping runs, shifting elements, a machine that is off, and plans that are
faulty, half written or renamed. The tests fly 4, or GROUNDPIPE_TEST_WEEKS.

Another 1,000 single passes of 100 commands, with reboots in mid-pass, check the order and the
journal. In 100 passes of 100 scheduled commands at 20% loss each way, 9,980 ran, and none twice.
No real radio has been used.

# SEE ALSO

*tc-send*(1), *groundpipe-pass*(1), *groundpipe-auto*(1), *groundpipe-performance*(7)
