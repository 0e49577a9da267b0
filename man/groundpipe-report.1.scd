groundpipe-report(1)

# NAME

groundpipe-report - one page that tells what happened in a pass

# SYNOPSIS

*groundpipe-report* [_options_] _PASS_DIR_

# DESCRIPTION

Writes an HTML page to standard output. It needs no other file, no network and no script.
_PASS_DIR_ is a folder in the passes of *groundpipe-auto*(1), which writes this page as report.html,
or the *--dir* of *groundpipe-pass*(1), whose page covers all the runs of its plan.

The verdict comes first: action needed, with what to do; worth a look; or all went well. Then come
each command's fate and answer, plots, the sky track, files and their gaps, the satellite's errors
and reboots, and outages. The fates are the statuses of *tc-send*(1), as they stood when the pass
ended. A rehearsal is marked on every screen. The exit status does not depend on the verdict.

Errors are log lines of severity ERROR or CRITICAL, and values in a red or yellow limit. Reboots
show only in CTS-SAT-1's beacons. A plot has times only where its packets do, and these may be by
the satellite's clock.

# OPTIONS

*--plot* _FIELD_[,_FIELD_...]
	What to plot, at most 100. A field is [_TARGET PACKET_] _ITEM_[:_LOW_:_HIGH_], in any letter
	case. _LOW_ and _HIGH_ replace the limits of the definitions, and either may be empty. It is a
	setting too, and a list in the file. The default is up to 12 items that have limits, filled up
	to 6 with others, batteries and temperatures first.

*--mission*, *--dict*, *--interface*, *--var*
	Where limits and units come from; see *groundpipe*(7). The default is the pass's own mission.

*--elements*, *--satellite*, *--station*, *--min-elevation*, *--max-age*
	For the sky track of a folder of *groundpipe-pass*, which has none of its own.

# EXAMPLES

```
$ groundpipe-pass --mission cts1-flight --plan pass.plan --aos now --los +1m --dir pass-1 -- --listen 1s
$ groundpipe-report --plot eps_battery_voltage_mV:14000:16800 pass-1 > report.html
```

# SEE ALSO

*groundpipe-auto*(1), *groundpipe-pass*(1), *groundpipe*(7)
