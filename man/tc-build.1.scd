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

*--mission*, *--dict*, *--interface*, *--var*, *--key-file*, *--callsign*, *--state-dir*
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

*--allow* _NAME_[,_NAME_...]
	Consent to the hazards of these commands alone; any other hazardous command, state or value is
	refused. Naming default_tcmd_agenda.txt, which runs at every boot, is hazardous too. Where two
	targets share a name, write '_TARGET_ _COMMAND_'. A name that the mission cannot have is an
	error, and one that nothing needed draws a warning.

*--hazardous-ok*
	Consent to every hazard.

*--no-range-check*
	Allow values outside a parameter's range or choices, and a tsexec more than 100 years away.

*--list* [_TARGET_], *--describe* [_TARGET_] _NAME_
	Show the commands, or one command's types, ranges, units, states, defaults and hazards.

# PLANS

A line is [_WHEN_] _COMMAND_, with the command in any form of the synopsis or already built.
_WHEN_ becomes tsexec: an ISO time, *+*_DURATION_ from the time of building, or *AOS*,
*AOS+*_DURATION_ or *AOS-*_DURATION_. A time more than 100 years away, as 20300101031200 is in
milliseconds, draws a warning; under cts1-flight such a tsexec is refused. A copy of a line that
would run again draws a warning too (see *tc-check*(1)).

A line of a COSMOS script, *cmd("*_TARGET_ _COMMAND_ with ...*")*, builds that command.
cmd_no_checks and its kin do the same and skip no check. The string must be plain: no script is run.

A plan may also be CSV, separated by commas, semicolons, tabs or bars. Its header is among the
first 50 lines. What stands above it is a title: a command there is refused, and what might be one
draws a warning. In a heading, case and a trailing "(UTC)" do not matter.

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

A command or a time that stands alone among the notes draws a warning, as does a row that a lone
quote has drawn into a cell. A cell under an empty heading draws a warning, or is refused if it looks like a time. A filled
Interval, Repeat or Random cell is refused outside a planning sheet. To leave a row out, put #
before its command. A row that starts with # and still has a command is left out with a warning,
or is refused if the first column holds notes, where # may begin a number.

# PLANNING SHEETS

CSV whose header has *Mode* and *tsexec Start* is the FrontierSat operators' planning sheet. Above
the header, the cell after *Start UTC* is an ISO time. It gives the sheet's date, unless the cell
after *Date* does. A time in the table is H:MM or H:MM:SS on that date, or on the next if it would
fall before Start UTC. *past* and *0* mean none.

[[ *Column*
:[ *Single row*
:[ *Interval row*
|  Mode
:  Single
:  Interval
|  tssent
:  Required
:  Unused
|  tsexec Start
:  When to run
:  The first run
|  tsexec End
:  Unused
:  The latest run
|  Interval
:  Unused
:  As 30 sec or 1.5 min
|  Repeat
:  Copies in order; blank is 0
:  Unused
|  Random
:  Further copies, scattered
:  Unused

In *Telecommand* and *resp_fname*, {DATE} becomes the sheet's date. *TCMD Notes* is a comment. An
unused cell that is filled draws a warning, and so does a row that gives no command.

Lines go in order of tssent. A step's tssent is its tsexec, or the next millisecond that nothing
else has, since the satellite drops a command whose tssent it has seen. Copies share a tssent and
rely on the guard. Copies with none all run, which draws a warning except for a setting or
hello_world. A scattered copy follows the first line of its own row and of every row above, so
commands first arrive in order. Every build gives the same lines.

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
