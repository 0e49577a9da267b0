sat-passes(1)

# NAME

sat-passes - predict passes over a station

# SYNOPSIS

*sat-passes* [_options_]

# DESCRIPTION

Prints every pass that overlaps a window, in order of acquisition of signal (AOS), for the chosen
satellite or for all in the file. A pass is given whole, even where it begins before the window or
ends after it.

A JSON line has *satellite* (the number), *name* (or null), *aos*, *tca* (the highest elevation),
*los* (loss of signal), *max_elevation*, *aos_azimuth* and *los_azimuth*. Angles are in degrees, and
azimuth runs from true north through east.

# OPTIONS

*--elements*, *--satellite*, *--station*, *--min-elevation*, *--max-age*, *--mission*
	See *groundpipe*(7).

*--from* _TIME_, *--to* _TIME_
	The window, of at most 366 days. The default is a day from now. +7d counts from now, as
	everywhere.

*--count* _N_
	Only the first _N_. Without *--to*, it looks up to 30 days ahead.

*--format* json|text|csv
	Text is a table to pin up, in UTC.

# ELEMENTS

The form is detected: two-line elements (TLE), with or without names and with Alpha-5 numbers; an
Orbit Mean-Elements Message (OMM) as JSON, CSV, XML or KVN; or SatNOGS DB's JSON. Where a satellite
has several sets, each pass comes from the nearest in time.

Elements that are more than 7 days from the window draw a warning, and past *--max-age* they are
refused. The window's last day does not count for that. In a low orbit, AOS can be 2 s off after 5
days, 9 s after 14, and minutes after 40.

These are refused by name, with the status 1: an orbit of 225 minutes or more, elements for
SGP4-XP or another theory, and a satellite that has decayed. The passes before a decay are still
printed. Among several satellites, such a one is skipped with a warning.

A set that is damaged, as by a wrong checksum, is reported with its line. The status is then 1,
unless it is plainly not of the chosen satellite. A line with no checksum draws a warning.

# ACCURACY

The model is near-Earth SGP4 with WGS-72 (Spacetrack Report 3, as corrected in AIAA 2006-6753).
The station is on WGS-84. There is no refraction, and UT1 is taken for UTC, which moves AOS by up to
0.2 s, or about 1 s for a pass that grazes the mask. The search stops at every peak of the
elevation, so no pass is too short to be found.

# EXAMPLES

sat.tle is an invented satellite from the examples, in share/doc/groundpipe.

```
$ sat-passes --elements sat.tle --station 50.8688,-114.291,1279 --from 2030-01-01T00:00Z --count 2 --format text
Passes of EXAMPLESAT (99999) above 0 degrees
from 50.8688 N, 114.2910 W, 1279 m

Date (UTC)      AOS       Azimuth  Peak      Elev.  LOS       Azimuth  Length
Tue 2030-01-01  00:02:43  333 NNW  00:04:21    0.9  00:06:00  299 WNW    3:17
Tue 2030-01-01  06:05:37   84 E    06:08:51    4.2  06:12:05   15 NNE    6:28
```

# SEE ALSO

*groundpipe*(7), *sat-track*(1), *groundpipe-auto*(1)
