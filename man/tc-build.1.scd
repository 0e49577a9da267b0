tc-build(1)

# NAME

tc-build - build telecommands

# SYNOPSIS

*tc-build* [_options_] _NAME_ [_ARG_...]++
*tc-build* [_options_] '_NAME_(_ARG_,...)'++
*tc-build* [_options_] *--dict* _PATH_ _TARGET_ _COMMAND_ [_NAME_=_VALUE_...]++
*tc-build* [_options_] *--dict* _PATH_ '_TARGET_ _COMMAND_ with _NAME_ _VALUE_, ...'++
*tc-build* [_options_] [*--plan* _FILE_]

# DESCRIPTION

Prints one line for each command: a CTS1 command as its text, any other as hex. With no command
it reads a plan from standard input. A plan with any fault prints nothing and lists every fault.

Each CTS1 command gets a tssent, the time in milliseconds, which the satellite uses to drop
repeats. It rises strictly across runs, concurrent processes, a power cut and a clock that steps
back. Build a plan once and keep the result: a second build is a set of new commands.

# OPTIONS

*--mission*, *--dict*, *--key-file*, *--callsign*, *--state-dir*
	See *groundpipe*(7).

*--plan* _FILE_
	Build a plan.

*--tssent* _TIME_|*none*
	The first value; later commands count up from it.

*--tsexec* _TIME_, *--log-file* _NAME_
	When to run, and the file aboard that receives the response. Tags that a line already has are
	kept.

*--aos* _TIME_
	Acquisition of signal, for *AOS* in a plan.

*--no-sign*
	Under cts1, build unsigned commands without the warning. A key file that cannot be read is
	always an error.

*--guard*
	Under cts1-flight, start with the command that makes the satellite drop a repeated tssent.
	*tc-send*(1) repeats nothing without it.

*--checksum*
	Under cts1-flight, add @sha256.

*--upload* _FILE_ *--to* _PATH_
	Under cts1-flight, build writes that each fit the radio, then the hash check; *-v* shows the
	hash to expect. Writes never shorten a file, so delete an older, longer one first.

*--hazardous-ok*
	Build hazardous commands and states. Naming default_tcmd_agenda.txt, which runs at every boot,
	is hazardous too.

*--no-range-check*
	Allow values outside a parameter's range or choices.

*--list* [_TARGET_], *--describe* [_TARGET_] _NAME_
	Show the commands, or one command's types, ranges, units, states, defaults and hazards.

# PLANS

A line is [_WHEN_] _COMMAND_, with the command in any form of the synopsis or already built.
_WHEN_ becomes tsexec: an ISO time, *+*_DURATION_ from the time of building, or *AOS*,
*AOS+*_DURATION_ or *AOS-*_DURATION_.

A plan may also be CSV, separated by commas, semicolons, tabs or bars. Its header is among the
first 50 lines; what stands above it is a title. Case, and a trailing "(UTC)", do not matter.

[[ *Column*
:[ *Holds*
|  command, telecommand
:  The command
|  tsexec
:  As _WHEN_, or Unix milliseconds
|  tsexec_date, tsexec_time
:  The same in two columns
|  tssent
:  A time, or none
|  resp_fname, log_filename
:  As *--log-file*
|  comment
:  Anything

Another column is ignored with a warning, unless its name suggests times or arguments: a
mistyped tsexec would make commands run at once. A date must start with its year, as 01/02/2030
is ambiguous. Text beyond ASCII must be Unicode.

# EXAMPLES

```
$ tc-build --no-sign --tssent 1893456000000 echo_back_args -5 'two words'
CTS1+echo_back_args(-5,two words)@tssent=1893456000000!
$ tc-build --mission cts1-flight --guard --aos 2030-01-01T03:12Z --plan pass.plan
$ tc-build --mission cts1-flight --describe fs_write_file_hex
$ tc-build --mission cts1-flight --upload patch.bin --to blobs/patch.bin
$ tc-build --mission floripasat --callsign PY0EFS DOWNLOAD COUNT=4 OFFSET=10
5059304546536477ffff04000000000a000000000000000000000000
$ tc-build --dict config/targets 'EPS HEATER with SETPOINT 20, DUTY 50'
0107d032
```

# SEE ALSO

*groundpipe*(7), *groundpipe-definitions*(5), *groundpipe-formats*(5), *tc-check*(1)
