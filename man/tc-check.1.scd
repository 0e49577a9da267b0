tc-check(1)

# NAME

tc-check - check built commands

# SYNOPSIS

*tc-check* [_options_] [_FILE_...]

# DESCRIPTION

Reads built commands and checks each alone and against those before it. Under cts1-flight it
refuses what the flight parser refuses, and what would parse and then fail aboard. The exit
status is 1 after any error.

*Errors*
	Bad syntax; an unknown name, tag or setting; an argument of the wrong type, range or length; a
	wrong checksum; with a key, a bad or absent signature; a tssent that is already on a different
	command; the 751st scheduled command.

*Warnings*
	A hazard; a warning of the definitions; a tsexec in the past; a time more than 100 years away; a
	line too long for the radio; a command that sets the clock; a copy that would run again.

A command in hex is found in the mission's definitions by its IDs and length. It is an error if
there is none, if it is disabled, out of range or refused by a rule, or if it does not fit the
uplink's layers. Its *args* are _NAME_=_VALUE_, with keys hidden.

Copies of a CTS1 line share its tssent, so that only one runs. Under cts1-flight that takes the
guard (*tc-build --guard*) earlier in the plan, no restart between the copies, and fewer than 750
other tssents between them. A line with no tssent runs each time it arrives.

A JSON line has *line*, *ok*, *name*, *args* (a list), *tssent*, *tsexec*, *resp_fname* (each
null if absent), *signature* (ok, bad, absent or unchecked; under cts1-flight it is about the
checksum), *problems*, *parser_code* (what the flight parser would log, or 0) and *air_time_ms*.
In *problems*, a warning starts with "warning:" and leaves *ok* true.

Air time is for the uplink at 9600 baud, with CSP, HMAC and AX100 framing, or a mission file's layers.

# OPTIONS

*--mission*, *--dict*, *--interface*, *--var*, *--key-file*, *--state-dir*
	See *groundpipe*(7).

*--format* json|text
	Text is for reading a plan over: times in UTC, and totals at the end.

*--at* _TIME_
	When the plan will be sent. The default is now.

*--allow* _NAME_[,_NAME_...]
	Consent to the hazards of these commands alone, so that they are no warnings. A name that the
	mission cannot have is an error. One that nothing needed is reported on standard error, and
	does not fail *--strict*.

*--strict*
	Fail on warnings too.

# EXAMPLES

```
$ tc-build --key-file KEY hello_world | tc-check --key-file KEY
$ tc-check --mission cts1-flight --format text pass.built
```

# SEE ALSO

*groundpipe*(7), *tc-build*(1)
