sat-track(1)

# NAME

sat-track - pointing and Doppler shift, as lines or to a rotator and a radio

# SYNOPSIS

*sat-track* [_options_] [*--at* _TIME_ | *--from* _TIME_ *--to* _TIME_]++
*sat-track* [_options_] *--rotator* tcp://_HOST_:_PORT_ *--radio* tcp://_HOST_:_PORT_

# DESCRIPTION

A JSON line has *time*, *azimuth*, *elevation*, *range_km*, *range_rate_km_s* (positive while it
recedes), and the satellite's *latitude*, *longitude* and *height_km*. Where the carriers are
known, *downlink_hz* is where to listen and *uplink_hz* where to transmit. Elements and accuracy
are as in *sat-passes*(1), except that *--at* gives the model's position during re-entry itself,
with a warning.

With a rotator or a radio, it follows the pass that is in progress, or else the next, and prints
each line when its time comes. It ends at loss of signal, at *--to*, or on SIGTERM. A rotator or
radio that is only in the configuration or the environment is left alone if a time is given.

# OPTIONS

*--elements*, *--satellite*, *--station*, *--min-elevation*, *--max-age*, *--mission*
	See *groundpipe*(7).

*--rotator*, *--rotator-limits*, *--radio*, *--downlink-hz*, *--uplink-hz*
	See *groundpipe*(7), and below.

*--at* _TIME_
	One moment. The default is now.

*--from* _TIME_, *--to* _TIME_, *--step* _DURATION_
	From now unless told, for at most 366 days, a line every second unless told. With a rotator or
	a radio, the step is from 50ms to 1m.

*--format* json|text|csv
	Text is a table.

# THE ROTATOR

It goes to the start of the pass at once, and stays where the pass ends. The whole pass is planned
first, within the limits that rotctld gives and those of *--rotator-limits*:

- The azimuth runs on past 360 or below 0, if the range has room.
- If not, and the elevation reaches 180, the whole pass is flown flipped.
- Such a rotator takes a pass that peaks above 87 degrees over the top, up to 3 degrees off.
- It waits at a stop that the pass crosses by less than 2 degrees.
- Otherwise it must unwind once, which draws a warning.

# THE RADIO

The receiver is tuned to the downlink. For the uplink, split operation is turned on and the
transmitter's frequency is set; a radio that transmits needs both carriers. The mode is left alone,
and the transmitter is never keyed. The last frequencies, and the split, stay after the pass.

# FAULTS

A daemon that is absent, refuses a command or takes more than 3 s to answer draws a warning, and is
tried again every second. It holds up neither the other daemon nor the lines. The exit status is 3
if one was still not following at the end.

Hamlib's daemons take commands from anyone, so start them with -T 127.0.0.1. This has been tested
against those of Hamlib 4.5.4 with their dummy devices, and never with a real rotator or radio.

# EXAMPLES

```
$ sat-track --elements sat.tle --station 50.8688,-114.291,1279 --at 2030-01-01T03:15Z --downlink-hz 436150000
```

With the station and the elements in the configuration:

```
sat-track --rotator tcp://127.0.0.1:4533 --radio tcp://127.0.0.1:4532 --downlink-hz 436150000
```

# SEE ALSO

*groundpipe*(7), *sat-passes*(1), *groundpipe-auto*(1), *rotctld*(1), *rigctld*(1)
