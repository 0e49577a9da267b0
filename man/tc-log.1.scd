tc-log(1)

# NAME

tc-log - show what became of each command

# SYNOPSIS

*tc-log* [_options_] [*--update* [_RECORDS_...]]

# DESCRIPTION

Prints a JSON line for each command in the journal, in order of first attempt: *tssent*,
*command*, *attempts*, *status*, *code*, *text*, *tsexec*, *first_sent* and *last_sent*. A
scheduled command also has *receipt*, whether the satellite showed that it has it, and a
rehearsed one *simulated*. *mission* and *plan* are there where the journal has them.
*tc-send*(1) explains the statuses. A command that is not listed was never sent. A command of a
mission's definitions appears as its name and parameters. One that is marked META FROM key or
OBFUSCATE, or is named like a key or a password, is hidden. Any other message may hold a key, so it appears as its
size and a short hash.

# OPTIONS

*--mission*, *--state-dir*
	See *groundpipe*(7).

*--journal* _FILE_
	The default is journal.jsonl in the state folder.

*--format* json|text
	Text has a line a command, to read.

*--update*
	First read *tlm-decode*(1)'s records, from a later pass or another station, and close the
	commands that they answer. tssent 0 closes nothing. Beacons show reboots, which stop repeats.
	A beacon counts from when it was received, or else from its own time, or else from now.

*--source* real|simulated
	Whose records they are. Without it, a response that could be a rehearsal's is refused rather
	than close a real command.

*--since* _TIME_, *--status* _S_[,_S_...]
	Only commands last sent at or after that time, or with those statuses.

# EXAMPLES

```
$ tc-log --format text --status unconfirmed,failed
$ tlm-decode satnogs.csv | tc-log --update
```

# SEE ALSO

*groundpipe*(7), *groundpipe-state*(5)
