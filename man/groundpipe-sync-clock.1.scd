groundpipe-sync-clock(1)

# NAME

groundpipe-sync-clock - set the satellite's clock

# SYNOPSIS

*groundpipe-sync-clock* [_tc-send options_]

# DESCRIPTION

Builds set_system_time from this machine's clock and sends it at once, after any wait for
*--wait-lock* or *--at*. The time in the command ages, so it is never repeated: each of up to
three attempts is built afresh, and *--reconnect* is refused. The downlink goes to
standard output, and the exit status is *tc-send*(1)'s. The mission and key come from the
environment or the configuration.

# ENVIRONMENT

*DELAY_MS*
	Added to the time, for the way up. The default is 300.

*FRAME*
	Options for *tc-frame*(1), split at spaces; or bare, for no framing.

# EXAMPLES

```
$ GROUNDPIPE_MISSION=cts1-flight groundpipe-sync-clock > downlink.kiss
```
