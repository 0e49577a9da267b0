groundpipe-passes(7)

# NAME

groundpipe-passes - one pass, from plan to report

# BY HAND

The plan here is pass.plan from the examples, which are installed in share/doc/groundpipe. To
rehearse, run these inside *sat-sim --mission cts1-flight -- bash*; otherwise set
GROUNDPIPE_PORT.

Build the plan once, with the guard, and read it over:

```
$ export GROUNDPIPE_MISSION=cts1-flight
$ tc-build --guard --aos now --plan pass.plan > pass.built
$ tc-check --format text pass.built
```

Frame it for the station, and send it. Keep the raw downlink, as a packet may never come again:

```
$ tc-frame pass.built > pass.frames
$ tc-send --await --until +10m pass.frames | tee downlink.kiss | tlm-decode --format text
```

If the pass ended early or the machine went down, go on with the same file:

```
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

*groundpipe-pass*(1) does all of that. The examples include a crontab and a systemd timer for
it.

# WHAT IS GUARANTEED

A command is marked ok or failed only on its response. With the window at 1, commands that run
do so in order. None runs twice. These are the limits:

- A reboot clears the satellite's tssents, and shows only in a later beacon. If one falls
  between two attempts before any beacon has shown it, the command can run twice. For a command
  that must not, give *--retries 0* and do not resume it.
- A lost response cannot be fetched again, and radio logs are off after boot. A command that ran
  can therefore stay unconfirmed. log_set_sink_enabled_state(1,1) turns the logs on, and a retry
  then gives received.
- received and scheduled do not prove execution: a reboot empties the agenda, and a scheduled
  command is sent only once unless *--repeat* is given.
- *--resume* does not send a command once a later one has arrived, or was in flight at a crash.
  It does send again the silent commands at the end of a run, taking the link to have gone; if
  only the downlink had, an earlier one can run after a later. *--stop-on unconfirmed* rules
  that out.
- Order also needs *--timeout* to be longer than the link's longest delay.
- Only stations that share a journal know of one another's commands.

# HOW THIS IS TESTED

The tests fly 1,000 seeded passes of 100 commands against the simulator, on an injected clock,
with 0 to 30% loss each way, duplicates, delays, reboots, and a crash followed by *--resume*.
They compare the journal with what ran. Another test kills the real *tc-send* with SIGKILL. No
real radio has been used.

# SEE ALSO

*tc-send*(1), *groundpipe-performance*(7)
