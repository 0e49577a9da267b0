tc-check(1)

# NAME

tc-check - check built CTS1 commands

# SYNOPSIS

*tc-check* [_options_] [_FILE_...]

# DESCRIPTION

Reads built commands and checks each alone and against those before it. Under cts1-flight it
refuses what the flight parser refuses, and what would parse and then fail aboard. The exit
status is 1 after any error.

*Errors*
	Bad syntax; an unknown name, tag or setting; an argument of the wrong type, range or length; a
	wrong checksum; with a key, a bad or absent signature; a tssent that is already on a different
	command; the 751st scheduled command. An exact repeat is taken as deliberate.

*Warnings*
	A hazard; a tsexec in the past; a line too long for the radio; a command that sets the clock.

A JSON line has *line*, *ok*, *name*, *args* (a list), *tssent*, *tsexec*, *resp_fname* (each
null if absent), *signature* (ok, bad, absent or unchecked; under cts1-flight it is about the
checksum), *problems*, *parser_code* (what the flight parser would log, or 0) and *air_time_ms*.
In *problems*, a warning starts with "warning:" and leaves *ok* true.

Air time is for 9600 baud, with CSP, HMAC and AX100 framing, uplink only.

# OPTIONS

*--mission*, *--dict*, *--key-file*, *--state-dir*
	See *groundpipe*(7).

*--format* json|text
	Text is for reading a plan over: times in UTC, and totals at the end.

*--at* _TIME_
	When the plan will be sent. The default is now.

*--strict*
	Fail on warnings too.

# EXAMPLES

```
$ tc-build --key-file KEY hello_world | tc-check --key-file KEY
$ tc-check --mission cts1-flight --format text pass.built
```

# SEE ALSO

*groundpipe*(7), *tc-build*(1)
