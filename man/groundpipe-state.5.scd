groundpipe-state(5)

# NAME

groundpipe-state - the files that the tools keep

# DESCRIPTION

Every format is at version 1. Later releases open them all; a file from a later release is
refused. The configuration file may say *version = 1*.

# THE STATE FOLDER

*tssent*
	One line: groundpipe-tssent, the version, the last value, a ceiling and the boot id. Only a new
	ceiling is synced, 10 s ahead; after a reboot counting resumes from it.

*tel-id*
	One line: groundpipe-tel-id, the version, and the next TEL_ID.

*undelivered-*_TIME_*-*_PID_
	Bytes that standard output did not take while a port was open, as they were.

*journal.jsonl*
	Private to the user, only appended to, and safe for concurrent writers. A torn line is passed
	over. Each line has *v*, *event*, *time* and *run*. To archive it, move it when no plan is left
	to resume.

[[ *Event*
:[ *Further keys*
:[ *Meaning*
|  start, end
:  \-
:  A run begins, or ends in good order
|  send
:  id, tssent, tsexec, command
:  An attempt is about to go
|  status
:  id, status, code, text
:  What was learnt of it
|  beacon
:  uptime_ms
:  From which reboots are seen
|  reboot
:  \-
:  A command that reboots is about to go

An id is a hash of the command's text. Without a tssent, it is a hash of the plan up to that
message, a hyphen, and the first run that sent it.

# A FOLDER OF DOWNLOADS

*download-*_N_*.part*
	The bytes so far, at their offsets. The gaps read as zeros.

*.tlm-files.jsonl*
	Replaced in one step, after the bytes are on disk. The first line has *v* and *last_id*. A line
	with *id* is a download: *have* lists the start and end of each valid range, *published* is its
	path once whole, and the rest is the evidence so far. A line with *claimed_size* is a hash that
	no file has matched yet.

# A PASS FOLDER

See *groundpipe-pass*(1). The file version holds its version, and built-at the time of building.
