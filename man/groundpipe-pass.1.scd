groundpipe-pass(1)

# NAME

groundpipe-pass - run one unattended pass

# SYNOPSIS

*groundpipe-pass* *--plan* _FILE_ *--aos* _TIME_ *--los* _TIME_ *--dir* _DIR_ [_options_] [*--* _tc-send options_]

# DESCRIPTION

Builds and checks a plan for any mission, waits for acquisition of signal (AOS), sends it,
and listens until loss of signal (LOS). The downlink goes straight to disk. Afterwards it
decodes it, updates the journal, rebuilds files and writes a summary, from which
*groundpipe-report*(1) makes a page. To fly every pass without giving its times, see
*groundpipe-auto*(1).

It sends with *--await --resume --reconnect --max-late 10m --scheduled-copies 4*; options after
*--* override those. A silent satellite is probed with the guard (see *tc-send*(1)), which is put
first under cts1-flight, or else with the mission's probe.

It is silent and exits 0 if all went well. After a warning it prints the summary and still exits
0: for an outage, a late command, a warning of *tc-check*(1) on a new build, an option that it ignores, or a
plan with nothing left to send. Otherwise it prints the summary and exits as *groundpipe*(7)
lists: 4 means that a command is unconfirmed or unsent, or that a file is unfinished.

A sender that is still there 5 s after LOS is stopped, as is any other step after 10 minutes. On
SIGTERM the pass ends within seconds, with its summary.

# RUNNING AGAIN

_DIR_ belongs to one plan, which is flown once. Running again with it, after a crash or in the
next pass, sends what is left. To fly a plan on every pass, give each a new _DIR_.

While nothing but probes has gone out, a different *--aos*, key, mission or *--frame* builds the
plan again. After that it stays as it was built, since new tssents would run its commands twice,
and the summary says what is ignored. A relative *--aos* such as now is compared as typed, and a
mission that is left out is the one that the folder was built for.

After a failed command it refuses to go on until _DIR_/failed is deleted. If a crash came before
that file was written, the next run writes it. The exit status of a released plan stays 1.

Only the journal knows what has gone out. If it is missing, another, or an older copy, the run
is refused with status 2. So is a plan that has been edited, and frames that have.

# REHEARSING

Under *sat-sim*(1) the pass is a rehearsal, which counts for nothing on a real port. The first
real run builds the plan afresh and moves the rehearsal's results to _DIR_/rehearsal, where later
rehearsals work too. In a folder of version 1 that has had no real run since, a rehearsal
replaces the records and the summary, and leaves the downlinks.

Simulated files never join real ones. A rehearsal uses the folder of *--files* only if that is
empty or holds rehearsals alone, and a real pass first renames such a folder to
_NAME_.rehearsal-_TIME_.

# OPTIONS

*--plan* _FILE_, *--aos* _TIME_, *--los* _TIME_, *--dir* _DIR_
	All four are needed. The plan is as for *tc-build*(1).

*--files* _DIR_
	Where downlinked files are rebuilt. Give the same one for every pass to join their chunks. The
	default is files in *--dir*. If another *tlm-files*(1) keeps it for 2 s, the status is 3, and
	the chunks stay in records.jsonl.

*--frame* '_OPTIONS_'
	For *tc-frame*(1), split at spaces; or bare, for no framing. The default is the mission's layers.

*--allow* _NAME_[,_NAME_...], *--hazardous-ok*
	Consent, as for *tc-build*(1). A hazard that is not allowed by name is still a warning.

*--mission*, *--port*, *--key-file*, *--dict*, *--interface*, *--var*, *--callsign*
	See *groundpipe*(7).

# FILES

In _DIR_: plan, built, check.txt, frames and probe from the build; downlink-_TIME_.raw from each
pass (.sim.raw from a rehearsal); records.jsonl, summary.txt, pass.json, and fetch.plan, which asks for what
files lack. Any of them may hold a key, so only the user can read them.

# EXAMPLES

```
$ groundpipe-pass --mission cts1-flight --plan pass.plan --aos now --los +15s --dir pass-1
```

# SEE ALSO

*groundpipe-passes*(7), *groundpipe-mission*(5), *groundpipe-state*(5)
